"""Replacer(...): splits a table into its needles and their replacements."""

from collections.abc import Mapping, Set
from typing import Any

from ._native import Replacer, Searcher


def _is_pair(entry: Any) -> bool:
    """A string, a set or a mapping of two items would unpack too, but into the wrong things."""
    if type(entry) is not tuple and isinstance(entry, (str, bytes, Set, Mapping)):
        return False
    return hasattr(entry, "__len__") and len(entry) == 2


def build(table: Any, *, mode: Any = "leftmost-longest", **options: Any) -> Replacer:
    pairs = table.items() if hasattr(table, "items") else table
    is_frame = hasattr(type(table), "columns")  # it would give its columns, and not its rows
    if is_frame or isinstance(pairs, (str, bytes)) or not hasattr(pairs, "__iter__"):
        raise TypeError("the table must be a mapping or an iterable of pairs, "
                        f"not {type(table).__name__}")
    needles, replacements = [], []
    for index, pair in enumerate(pairs):
        if not _is_pair(pair):
            raise TypeError(f"entry {index} of the table must be a needle and its replacement")
        needle, replacement = pair
        needles.append(needle)
        replacements.append(replacement)
    return Replacer._from_parts(Searcher(needles, mode=mode, **options), replacements)


build.__qualname__ = "Replacer"  # for the errors about wrong arguments
