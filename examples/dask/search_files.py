#!/usr/bin/env python3
"""Search many files of any size for a list of terms, on a Dask cluster.

Prints every occurrence, overlaps too, as the file, the byte offset and the term, between tabs.
Like grep, it exits with 1 if there is none, and with 2 if a file could not be searched.
"""

import argparse
import codecs
import os
import re
import stat
import struct
import sys
import unicodedata
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from distributed import Client, KilledWorker, WorkerPlugin, get_worker

import hayrake

Block = tuple[str, int, int]  # a file, and the offsets at which a part of it begins and ends
CHAR_BYTES = 4  # the most that a character takes in UTF-8
RECORD = "<QI"  # a match's offset and term, for struct
GZIP_START = b"\x1f\x8b\x08"
WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


class Terms(WorkerPlugin):  # type: ignore[misc]
    """The scheduler sends a plugin to each worker once, and to any worker that joins later."""

    def __init__(self, searcher: hayrake.Searcher) -> None:
        self.searcher = searcher
        self.is_ascii = all(map(str.isascii, searcher.needles))
        # An accented letter can be spelt as one character (NFC), or as two (NFD).
        self.spellings = tuple({unicodedata.normalize(form, term) for term in searcher.needles
                                for form in ("NFC", "NFD")} - set(searcher.needles))
        self.longest = max(map(len, searcher.needles + self.spellings))

    def setup(self, worker: Any) -> None:
        self.others = hayrake.Searcher(self.spellings, ignore_case=self.searcher.ignore_case,
                                       whole_words=self.searcher.whole_words)

    def doubt(self, text: str) -> str:
        """Why matches may have been missed, or an empty string."""
        if self.others.contains(text):
            return "it spells a term in another Unicode normal form: convert both with uconv -x nfc"
        # Invalid bytes at the ends do not count, as the block may have cut a character there.
        if not self.is_ascii and re.search("[\udc80-\udcff]", text[CHAR_BYTES:-CHAR_BYTES]):
            return "it is not UTF-8: convert it with iconv -f ENCODING, which may be CP1252"
        return ""


def utf8_len(text: str) -> int:
    return len(text.encode("utf-8", "surrogateescape"))


def search_block(plugin: str, path: str, begin: int, end: int) -> tuple[bytes, str]:
    """The offset and term of each match whose last byte is in the block, and any doubt."""
    terms = get_worker().plugins[plugin]
    # The margins hold the character before a match, the match, and the character after.
    first = offset = max(begin - CHAR_BYTES * (terms.longest + 1), 0)
    with open(path, "rb") as file:
        file.seek(offset)
        data = file.read(end + CHAR_BYTES - offset)
    text = data.decode("utf-8", "surrogateescape")  # an invalid byte stays one character
    found, done = bytearray(), 0  # Dask sends bytes far faster than a list
    for match in terms.searcher.find_iter(text):
        offset, done = offset + utf8_len(text[done:match.end]), match.end
        if begin < offset <= end:
            found += struct.pack(RECORD, offset - utf8_len(text[match.start:done]), match.needle)
    # Spaces stand in for the margins that a file's own ends lack.
    margin, at_end = " " * CHAR_BYTES, len(data) < end + CHAR_BYTES - first
    return bytes(found), terms.doubt(margin * (first == 0) + text + margin * at_end)


def cut_into_blocks(paths: list[str], size: int, failed: set[str]) -> Iterator[Block]:
    for path in paths:
        try:
            info = os.stat(path)
            if not stat.S_ISREG(info.st_mode):
                raise OSError("not a regular file")
            with open(path, "rb") as file:
                head = file.read(CHAR_BYTES)
            if head.startswith(GZIP_START):
                raise OSError("it is compressed: unpack it with gunzip")
            if head.startswith(WIDE_MARKS) or re.fullmatch(rb"(\0[^\0]){2}|([^\0]\0){2}", head):
                raise OSError("UTF-16 or UTF-32: convert it to UTF-8")
            if len(head) > info.st_size:
                raise OSError("its size is not known")
        except OSError as error:
            complain(path, error, failed)
            continue
        for begin in range(0, info.st_size, size):
            yield path, begin, min(begin + size, info.st_size)


