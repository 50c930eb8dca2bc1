"""What the modules that answer for each library's columns share."""

from typing import Any, NamedTuple

from ._native import Column, Searcher, search_rows


class Job(NamedTuple):
    """One of the methods on columns, with all its arguments but the column."""

    searcher: Searcher
    operation: str  # as search_rows names it
    replacement: Any = None  # a Replacer, or one string for all the needles

    def run(self, rows: object) -> Column:
        return search_rows(self.searcher, self.operation, rows, self.replacement)


def only_column(columns: list[Any]) -> Any:
    if len(columns) != 1:
        raise TypeError(f"the table has {len(columns)} columns: choose one of them")
    return columns[0]
