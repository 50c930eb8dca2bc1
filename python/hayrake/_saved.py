"""Saving to a file, and loading from one. docs/format.md describes the file, and the note in it."""

import contextlib
import errno
import io
import json
import os
import re
import stat
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO

from ._native import MappedFile, Replacer, Searcher, read_saved, write_saved
from ._term import Term

_MAGIC = b"\x89HAYRAKE"
_TAG = b"hayrake.py 1\n"
_COMMAND_TABLE_TAG = b"hayrake 1\nr\n"
_DAMAGED = "the saved searcher is damaged"
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def _copy_owner(descriptor: int, old: os.stat_result) -> None:
    """Only root may give a file away, but others may keep its group."""
    for owner in (old.st_uid, -1):
        with contextlib.suppress(OSError):
            return os.fchown(descriptor, owner, old.st_gid)


def _sync_folder(folder: str) -> None:
    """Some folders cannot be read, and some file systems cannot sync one."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except PermissionError:
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)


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
                _copy_owner(file.fileno(), old)
                os.fchmod(file.fileno(), stat.S_IMODE(old.st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, target)
        _sync_folder(os.path.dirname(target))
    except BaseException as error:
        with contextlib.suppress(OSError):
            os.unlink(partial)
        if isinstance(error, OSError) and error.errno:
            raise OSError(error.errno, error.strerror, path) from None
        raise


def _write(what: Searcher | Replacer, write: Callable[[bytes], object]) -> None:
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
    if searcher._is_foreign:
        note = b"" if what is searcher else _COMMAND_TABLE_TAG
    else:
        note = _TAG + json.dumps(facts).encode() + b"\n"
    write_saved(searcher, note + bytes(getattr(what, "_table", b"")), write)


def save(what: Searcher | Replacer, path: Path) -> None:
    with _replacing(path) as file:
        _write(what, file.write)


def to_bytes(what: Searcher | Replacer) -> bytes:
    file = io.BytesIO()
    _write(what, file.write)
    return file.getvalue()


def _contents(file: BinaryIO, trusted: bool) -> Any:
    """A file that is no saved searcher may be huge or endless, so only its start is read."""
    head = file.read(len(_MAGIC))
    if head != _MAGIC:
        return head
    facts = os.fstat(file.fileno())
    if trusted and stat.S_ISREG(facts.st_mode):
        return MappedFile(file.fileno(), facts.st_size)
    return head + file.read()


def _keeps_utf8(replacer: Replacer) -> bool:
    """Would it leave UTF-8 valid? An invalid column of strings could crash an Arrow library.

    A needle or a replacement that should be a str, and is not UTF-8, raises UnicodeError.
    """
    needles, replacements = replacer.searcher.needles, replacer.replacements
    is_str = bool(replacements) and isinstance(replacements[0], str)
    return not (is_str and any(isinstance(each, Term) and each.mask for each in needles))


def from_bytes(contents: Any, trusted: bool = False) -> Searcher | Replacer:
    table = None

    def describe(saved: Any, begin: int, length: int) -> tuple[object, ...]:
        """Read the note. Return is_str, is_foreign, word_chars, non_word_chars and bare_terms."""
        nonlocal table
        note = memoryview(saved)[begin:begin + length]
        if note[:len(_TAG)] != _TAG:
            if note[:len(_COMMAND_TABLE_TAG)] == _COMMAND_TABLE_TAG:
                table = note[len(_COMMAND_TABLE_TAG):]
            return False, True, "", "", frozenset()
        line: Any = re.compile(b".*\n").match(note, len(_TAG))
        facts = json.loads(line[0])
        if facts["replacer"]:
            table = note[line.end():]
        return (facts["str"], False, facts["word_chars"], facts["non_word_chars"],
                frozenset(map(int, facts["bare_terms"])))

    try:
        searcher = read_saved(contents, trusted, describe)
        if table is None:
            return searcher
        replacer = Replacer._from_table(searcher, table)
        if trusted or _keeps_utf8(replacer):
            return replacer
    except (KeyError, TypeError, OverflowError, RecursionError, UnicodeError, json.JSONDecodeError):
        pass
    raise ValueError(_DAMAGED)


def load(path: Path, trusted: bool = False) -> Any:
    """Return the Searcher or the Replacer that was saved in a file, by Python, C or the command.

    By default any file is safe to load: its needles are checked, and compiled again. With
    trusted=True its tables are mapped and used in place, which is far quicker, and shared between
    processes. Do that only for a file that you trust as you would a shared library: its checksum
    finds damage, not malice.
    """
    with open(os.fspath(path), "rb") as file:
        contents = _contents(file, trusted)
    try:
        return from_bytes(contents, trusted)
    except ValueError as error:
        cause = str(error)
    raise ValueError(f"cannot load {os.fsdecode(path)!r}: {cause}")
