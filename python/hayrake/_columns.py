"""Gives the answer for a column in the column's own kind.

The extension takes a list or anything that lends Arrow data, and gives a Column. No library is
imported here: a column can belong to one only if the caller has imported that.
"""

import sys
from collections.abc import Callable, Sequence
from typing import Any

from ._match import RowMatch
from ._native import Column, Replacer, Searcher, search_rows

Search = Callable[..., Column]  # takes the rows, and perhaps another operation

_VALIDITY, _ITEMS = 0, 1  # the buffers of a Column of bools or integers


def _lends_arrow(column: object) -> bool:
    return hasattr(column, "__arrow_c_array__") or hasattr(column, "__arrow_c_stream__")


def _only_column(columns: list[Any]) -> Any:
    if len(columns) != 1:
        raise TypeError(f"the table has {len(columns)} columns: choose one of them")
    return columns[0]


def _as_list(answer: Column, operation: str) -> list[Any]:
    return list(map(RowMatch._make, answer)) if operation == "find_all" else list(answer)


def _for_pyarrow(pa: Any, search: Search, operation: str, column: Any) -> Any:
    if isinstance(column, (pa.Table, pa.RecordBatch)):
        column = _only_column(column.columns)
    if operation == "find_all":
        return pa.Table.from_batches([pa.record_batch(search(column))])
    answer = pa.array(search(column))
    if operation == "replace":
        answer = _in_own_type(pa, answer, getattr(column, "type", answer.type))
    return answer if isinstance(column, pa.Array) else pa.chunked_array([answer])


def _in_own_type(pa: Any, answer: Any, own: Any) -> Any:
    """Rows with 64-bit offsets get the column's own type, unless they are too large for that."""
    own = own[0].type if pa.types.is_struct(own) else own
    own = own.value_type if pa.types.is_dictionary(own) else own
    fits = answer.buffers()[2].size < 2**31
    return answer.cast(own) if fits and not pa.types.is_null(own) else answer


