"""The answers for Polars' series and expressions."""

from functools import partial
from typing import Any

from ._job import Job, only_column
from ._lenders import is_before
from ._match import Match
from ._native import Replacer


def _few_matching_rows(pl: Any, job: Job, column: Any) -> Any:
    """The positions of the rows that match, or None if the column is short or many rows match."""
    sample_size = 1000
    if len(column) < 4 * sample_size:
        return None
    contains = Job(job.searcher, "contains").run
    if pl.Series(contains(column.gather_every(len(column) // sample_size))).sum() > sample_size / 3:
        return None
    return pl.Series(contains(column)).arg_true()


def _for_series(pl: Any, job: Job, column: Any) -> Any:
    can_scatter = column.dtype == pl.String or column.dtype == pl.Binary and not is_before(pl, 2, 0)
    if job.operation == "replace" and can_scatter:
        few = _few_matching_rows(pl, job, column)
        if few is not None:  # Polars then does not copy the bytes of the other rows
            return column.clone().scatter(few, pl.Series(job.run(column.gather(few))))
    answer = pl.Series(job.run(column.to_list() if column.dtype == pl.Object else column))
    return answer.struct.unnest() if job.operation == "find_all" else answer.alias(column.name)


def _for_batch(job: Job, dtype: Any, column: Any) -> Any:
    """A lazy query may be pickled with this function, so it takes no module."""
    import polars

    return _for_series(polars, job, column).cast(dtype)


def _type_of_answer(pl: Any, job: Job) -> Any:
    """A searcher that takes either kind gives strings, unless its replacement is bytes."""
    has_bytes = job.replacement is not None and not isinstance(job.replacement, (str, Replacer))
    strings = pl.Binary if job.searcher._takes_str is False or has_bytes else pl.String
    return {"contains": pl.Boolean, "count": pl.Int64, "replace": strings,
            "extract": pl.List(strings),
            "find_lists": pl.List(pl.Struct(dict.fromkeys(Match._fields, pl.Int64)))}[job.operation]


def for_polars(pl: Any, job: Job, column: Any) -> Any:
    if isinstance(column, pl.LazyFrame):
        raise TypeError('a lazy frame has no rows yet: give an expression such as pl.col("text"), '
                        "and use the answer in the frame's filter or with_columns")
    if isinstance(column, pl.Expr):
        job = job._replace(operation="find_lists") if job.operation == "find_all" else job
        dtype = _type_of_answer(pl, job)
        return column.map_batches(partial(_for_batch, job, dtype), dtype, is_elementwise=True)
    is_frame = isinstance(column, pl.DataFrame)
    return _for_series(pl, job, only_column(column.get_columns()) if is_frame else column)
