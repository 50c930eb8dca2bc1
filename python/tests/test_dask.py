"""The examples in examples/dask, on two worker processes, against a search in one process."""

import gzip
import os
import random
import re
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from distributed import Client
from oracle import GROUPS

from hayrake import Searcher

EXAMPLE = [sys.executable, str(Path(__file__).parents[2] / "examples/dask/search_files.py")]
TERMS = ["kk", "жσ", "σ ж", "\U00010428", "k" * 5, "kж k"]
WORKER_MEMORY = 600 << 20


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Client(n_workers=2, threads_per_worker=1, memory_limit=WORKER_MEMORY, host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                local_directory=tmp_path_factory.mktemp("workers")) as client:
        yield client


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("terms").write_text("\n".join(TERMS), encoding="utf-8")


def write_text(path, pieces):
    """Cases of different lengths, invalid bytes and spaces, at random."""
    alphabet = [c.encode() for c in GROUPS[2] * 2 + GROUPS[4] + GROUPS[7] + GROUPS[8] + " " * 6]
    data = b"".join(random.Random(pieces).choices([*alphabet, b"\xd0", b"\x80"], k=pieces))
    Path(path).write_bytes(data)


def in_one_process(paths, **options):
    searcher = Searcher(TERMS, mode="overlapping", **options)
    lines = []
    for path in paths:
        text = Path(path).read_bytes().decode("utf-8", "surrogateescape")
        offsets = [0]
        for char in text:
            offsets.append(offsets[-1] + len(char.encode("utf-8", "surrogateescape")))
        found = [(offsets[m.start], m.needle) for m in searcher.find_all(text)]
        lines += [f"{path}\t{offset}\t{TERMS[term]}" for offset, term in found]
    assert lines
    return lines


def command(client, *arguments):
    return [*EXAMPLE, *(["--scheduler", client.scheduler.address] if client else []), *arguments]


def run(client, *arguments):
    done = subprocess.run(command(client, *arguments), capture_output=True, encoding="utf-8",
                          timeout=300)
    return done.returncode, done.stdout.splitlines(), errors_in(done.stderr)


def errors_in(stderr):
    """All but the warnings about the invalid bytes that write_text puts in the files a and b."""
    return [line for line in stderr.splitlines() if not re.match(r"\S*[ab]: .*not UTF-8", line)]


@pytest.mark.parametrize("block_size, pieces, options", [
    (1, 150, ["ignore_case", "whole_words"]),
    (7, 900, ["ignore_case"]),
    (23, 3000, ["whole_words"]),
    (23, 3000, ["ignore_case", "whole_words"]),
    (4096, 9000, []),
])
def test_matches_across_blocks_are_found_once(client, block_size, pieces, options):
    write_text("a", pieces)
    write_text("b", 40)
    Path("empty").touch()
    flags = ["--" + option.replace("_", "-") for option in options]
    right = in_one_process("ab", **dict.fromkeys(options, True))
    assert run(client, *flags, f"--block-size={block_size}", "terms", "a", "empty", "b") == (
        0, right, [])


def test_a_file_larger_than_a_workers_memory(client):
    offsets = [0, (8 << 20) - 1, 2 * WORKER_MEMORY]
    with open("large", "wb") as file:
        for offset in offsets:
            file.seek(offset)
            file.write("жσ".encode())
    workers = client.run(os.getpid)
    assert run(client, "terms", "large") == (0, [f"large\t{at}\tжσ" for at in offsets], [])
    assert client.run(os.getpid) == workers


@pytest.fixture
def builds(client):
    """A function that gives the number of searchers that each worker has compiled in the test."""
    def start_counting():
        import hayrake
        restore, hayrake.builds = hayrake._pickle.restore_searcher, []
        hayrake._restore = lambda *fields: hayrake.builds.append(1) or restore(*fields)

    client.run(start_counting)
    return lambda: list(client.run(lambda: len(sys.modules["hayrake"].builds)).values())


def test_each_worker_compiles_the_searcher_once(client, builds):
    write_text("a", 2000)
    assert run(client, "--block-size=100", "terms", "a") == (0, in_one_process("a"), [])
    assert builds() == [1, 1]