def _few_matching_rows(pl: Any, search: Search, column: Any) -> Any:
    """The positions of the rows that match, or None if the column is short or many rows match."""
    sample_size = 1000
    if len(column) < 4 * sample_size:
        return None
    sample = column.gather_every(len(column) // sample_size)
    if pl.Series(search(sample, "contains")).sum() > sample_size / 3:
        return None
    return pl.Series(search(column, "contains")).arg_true()


def _for_polars(pl: Any, search: Search, operation: str, column: Any) -> Any:
    if isinstance(column, pl.DataFrame):
        column = _only_column(column.get_columns())
    if operation == "replace" and column.dtype in (pl.String, pl.Binary):
        few = _few_matching_rows(pl, search, column)
        if few is not None:  # Polars then does not copy the bytes of the other rows
            return column.clone().scatter(few, pl.Series(search(column.gather(few))))
    answer = pl.Series(search(column.to_list() if column.dtype == pl.Object else column))
    return answer.struct.unnest() if operation == "find_all" else answer.alias(column.name)


def _numpy_bits(answer: Column, buffer: int) -> Any:
    np = sys.modules["numpy"]
    bits = np.frombuffer(answer._buffer(buffer), np.uint8)
    return np.unpackbits(bits, count=len(answer), bitorder="little").view(bool)


def _numpy_integers(answer: Column, buffer: int) -> Any:
    return sys.modules["numpy"].frombuffer(answer._buffer(buffer), "int64")


def _numpy_matches(answer: Column) -> dict[str, Any]:
    return {name: _numpy_integers(answer, buffer) for buffer, name in enumerate(RowMatch._fields)}


def _only_series(pd: Any, column: Any) -> Any:
    if isinstance(column, pd.DataFrame):
        return _only_column([series for _, series in column.items()])
    return column


def _is_arrow_backed(series: Any) -> bool:
    return str(getattr(series.dtype, "storage", "")).startswith("pyarrow")


def _pandas_rows(series: Any) -> object:
    if _is_arrow_backed(series):
        return series.array.__arrow_array__()
    pa = sys.modules.get("pyarrow")
    if pa and series.dtype == "category" and _is_arrow_backed(series.cat.categories):
        return pa.array(series)
    return series.to_numpy(dtype=object, na_value=None).tolist()


def _pandas_strings(pd: Any, answer: Column, series: Any) -> Any:
    own = series.cat.categories if series.dtype == "category" else series
    if not _is_arrow_backed(own):
        is_string = isinstance(own.dtype, pd.StringDtype)
        return pd.array(list(answer), own.dtype if is_string else object)
    pa = sys.modules["pyarrow"]
    strings = pa.array(answer)
    if isinstance(own.dtype, pd.ArrowDtype):
        return pd.arrays.ArrowExtensionArray(_in_own_type(pa, strings, own.dtype.pyarrow_dtype))
    return own.dtype.__from_arrow__(strings)


def _for_pandas(pd: Any, search: Search, operation: str, column: Any) -> Any:
    series = column.to_series() if isinstance(column, pd.Index) else _only_series(pd, column)
    answer = search(_pandas_rows(series))
    if operation == "find_all":
        fields = _numpy_matches(answer)
        return pd.DataFrame(fields, index=series.index.take(fields["row"]), copy=False)
    if operation == "replace":
        values = _pandas_strings(pd, answer, series)
    elif operation == "count":
        values = pd.arrays.IntegerArray(_numpy_integers(answer, _ITEMS),
                                        ~_numpy_bits(answer, _VALIDITY))
    else:
        values = pd.arrays.BooleanArray(_numpy_bits(answer, _ITEMS),
                                        ~_numpy_bits(answer, _VALIDITY))
    return pd.Series(values, index=series.index, name=series.name, dtype=values.dtype, copy=False)


def _for_numpy(np: Any, search: Search, operation: str, column: Any) -> Any:
    """NumPy's bools and integers have no null, so a row of None gives False or 0."""
    if column.ndim != 1:
        raise TypeError(f"a column must have one dimension, and this has {column.ndim}")
    answer = search(column.tolist())
    if operation == "find_all":
        return np.rec.fromarrays(list(_numpy_matches(answer).values()), names=RowMatch._fields)
    if operation == "replace":
        return np.array(list(answer), object)
    return (_numpy_integers if operation == "count" else _numpy_bits)(answer, _ITEMS)


_LIBRARIES = (
    ("pyarrow", ("Array", "ChunkedArray", "Table", "RecordBatch", "RecordBatchReader"),
     _for_pyarrow),
    ("polars", ("Series", "DataFrame"), _for_polars),
    ("pandas", ("Series", "DataFrame", "Index"), _for_pandas),
    ("numpy", ("ndarray",), _for_numpy),
)


def search(searcher: Searcher | Replacer, operation: str, column: Any) -> Any:
    def run(rows: object, how: str = operation) -> Column:
        plain = searcher.searcher if isinstance(searcher, Replacer) else searcher
        return search_rows(searcher if how == "replace" else plain, how, rows)

    if isinstance(column, list):
        return _as_list(run(column), operation)
    for name, types, answer_for in _LIBRARIES:
        library = sys.modules.get(name)
        if library and isinstance(column, tuple(getattr(library, each) for each in types)):
            return answer_for(library, run, operation, column)
    if _lends_arrow(column):
        return run(column)
    if isinstance(column, Sequence) and not isinstance(column, (str, bytes, bytearray, memoryview)):
        return _as_list(run(list(column)), operation)
    raise TypeError("a column must be a list, a series, or an object that lends an Arrow array or "
                    f"stream, not {type(column).__name__}")


def rows_of(column: Any) -> Any:
    """The rows of a column that lends Arrow data, for use as needles."""
    if pd := sys.modules.get("pandas"):
        column = _only_series(pd, column)
    if hasattr(column, "to_list"):  # a series, which may hold terms
        return column.to_list()
    # Replacing nothing copies the rows of any layout into a sequence.
    return search_rows(Replacer({}), "replace", column)
