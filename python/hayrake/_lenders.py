"""Gets Arrow data from a column, also where its library is too old to lend that as it should."""

import sys
from functools import partial
from types import SimpleNamespace
from typing import Any

OLDEST = {"pyarrow": (15, 0), "polars": (1, 3), "pandas": (2, 1), "duckdb": (1, 0)}


def is_before(library: Any, major: int, minor: int) -> bool:
    return [int(part) for part in library.__version__.split(".")[:2]] < [major, minor]


def require(library: Any) -> None:
    """An older release would fail in some obscure way."""
    major, minor = OLDEST.get(library.__name__, (0, 0))
    if is_before(library, major, minor):
        raise TypeError(f"the columns of {library.__name__} {library.__version__} cannot be "
                        f"searched: hayrake needs {major}.{minor} or later")


def _library_of(column: object, name: str, *types: str) -> Any:
    library = sys.modules.get(name)
    if library and isinstance(column, tuple(getattr(library, each) for each in types)):
        require(library)
        return library
    return None


def lender(column: Any) -> Any:
    """An object that lends the column's rows by Arrow's PyCapsule interface, or None."""
    if pl := _library_of(column, "polars", "Series"):
        if column.dtype in (pl.Categorical, pl.Enum) and is_before(pl, 1, 32):
            column = column.cast(pl.String)  # else it may lend the indices alone
        # Polars 1.3 insists on the argument.
        return SimpleNamespace(__arrow_c_stream__=partial(column.__arrow_c_stream__, None))
    pa = _library_of(column, "pyarrow", "Array", "ChunkedArray")
    if hasattr(column, "__arrow_c_array__") or hasattr(column, "__arrow_c_stream__"):
        return column
    if pa:  # a chunked array of pyarrow 15
        return pa.table({"": column})
    if _library_of(column, "duckdb", "DuckDBPyRelation"):  # of DuckDB 1.0
        return lender(column.fetch_arrow_reader())
    return None
