"""What a search finds."""

from typing import NamedTuple


class Match(NamedTuple):
    """A match of searcher.needles[needle], which is text[start:end]."""

    start: int
    end: int
    needle: int


class RowMatch(NamedTuple):
    """A match in a list of texts: it is column[row][start:end]."""

    row: int
    start: int
    end: int
    needle: int
