"""Threads that share searchers, streams and lists. It needs no data frame library, and is also run
on a free-threaded Python."""

import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

import hayrake
from hayrake import Replacer, Searcher

THREADS = 8


def at_once(work):
    barrier = threading.Barrier(THREADS)
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(lambda index: (barrier.wait(), work(index))[1], range(THREADS)))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python has a GIL")
def test_the_import_leaves_the_gil_off():
    assert not sys._is_gil_enabled()


def test_what_a_searcher_makes_at_its_first_use(tmp_path):
    words = [f"é{number}." for number in range(2000)]
    Searcher(words).save(tmp_path / "saved")
    for _ in range(100):
        one, loaded = Searcher("é"), hayrake.load(tmp_path / "saved", trusted=True)
        answers = at_once(lambda _: (
            [one.count(wide + "é") for wide in "aж😀"], loaded.extract_rows(["é7."]),
            loaded.rfind("é1.é2."), id(loaded.needles)))
        assert answers == [([1, 1, 1], [["é7."]], (3, 6, 2), id(loaded.needles))] * THREADS


def test_a_shared_iterator_gives_each_match_once():
    searcher, text = Searcher(["é", "ab"]), "é ab " * 20_000
    matches = searcher.find_iter(text)

    def take(_):
        taken = []
        while True:
            with suppress(ValueError):  # another thread is in it
                taken.append(next(matches, None))
                if taken[-1] is None:
                    return taken[:-1]

    assert sorted(sum(at_once(take), [])) == searcher.find_all(text)


def test_a_shared_stream_takes_each_chunk_whole():
    stream = Replacer({"éa": "-"}).stream()

    def feed(index):
        fed, out = 0, []
        for _ in range(300):
            with suppress(ValueError):  # another thread is in it
                out.append(stream.feed("éa." * (20_000 if index == 0 else 2)))
                fed += 20_000 if index == 0 else 2
        return fed, "".join(out)

    answers = at_once(feed)
    assert all(out == "-." * fed for fed, out in answers)
    assert stream.settled == 3 * sum(fed for fed, _ in answers)


def test_a_list_that_changes_while_it_is_searched():
    searcher, rows = Searcher("a"), [f"a{number}" for number in range(5000)]

    def work(index):
        for _ in range(30):
            if index % 2:
                rows[:] = [f"a{number}" for number in range(1000 * index)]
            else:
                with suppress(IndexError):
                    assert set(searcher.count_rows(rows)) <= {1}

    at_once(work)
