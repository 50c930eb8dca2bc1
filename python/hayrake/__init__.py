"""Exact substring search, for one needle or a million.

>>> Searcher(["new york", "new"], ignore_case=True).find_all("New York news")
[Match(start=0, end=8, needle=0), Match(start=9, end=12, needle=1)]
"""

from typing import Any

from . import _pickle
from ._duckdb import duckdb_extension
from ._mask import Mask
from ._match import Match, RowMatch
from ._native import Column, Replacer, Searcher, Stream, version as __version__
from ._saved import load
from ._term import Term

__all__ = ["Column", "Mask", "Match", "Replacer", "RowMatch", "Searcher", "Stream", "Term",
           "__version__", "duckdb_extension", "load"]

# Pickles name these and the two functions below, so they must not depend on the package's layout.
Mask.__module__ = Match.__module__ = RowMatch.__module__ = Term.__module__ = __name__


def _restore(version: int, *fields: Any) -> Searcher:
    return _pickle.restore_searcher(version, *fields)


def _restore_replacer(version: int, *fields: Any) -> Replacer:
    return _pickle.restore_replacer(version, *fields)
