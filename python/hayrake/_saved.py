"""Saving to a file, and loading from one. docs/format.md describes the file, and the note in it."""

import contextlib
import errno
import json
import mmap
import os
import stat
from collections.abc import Iterator
from typing import Any, BinaryIO

from ._native import Replacer, Searcher, read_saved, write_saved
from ._term import Term

_MAGIC = b"\x89HAYRAKE"
_TAG = b"hayrake.py 1\n"
_DAMAGED = "the saved searcher is damaged"
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


@contextlib.contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file, which takes the old one's place only once it is whole and on the disk."""
    target = os.path.realpath(os.fsdecode(path))
    old = os.stat(target) if os.path.exists(target) else None
    if old and not stat.S_ISREG(old.st_mode):
        raise OSError(errno.EISDIR if stat.S_ISDIR(old.st_mode) else errno.EINVAL,
                      "not a regular file", path)
    partial = os.path.join(os.path.dirname(target), f".hayrake-{os.urandom(8).hex()}.tmp")
    try:
        with open(partial, "xb") as file:
            if old:
                os.chmod(partial, stat.S_IMODE(old.st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, target)
    except BaseException as error:
        with contextlib.suppress(OSError):
            os.unlink(partial)
        if isinstance(error, OSError) and error.errno:
            raise OSError(error.errno, error.strerror, path) from None
        raise


def save(what: Searcher | Replacer, path: Path) -> None:
    searcher = what.searcher if isinstance(what, Replacer) else what
    needles = searcher.needles
    first = needles[0] if needles else b""
    facts = {
        "str": isinstance(getattr(first, "needle", first), str),
        "word_chars": searcher.word_chars,
        "non_word_chars": searcher.non_word_chars,
        "bare_terms": [index for index, each in enumerate(needles)
                       if isinstance(each, Term) and each._fields()[1:] == (0, 0, 0, None)],
        "replacer": what is not searcher,
    }
    note = b"" if searcher._is_foreign else _TAG + json.dumps(facts).encode() + b"\n"
    with _replacing(path) as file:
        write_saved(searcher, note + bytes(getattr(what, "_table", b"")), file.write)


def _contents(file: BinaryIO, trusted: bool) -> Any:
    """A file that is no saved searcher may be huge or endless, so only its start is read."""
    head = file.read(len(_MAGIC))
    if head != _MAGIC:
        return head
    if trusted and stat.S_ISREG(os.fstat(file.fileno()).st_mode):
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return head + file.read()


def _keeps_utf8(replacer: Replacer) -> bool:
    """Would it leave UTF-8 valid? An invalid column of strings could crash an Arrow library.

    A needle or a replacement that should be a str, and is not UTF-8, raises UnicodeError.
    """
    needles, replacements = replacer.searcher.needles, replacer.replacements
    is_str = bool(replacements) and isinstance(replacements[0], str)
    return not (is_str and any(isinstance(each, Term) and each.mask for each in needles))


def load(path: Path, trusted: bool = False) -> Any:
    """Return the Searcher or the Replacer that was saved in a file.

    By default any file is safe to load: its needles are checked, and compiled again. With
    trusted=True its tables are mapped and used in place, which is far quicker, and shared between
    processes. Do that only for a file that you trust as you would a shared library: its checksum
    finds damage, not malice.
    """
    table = None

    def describe(saved: Any, begin: int, length: int) -> tuple[object, ...]:
        """Read the note. Return is_str, is_foreign, word_chars, non_word_chars and bare_terms."""
        nonlocal table
        end = begin + length
        if saved[begin:min(begin + len(_TAG), end)] != _TAG:
            return False, True, "", "", frozenset()
        line_end = saved.find(b"\n", begin + len(_TAG), end)
        facts = json.loads(saved[begin + len(_TAG):max(line_end, 0)])
        if facts["replacer"]:
            table = memoryview(saved)[line_end + 1:end]
        return (facts["str"], False, facts["word_chars"], facts["non_word_chars"],
                frozenset(map(int, facts["bare_terms"])))

    with open(os.fspath(path), "rb") as file:
        contents = _contents(file, trusted)
    try:
        searcher = read_saved(contents, trusted, describe)
        if table is None:
            return searcher
        replacer = Replacer._from_table(searcher, table)
        if not trusted and not _keeps_utf8(replacer):
            raise ValueError(_DAMAGED)
        return replacer
    except (KeyError, TypeError, OverflowError, RecursionError, UnicodeError, json.JSONDecodeError):
        cause = _DAMAGED
    except ValueError as error:
        cause = str(error)
    raise ValueError(f"cannot load {os.fsdecode(path)!r}: {cause}")