def test_a_parquet_data_set_is_tagged(client, builds):
    os.mkdir("in")
    for part in range(8):
        pd.DataFrame({"id": range(3 * part, 3 * part + 3),
                      "text": ["KK or ЖΣ", None, "kkk"]}).to_parquet(f"in/{part}.parquet")
    example = Path(EXAMPLE[1]).with_name("tag_parquet.py")
    subprocess.run([sys.executable, example, "terms", os.path.abspath("in"), "text",
                    os.path.abspath("out"), "--scheduler", client.scheduler.address], check=True)
    tagged = pd.read_parquet("out").sort_values("id")
    assert list(tagged["id"]) == list(range(24))
    assert list(tagged["tags"].fillna("")) == ["kk, жσ", "", ""] * 8
    assert builds() == [1, 1]


def test_unreadable_files_are_named_and_the_rest_kept(client):
    write_text("a", 500)
    Path("wide").write_text("kk", encoding="utf-16")
    os.mkdir("folder")
    paths = ("/proc/version", "missing", "a", "folder", "wide")
    assert run(client, "terms", *paths) == (2, in_one_process("a"), [
        "/proc/version: its size is not known",
        "missing: No such file or directory", "folder: not a regular file",
        "wide: UTF-16 or UTF-32: convert it to UTF-8"])


def test_what_hides_matches_is_named(client):
    Path("terms").write_text("café", "utf-8")
    files = {"nfc": "é café é".encode() * 9, "nfd": "un cafe\u0301".encode(),
             "cp1252": "café".encode("cp1252"), "packed": gzip.compress("café".encode()),
             "wide": "café".encode("utf-16-le")}
    for name, data in files.items():
        Path(name).write_bytes(data)
    status, lines, errors = run(client, "--block-size=5", "terms", *files)
    assert (status, len(lines), len(errors)) == (2, 9, 4)
    for error, cause in zip(sorted(errors), ("cp1252: .*not UTF-8", "nfd: .*normal form",
                                             "packed: .*gunzip", "wide: UTF-16")):
        assert re.match(cause, error)


def test_a_path_through_a_link_and_a_huge_block(client):
    os.makedirs("real/inner")
    os.symlink("real/inner", "link")
    write_text("real/a", 500)
    write_text("a", 600)
    assert run(client, f"--block-size={2**70}", "terms", "link/../a") == (
        0, in_one_process(["link/../a"]), [])


def test_a_full_disk_is_no_mere_lack_of_matches(client):
    write_text("a", 500)
    with open("/dev/full", "wb") as full:
        done = subprocess.run(command(client, "terms", "a"), stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, errors_in(done.stderr.decode())) == (
        2, ["the search stopped: No space left on device"])


def interrupted(client, interrupt, *paths):
    """Calls `interrupt` midway. The output overfills its pipe, so the search cannot have ended."""
    with subprocess.Popen(command(client, "--ignore-case", "--block-size=5000", "terms", *paths),
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          encoding="utf-8") as search:
        first = search.stdout.readline()
        interrupt()
        assert search.poll() is None
        lines = (first + search.stdout.read()).splitlines()
        return search.wait(), lines, errors_in(search.stderr.read())


def test_a_file_that_the_workers_cannot_read_is_named_once(client):
    write_text("a", 200_000)
    write_text("b", 500)
    of_a, of_b = (in_one_process(path, ignore_case=True) for path in "ab")
    status, lines, errors = interrupted(client, Path("a").unlink, "a", "b")
    assert (status, errors) == (2, ["a: No such file or directory"])
    assert lines[-len(of_b):] == of_b and set(lines[:-len(of_b)]) < set(of_a)


def test_a_worker_that_stops_midway_loses_nothing(client):
    write_text("a", 200_000)
    stopped, _ = client.run(os.getpid).values()
    status, lines, _ = interrupted(client, lambda: os.kill(stopped, signal.SIGKILL), "a")
    assert (status, lines) == (0, in_one_process("a", ignore_case=True))
    assert stopped not in client.run(os.getpid).values()


def test_the_default_is_a_local_cluster():
    Path("terms").write_bytes("\ufeffжσ \r\n\r\nkk\rkk".encode())
    Path("a").write_text("ЖΣ kk", encoding="utf-8")
    assert run(None, "--ignore-case", "terms", "a")[:2] == (0, ["a\t0\tжσ", "a\t5\tkk"])


@pytest.mark.parametrize("terms, cause", [
    (b"\n \n", "no terms"), ("a".encode("utf-16"), "UTF-16"), (b"a\ncaf\xe9", "line 2")])
def test_a_bad_list_is_refused(terms, cause):
    Path("terms").write_bytes(terms)
    status, lines, errors = run(None, "terms", "terms")
    assert (status, lines, len(errors)) == (2, [], 1) and cause in errors[0]
