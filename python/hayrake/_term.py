"""A needle with conditions of its own."""

import operator
from array import array
from dataclasses import KW_ONLY, dataclass, fields
from string import hexdigits
from typing import Any

# A needle, the bits of hay_term_flag, min_start, max_end and a mask. Pickles store this.
Fields = tuple[str | bytes, int, int, int, bytes | None]

# The keyword for each bit of hay_term_flag, and the value that sets the bit.
_FLAGS = {"match_case": True, "word_start": False, "word_end": False, "at_start": True,
          "at_end": True, "allow": True}


def _as_bytes(value: Any, complaint: str) -> bytes:
    """NumPy lends its numbers and its arrays of objects as buffers too, and those are refused."""
    try:
        view = memoryview(value)
    except (TypeError, ValueError):
        view = None
    if view is None or "O" in view.format or not (
            isinstance(value,
                       (bytes, memoryview, array)) or view.ndim and view.format[-1] in "Bbc"):
        raise TypeError(f"{complaint}, not {type(value).__name__}")
    return view.tobytes()


def _as_offset(value: Any, name: str) -> int:
    offset = 0 if value is None else operator.index(value)
    if not 0 <= offset < 2**64:
        raise ValueError(f"{name} must lie between 0 and 2**64 - 1, and is {offset}")
    return offset


@dataclass(frozen=True, init=False, repr=False)
class Term:
    """A needle with conditions of its own, which are tested before the mode chooses.

    match_case: the searcher's ignore_case does not apply to it.
    word_start, word_end: if False, the searcher's whole_words does not apply to that end.
    at_start, at_end: it must start or end where the text, the stream or the row does.
    allow: in 'leftmost-longest' it competes as usual, but where it wins nothing is reported.

    These are for bytes only:
    min_start, max_end: it must start at that offset or later, and end at that one or earlier.
    A max_end of 0 is no limit.
    mask: one byte for each of the needle's. Only the bits that are set in it are compared.
    """

    needle: str | bytes
    _: KW_ONLY
    match_case: bool = False
    word_start: bool = True
    word_end: bool = True
    at_start: bool = False
    at_end: bool = False
    allow: bool = False
    min_start: int = 0
    max_end: int = 0
    mask: bytes | None = None

    def __init__(self, needle: str | bytes, *, match_case: bool = False, word_start: bool = True,
                 word_end: bool = True, at_start: bool = False, at_end: bool = False,
                 allow: bool = False, min_start: int = 0, max_end: int = 0,
                 mask: bytes | None = None) -> None:
        """A list may have millions of terms. So only what differs from the class is stored."""
        own = self.__dict__
        own["needle"] = needle
        if match_case:
            own["match_case"] = True
        if not word_start:
            own["word_start"] = False
        if not word_end:
            own["word_end"] = False
        if at_start:
            own["at_start"] = True
        if at_end:
            own["at_end"] = True
        if allow:
            own["allow"] = True
        if type(needle) not in (str, bytes) or min_start != 0 or max_end != 0 or mask is not None:
            own.update(min_start=min_start, max_end=max_end, mask=mask)
            Term.__post_init__(self)

    def __post_init__(self) -> None:
        """Check and convert the fields. A subclass that is a dataclass calls this too."""
        needle: Any = self.needle
        needle = needle.as_py() if hasattr(needle, "as_py") else needle  # a pyarrow scalar
        vars(self).update(
            needle=(str.__str__(needle) if isinstance(needle, str)
                    else _as_bytes(needle, "a needle must be str or bytes-like")),
            min_start=_as_offset(self.min_start, "min_start"),
            max_end=_as_offset(self.max_end, "max_end"),
            mask=None if self.mask is None else _as_bytes(self.mask, "a mask must be bytes-like"),
            **{name: bool(getattr(self, name)) for name in _FLAGS})

    @classmethod
    def from_hex(cls, digits: str, /, **conditions: Any) -> "Term":
        """Read a signature such as "48 8B ?? 4?", where ? stands for any hex digit.

        White space may lie between bytes. The keywords are those of Term.
        """
        if not isinstance(digits, str):
            raise TypeError(f"the digits must be str, not {type(digits).__name__}")
        nibbles = ""
        for place, char in enumerate(digits):
            if char in hexdigits or char == "?":
                nibbles += char
            elif not char.isspace():
                raise ValueError(f"{char!r} at position {place} is no hex digit, and not '?'")
            elif len(nibbles) % 2:
                raise ValueError(f"the byte at position {place - 1} has only one digit")
        if len(nibbles) % 2:
            raise ValueError(f"the byte at position {len(digits) - 1} has only one digit")
        if not nibbles:
            raise ValueError("there are no hex digits")
        mask = bytes.fromhex("".join("0" if char == "?" else "f" for char in nibbles))
        return cls(bytes.fromhex(nibbles.replace("?", "0")),
                   mask=mask if "?" in nibbles else None, **conditions)

    def _fields(self) -> Fields:
        flags = (self.match_case | (not self.word_start) << 1 | (not self.word_end) << 2
                 | self.at_start << 3 | self.at_end << 4 | self.allow << 5)
        return self.needle, flags, self.min_start, self.max_end, self.mask

    @classmethod
    def _from_fields(cls, needle: str | bytes, flags: int, min_start: int, max_end: int,
                     mask: bytes | None) -> "Term":
        keywords = {name: bool(flags >> bit & 1) == value
                    for bit, (name, value) in enumerate(_FLAGS.items())}
        return cls(needle, min_start=min_start, max_end=max_end, mask=mask, **keywords)

    def __repr__(self) -> str:
        conditions = (f"{field.name}={getattr(self, field.name)!r}" for field in fields(self)[1:]
                      if getattr(self, field.name) != field.default)
        return f"Term({', '.join([repr(self.needle), *conditions])})"
