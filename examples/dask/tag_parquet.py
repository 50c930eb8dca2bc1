#!/usr/bin/env python3
"""Copy a Parquet data set, adding a column `tags` with the terms that each row's text has.

Terms match as whole words, in any case. The work is done by Dask's data frames.
"""

import argparse
from pathlib import Path
from typing import Any

import dask.dataframe as dd
from distributed import Client, WorkerPlugin, get_worker

import hayrake


class Terms(WorkerPlugin):  # type: ignore[misc]
    """A worker keeps a plugin. It may drop scattered data, and would then compile it again."""

    def __init__(self, searcher: hayrake.Searcher) -> None:
        self.searcher = searcher


def tag(partition: Any, plugin: str, column: str) -> Any:
    found = get_worker().plugins[plugin].searcher.extract_rows(partition[column])
    return partition.assign(tags=found.map(", ".join, na_action="ignore").astype("string"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("terms", help="a UTF-8 file with one term a line")
    parser.add_argument("source", help="a Parquet file, or a folder of them")
    parser.add_argument("column", help="the name of the column to search")
    parser.add_argument("target", help="the folder to write")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="by default, a local cluster")
    args = parser.parse_args()
    terms = filter(None, map(str.strip, Path(args.terms).read_text("utf-8-sig").splitlines()))
    searcher = hayrake.Searcher(terms, mode="leftmost-longest", ignore_case=True, whole_words=True)
    with Client(args.scheduler) as client:
        client.register_plugin(Terms(searcher), name=client.id)
        try:
            frame = dd.read_parquet(args.source, index=False)
            tagged = frame.map_partitions(tag, client.id, args.column,
                                          meta={**frame.dtypes, "tags": "string"})
            tagged.to_parquet(args.target, write_index=False)
        finally:
            client.unregister_worker_plugin(client.id)


if __name__ == "__main__":
    main()