def complain(path: str, error: Exception, failed: set[str]) -> None:
    if path not in failed:
        failed.add(path)
        cause = getattr(error, "strerror", None) or str(error) or type(error).__name__
        print(f"{path}: {cause}", file=sys.stderr)


def submit(client: Client, plugin: str, blocks: Iterator[Block]) -> Iterator[tuple[str, Any]]:
    """Each block's future, in order. Only a few run ahead, so that results do not pile up."""
    ahead = 4 * max(sum(client.nthreads().values()), 1)
    futures: deque[tuple[str, Any]] = deque()
    for path, begin, end in blocks:
        task = (search_block, plugin, os.path.realpath(path), begin, end)
        futures.append((path, client.submit(*task, pure=False)))
        if len(futures) > ahead:
            yield futures.popleft()
    yield from futures


def search(client: Client, searcher: hayrake.Searcher, paths: list[str], block_size: int) -> int:
    plugin = f"hayrake-{client.id}"
    client.register_plugin(Terms(searcher), name=plugin)
    failed: set[str] = set()
    doubts: set[tuple[str, str]] = set()
    matched = False
    try:
        for path, future in submit(client, plugin, cut_into_blocks(paths, block_size, failed)):
            try:
                found, doubt = future.result()
            except (OSError, MemoryError, KilledWorker) as error:
                complain(path, error, failed)
                continue
            if doubt and (path, doubt) not in doubts:
                doubts.add((path, doubt))
                print(f"{path}: matches may be missed, as {doubt}", file=sys.stderr)
            matched |= bool(found)
            for offset, term in struct.iter_unpack(RECORD, found):
                line = f"\t{offset}\t{searcher.needles[term]!s}\n"
                sys.stdout.buffer.write(os.fsencode(path) + line.encode())
            sys.stdout.flush()
    finally:
        client.unregister_worker_plugin(plugin)
    return 2 if failed else 0 if matched else 1


def read_terms(path: str) -> list[str]:
    data = Path(path).read_bytes()
    if data.startswith(WIDE_MARKS) or b"\0" in data:
        raise ValueError("UTF-16, UTF-32 or binary: convert it to UTF-8")
    lines = []
    for number, line in enumerate(data.splitlines(), 1):
        try:
            lines.append(line.decode("utf-8-sig").strip())
        except UnicodeDecodeError:
            raise ValueError(f"line {number} is not UTF-8: convert the list") from None
    terms = list(dict.fromkeys(filter(None, lines)))
    if not terms:
        raise ValueError("no terms")
    return terms


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("terms", help="a UTF-8 file with one term a line")
    parser.add_argument("files", nargs="+", help="UTF-8 files, at the same paths on every worker")
    parser.add_argument("--ignore-case", action="store_true", help="in any script")
    parser.add_argument("--whole-words", action="store_true")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="by default, a local cluster")
    parser.add_argument("--block-size", type=int, default=8 << 20, metavar="BYTES")
    args = parser.parse_args()
    if args.block_size < 1:
        parser.error("the block size must be at least 1")
    try:
        # In a leftmost mode a match depends on those before it, so blocks would not be independent.
        searcher = hayrake.Searcher(read_terms(args.terms), mode="overlapping",
                                    ignore_case=args.ignore_case, whole_words=args.whole_words)
    except (OSError, ValueError) as error:
        complain(args.terms, error, set())
        return 2
    local = {} if args.scheduler else {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    try:
        with Client(args.scheduler, **local) as client:
            return search(client, searcher, args.files, args.block_size)
    except Exception as error:  # a traceback would exit with 1, which means no match
        if not isinstance(error, BrokenPipeError):
            complain("the search stopped", error, set())
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit would flush again
        return 2


if __name__ == "__main__":
    sys.exit(main())
