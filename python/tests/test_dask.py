"""The examples in examples/dask, on two worker processes, against a search in one process."""

import gzip
import os
import random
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


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                local_directory=tmp_path_factory.mktemp("workers")) as client:
        yield client


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("terms").write_text("\n".join(TERMS), encoding="utf-8")


def write_text(path, pieces):
    """Cases of different lengths, spaces and line ends, at random."""
    alphabet = GROUPS[2] * 2 + GROUPS[4] + GROUPS[7] + GROUPS[8] + " " * 6 + "\n"
    Path(path).write_bytes("".join(random.Random(pieces).choices(alphabet, k=pieces)).encode())


def in_one_process(paths):
    searcher = Searcher(map(str.encode, TERMS), mode="leftmost-longest", ignore_case=True,
                        whole_words=True, normalize=True)
    lines = [f"{os.path.abspath(path)}\t{match.start}\t{TERMS[match.needle]}"
             for path in paths for match in searcher.find_all(Path(path).read_bytes())]
    assert lines
    return lines


def run(client, *arguments):
    done = subprocess.run([*EXAMPLE, *(["--scheduler", client.scheduler.address] if client else []),
                           *arguments], capture_output=True, encoding="utf-8", timeout=300)
    return done.returncode, done.stdout.splitlines(), done.stderr


@pytest.mark.parametrize("block_size, pieces", [(1, 150), (23, 3000), (4096, 9000)])
def test_each_match_is_found_once(client, block_size, pieces):
    write_text("a", pieces)
    write_text("b", 40)
    Path("empty").touch()
    assert run(client, f"--block-size={block_size}", "terms", "a", "empty", "b")[:2] == (
        0, in_one_process("ab"))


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
    assert run(client, "--block-size=100", "terms", "a")[:2] == (0, in_one_process("a"))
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


@pytest.mark.parametrize("data", ("kk".encode("utf-16"), "kk".encode("utf-16-le"),
                                  "kk é".encode("cp1252"), gzip.compress(b"kk", mtime=0)))
def test_a_file_that_would_be_misread_is_named(client, data):
    Path("odd").write_bytes(data)
    status, lines, errors = run(client, "terms", "odd")
    assert (status, lines) == (1, []) and "odd is not UTF-8 text" in errors


def test_the_default_is_a_local_cluster():
    Path("terms").write_bytes("\ufeffжσ \r\n\r\ncafé".encode())
    Path("a").write_text("ЖΣ CAFE\u0301", encoding="utf-8")
    path = os.path.abspath("a")
    assert run(None, "terms", "a")[:2] == (0, [f"{path}\t0\tжσ", f"{path}\t5\tcafé"])
