"""Replacer(...): splits a table into its needles and their replacements."""

from typing import Any

from ._native import Replacer, Searcher


def build(table: Any, *, mode: Any = "leftmost-longest", **options: Any) -> Replacer:
    pairs = table.items() if hasattr(table, "items") else table
    if isinstance(pairs, (str, bytes)) or not hasattr(pairs, "__iter__"):
        raise TypeError("the table must be a mapping or an iterable of pairs, "
                        f"not {type(table).__name__}")
    needles, replacements = [], []
    for index, pair in enumerate(pairs):
        # A string of two characters would unpack too.
        if isinstance(pair, (str, bytes)) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise TypeError(f"entry {index} of the table must be a needle and its replacement")
        needle, replacement = pair
        needles.append(needle)
        replacements.append(replacement)
    return Replacer._from_parts(Searcher(needles, mode=mode, **options), replacements)
