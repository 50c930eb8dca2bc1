"""The answers for pyarrow's columns."""

from typing import Any

from ._job import Job, only_column


def in_own_type(pa: Any, answer: Any, own: Any) -> Any:
    """A Column of strings as an array of the type `own`, unless it is too large for that."""
    own = own[0].type if pa.types.is_struct(own) else own
    own = own.value_type if pa.types.is_dictionary(own) else own
    requested = None if pa.types.is_null(own) else own.__arrow_c_schema__()
    return pa.Array._import_from_c_capsule(*answer.__arrow_c_array__(requested))


def for_pyarrow(pa: Any, job: Job, column: Any) -> Any:
    if isinstance(column, (pa.Table, pa.RecordBatch)):
        column = only_column(column.columns)
    answer = job.run(column)
    if job.operation == "find_all":
        return pa.Table.from_batches([pa.record_batch(answer)])
    has_own_type = job.operation == "replace" and hasattr(column, "type")
    array = in_own_type(pa, answer, column.type) if has_own_type else pa.array(answer)
    return array if isinstance(column, pa.Array) else pa.chunked_array([array])
