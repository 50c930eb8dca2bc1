"""The answers for NumPy's arrays, and for the columns of pandas, which is built on them."""

import sys
from typing import Any

from ._for_pyarrow import in_own_type
from ._job import Job, only_column
from ._match import RowMatch
from ._native import Column

_VALIDITY, _ITEMS = 0, 1  # the first buffers of a Column. A match's fields start at the second.


def _bits(answer: Column, buffer: int) -> Any:
    np = sys.modules["numpy"]
    bits = np.frombuffer(answer._buffer(buffer), np.uint8)
    return np.unpackbits(bits, count=len(answer), bitorder="little").view(bool)


def _integers(answer: Column, buffer: int) -> Any:
    return sys.modules["numpy"].frombuffer(answer._buffer(buffer), "int64")


def _objects(answer: Column) -> Any:
    return sys.modules["numpy"].fromiter(answer, object, len(answer))


def _matches(answer: Column) -> dict[str, Any]:
    return {name: _integers(answer, buffer) for buffer, name in enumerate(RowMatch._fields, _ITEMS)}


def for_numpy(np: Any, job: Job, column: Any) -> Any:
    """NumPy's bools and integers have no null, so a row of None gives False or 0."""
    if column.ndim != 1:
        raise TypeError(f"a column must have one dimension, and this has {column.ndim}")
    answer = job.run(column.tolist())
    if job.operation == "find_all":
        return np.rec.fromarrays(list(_matches(answer).values()), names=RowMatch._fields)
    if job.operation in ("contains", "count"):
        return (_integers if job.operation == "count" else _bits)(answer, _ITEMS)
    return _objects(answer)


def only_series(pd: Any, column: Any) -> Any:
    if isinstance(column, pd.DataFrame):
        return only_column([series for _, series in column.items()])
    return column


def _is_arrow_backed(array: Any) -> bool:
    return str(getattr(array.dtype, "storage", "")).startswith("pyarrow")


def _run(job: Job, array: Any) -> Column:
    if _is_arrow_backed(array):
        return job.run(array.__arrow_array__())
    return job.run(array.to_numpy(dtype=object).tolist())


def _strings(pd: Any, answer: Column, own: Any) -> Any:
    if not _is_arrow_backed(own):
        return pd.array(_objects(answer), own.dtype if isinstance(own.dtype, pd.StringDtype)
                        else object)
    pa = sys.modules["pyarrow"]
    if isinstance(own.dtype, pd.ArrowDtype):
        return pd.arrays.ArrowExtensionArray(in_own_type(pa, answer, own.dtype.pyarrow_dtype))
    return own.dtype.__from_arrow__(in_own_type(pa, answer, own.__arrow_array__().type))


def _values_and_null(pd: Any, categorical: Any) -> Any:
    """Its values, and after them a null, which is what a code of -1 then picks."""
    values = categorical.categories
    return pd.Series(values).reindex(range(len(values) + 1)).array


def _for_each_row(pd: Any, job: Job, array: Any) -> Any:
    if isinstance(array, pd.Categorical):
        return _for_each_row(pd, job, _values_and_null(pd, array))[array.codes]
    answer = _run(job, array)
    if job.operation == "contains":
        return pd.arrays.BooleanArray(_bits(answer, _ITEMS), ~_bits(answer, _VALIDITY))
    if job.operation == "count":
        return pd.arrays.IntegerArray(_integers(answer, _ITEMS), ~_bits(answer, _VALIDITY))
    if job.operation == "replace":
        return _strings(pd, answer, array)
    if isinstance(array.dtype, pd.ArrowDtype):
        return pd.arrays.ArrowExtensionArray(sys.modules["pyarrow"].array(answer))
    return pd.array(_objects(answer), object)


def _all_matches(pd: Any, job: Job, array: Any) -> dict[str, Any]:
    if not isinstance(array, pd.Categorical):
        return _matches(_run(job, array))
    np = sys.modules["numpy"]
    of_values = _matches(_run(job, array.categories.array))
    by_value = np.bincount(of_values["row"], minlength=len(array.categories) + 1)
    by_row = by_value[array.codes]
    # How far each row's matches lie from those of its value.
    shifts = by_value.cumsum()[array.codes] - by_row.cumsum()
    picks = np.arange(by_row.sum()) + shifts.repeat(by_row)
    return {name: field[picks] for name, field in of_values.items()} | {
        "row": np.arange(len(array)).repeat(by_row)}


def for_pandas(pd: Any, job: Job, column: Any) -> Any:
    is_array = isinstance(column, pd.api.extensions.ExtensionArray)
    series = (pd.Series(column, dtype=column.dtype, copy=False) if is_array
              else column.to_series() if isinstance(column, pd.Index) else only_series(pd, column))
    if job.operation == "find_all":
        fields = _all_matches(pd, job, series.array)
        return pd.DataFrame(fields, index=series.index.take(fields["row"]), copy=False)
    values = _for_each_row(pd, job, series.array)
    return values if is_array else pd.Series(values, index=series.index, name=series.name,
                                             dtype=values.dtype, copy=False)
