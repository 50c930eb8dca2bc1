"""Finds the DuckDB extension that comes with the package."""

from pathlib import Path


def duckdb_extension() -> str:
    """The path of the extension, for a connection that allows unsigned extensions to load."""
    path = Path(__file__).with_name("hayrake.duckdb_extension")
    if not path.is_file():
        raise FileNotFoundError(f"{path} is missing: Hayrake was built without HAYRAKE_DUCKDB")
    return str(path)
