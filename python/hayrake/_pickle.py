"""The pickled forms, which docs/python.md describes. Every release loads all the earlier ones."""

from typing import Any, cast

from ._native import Replacer, Searcher, version as release
from ._saved import from_bytes, to_bytes
from ._term import Term

NEWEST_FORMAT = 3

# Format 3 has a dict of those of these options that are set.
_NAMED_OPTIONS = ("normalize", "ignore_accents", "ignore_spacing", "translate", "at_start",
                  "at_end")


def _check(version: int) -> None:
    if version not in range(1, NEWEST_FORMAT + 1):
        from pickle import UnpicklingError

        raise UnpicklingError(f"this was pickled in format {version}, and hayrake {release} reads "
                              f"only up to format {NEWEST_FORMAT}: upgrade hayrake")


def restore_searcher(version: int, *fields: Any) -> Searcher:
    _check(version)
    if len(fields) == 1:
        return cast(Searcher, from_bytes(*fields))
    needles, mode, ignore_case, whole_words, *more = fields
    word_chars, non_word_chars = more[:2] or ("", "")
    named = more[2] if version >= 3 else {}
    if more:
        needles = [Term._from_fields(*each) if type(each) is tuple else each for each in needles]
    return Searcher(needles, mode=mode, ignore_case=ignore_case, whole_words=whole_words,
                    word_chars=word_chars, non_word_chars=non_word_chars, **named)


def restore_replacer(version: int, *fields: Any) -> Replacer:
    _check(version)
    if len(fields) == 1:
        return cast(Replacer, from_bytes(*fields))
    return Replacer._from_parts(*fields)


def reduce_searcher(s: Searcher) -> tuple[object, tuple[object, ...]]:
    """It takes the oldest format that can hold the searcher, so that more releases can load it."""
    from . import _restore

    if s._is_foreign:  # it may have options that Python lacks
        return _restore, (3, to_bytes(s))
    options = s.mode, s.ignore_case, s.whole_words
    named = {name: getattr(s, name) for name in _NAMED_OPTIONS if getattr(s, name)}
    is_new = named or s.mode == "merged" or any(getattr(n, "allow", False) for n in s.needles)
    if (isinstance(s.whole_words, bool) and not s.word_chars + s.non_word_chars and not is_new
            and set(map(type, s.needles)) <= {str, bytes}):
        return _restore, (1, s.needles, *options)
    needles = tuple(each._fields() if isinstance(each, Term) else each for each in s.needles)
    fields = needles, *options, s.word_chars, s.non_word_chars
    return _restore, (3, *fields, named) if is_new else (2, *fields)


def reduce_replacer(replacer: Replacer) -> tuple[object, tuple[object, ...]]:
    from . import _restore_replacer

    if replacer.searcher._is_foreign:
        return _restore_replacer, (3, to_bytes(replacer))
    return _restore_replacer, (2, replacer.searcher, replacer.replacements)
