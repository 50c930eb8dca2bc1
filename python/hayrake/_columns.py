"""The methods on columns. Each gives its answer in the column's own kind.

The extension takes a list or anything that lends Arrow data, and gives a Column. No library is
imported here: a column can belong to one only if the caller has imported that.
"""

import sys
from collections.abc import Mapping, Sequence, Set
from typing import Any

from ._for_numpy import for_numpy, for_pandas, only_series
from ._for_polars import for_polars
from ._for_pyarrow import for_pyarrow
from ._job import Job
from ._lenders import lender, require
from ._match import RowMatch
from ._native import Replacer, Searcher
from ._term import Term

# Each library's module, the types of its columns, and the function that answers for those.
_LIBRARIES = (
    ("pyarrow", ("Array", "ChunkedArray", "Table", "RecordBatch", "RecordBatchReader"),
     for_pyarrow),
    ("polars", ("Series", "DataFrame", "Expr", "LazyFrame"), for_polars),
    ("pandas", ("Series", "DataFrame", "Index"), for_pandas),
    ("pandas.api.extensions", ("ExtensionArray",), for_pandas),
    ("numpy", ("ndarray",), for_numpy),
)


def _for_list(job: Job, rows: list[Any]) -> list[Any]:
    answer = job.run(rows)
    return list(map(RowMatch._make, answer)) if job.operation == "find_all" else list(answer)


def _answer(job: Job, column: Any) -> Any:
    if isinstance(column, list):
        return _for_list(job, column)
    for name, types, answer_for in _LIBRARIES:
        library = sys.modules.get(name)
        if library and isinstance(column, tuple(getattr(library, each) for each in types)):
            library = sys.modules[name.partition(".")[0]]
            require(library)
            return answer_for(library, job, column)
    if (lent := lender(column)) is not None:
        return job.run(lent)
    if isinstance(column, Sequence) and not isinstance(column, (str, bytes, bytearray, memoryview)):
        return _for_list(job, list(column))
    raise TypeError("a column must be a list, a series, or an object that lends an Arrow array or "
                    f"stream, not {type(column).__name__}")


def contains_rows(searcher: Searcher, column: Any, /) -> Any:
    return _answer(Job(searcher, "contains"), column)


def count_rows(searcher: Searcher, column: Any, /) -> Any:
    return _answer(Job(searcher, "count"), column)


def extract_rows(searcher: Searcher, column: Any, /) -> Any:
    return _answer(Job(searcher, "extract"), column)


def find_all_rows(searcher: Searcher, column: Any, /, *, return_dtype: Any = None) -> Any:
    """Polars passes return_dtype to the function of map_batches, and wants a row for each row."""
    return _answer(Job(searcher, "find_all" if return_dtype is None else "find_lists"), column)


def replace_rows(replacer: Replacer, column: Any, /) -> Any:
    return _answer(Job(replacer.searcher, "replace", replacer), column)


def _look_up(mapping: Mapping[Any, Any], needle: Any) -> Any:
    """As in Searcher.replace, a key is a term or its needle. An allowed term needs none."""
    if isinstance(needle, Term) and needle not in mapping:
        return needle.needle if needle.allow else _look_up(mapping, needle.needle)
    if isinstance(needle, bytes) and needle not in mapping:  # the searcher may take either kind
        return mapping[needle.decode(errors="surrogateescape")]
    return mapping[needle]


def replace_rows_with(searcher: Searcher, column: Any, replacements: Any, /) -> Any:
    if isinstance(replacements, Mapping):
        replacements = [_look_up(replacements, needle) for needle in searcher.needles]
    if not isinstance(replacements, (str, bytes, bytearray, memoryview)):
        is_ordered = hasattr(replacements, "__iter__") and not isinstance(replacements, Set)
        if not (is_ordered or lender(replacements) is not None):
            raise TypeError("replacements must be one string, a sequence, a column or a mapping, "
                            f"not {type(replacements).__name__}")
        replacements = Replacer._from_parts(searcher, replacements)
    return _answer(Job(searcher, "replace", replacements), column)


replace_rows_with.__qualname__ = "replace_rows"  # for the errors about wrong arguments


def rows_of(given: Any) -> Any:
    """The rows of a column that lends Arrow data, for use as needles or replacements. Anything else
    is returned as it is."""
    if pd := sys.modules.get("pandas"):
        given = only_series(pd, given)
    if hasattr(given, "to_list"):  # a series, which may hold terms
        return getattr(given, "tolist", given.to_list)()  # pandas has deprecated some to_list
    if (lent := lender(given)) is None:
        return given
    nothing = Replacer({})  # replacing nothing copies the rows of any layout into a sequence
    return Job(nothing.searcher, "replace", nothing).run(lent)
