#!/usr/bin/env python3
"""Search large UTF-8 files for a list of terms, on a Dask cluster.

Prints the file, the byte offset and the term of each match. Terms match as whole words, in any case
and normal form.
"""

import argparse
import os
from pathlib import Path

from distributed import Client, WorkerPlugin, get_worker

import hayrake


class Terms(WorkerPlugin):  # type: ignore[misc]
    """A worker keeps a plugin. It may drop scattered data, and would then compile it again."""

    def __init__(self, searcher: hayrake.Searcher) -> None:
        self.searcher = searcher


def search_block(plugin: str, path: str, begin: int, end: int) -> str:
    """Search the lines that start in [begin, end). No term has a line end, so none is cut."""
    searcher = get_worker().plugins[plugin].searcher
    with open(path, "rb") as file:
        if begin > 0:
            file.seek(begin - 1)
            begin += len(file.readline()) - 1
        data = file.read(end - begin - 1) + file.readline() if begin < end else b""
    if b"\0" in data or data.decode(errors="ignore").encode() != data:  # matches would be missed
        raise ValueError(f"{path} is not UTF-8 text")
    return "".join(f"{path}\t{begin + match.start}\t{searcher.needles[match.needle].decode()}\n"
                   for match in searcher.find_iter(data))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("terms", help="a UTF-8 file with one term a line")
    parser.add_argument("files", nargs="+", help="at the same paths on every worker")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="by default, a local cluster")
    parser.add_argument("--block-size", type=int, default=8 << 20, metavar="BYTES")
    args = parser.parse_args()
    terms = filter(None, map(str.strip, Path(args.terms).read_text("utf-8-sig").splitlines()))
    # With normalize, bytes follow Unicode's rules, and offsets still count bytes.
    searcher = hayrake.Searcher(map(str.encode, terms), mode="leftmost-longest", ignore_case=True,
                                whole_words=True, normalize=True)
    with Client(args.scheduler) as client:
        client.register_plugin(Terms(searcher), name=client.id)
        try:
            futures = [client.submit(search_block, client.id, path, begin, begin + args.block_size)
                       for path in map(os.path.abspath, args.files)
                       for begin in range(0, os.path.getsize(path), args.block_size)][::-1]
            while futures:  # a result's memory is freed with its future
                print(futures.pop().result(), end="")
        finally:
            client.unregister_worker_plugin(client.id)


if __name__ == "__main__":
    main()
