"""A needle with conditions of its own."""

import operator
from dataclasses import KW_ONLY, dataclass, fields
from string import hexdigits
from typing import Any

# A needle, the bits of hay_term_flag, min_start, max_end and a mask. Pickles store this.
Fields = tuple[str | bytes, int, int, int, bytes | None]

# The keyword for each bit of hay_term_flag, and the value that sets the bit.
_FLAGS = {"match_case": True, "word_start": False, "word_end": False, "at_start": True,
          "at_end": True}


def _as_bytes(value: Any, complaint: str) -> bytes:
    try:
        view = memoryview(value)
    except TypeError:
        view = None
    if view is None or view.format == "O":
        raise TypeError(f"{complaint}, not {type(value).__name__}")
    return view.tobytes()


def _as_offset(value: Any, name: str) -> int:
    offset = 0 if value is None else operator.index(value)
    if not 0 <= offset < 2**64:
        raise ValueError(f"{name} must lie between 0 and 2**64 - 1, and is {offset}")
    return offset


@dataclass(frozen=True, repr=False)
class Term:
    """A needle with conditions of its own, which are tested before the mode chooses.

    match_case: the searcher's ignore_case does not apply to it.
    word_start, word_end: if False, the searcher's whole_words does not apply to that end.
    at_start, at_end: it must start or end where the text, the stream or the row does.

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
    min_start: int = 0
    max_end: int = 0
    mask: bytes | None = None

    def __post_init__(self) -> None:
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
        flags = sum((getattr(self, name) == value) << bit
                    for bit, (name, value) in enumerate(_FLAGS.items()))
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
