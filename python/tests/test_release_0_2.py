"""A program for release 0.2, the package's first. It may never be changed to suit a later one."""

import pickle

import pyarrow as pa
import pytest

import hayrake


def test_all_that_it_offered():
    searcher = hayrake.Searcher(["new york", "new"], mode="leftmost-longest", ignore_case=True,
                                whole_words=True)
    text = "New York has news, and new ideas"
    assert (searcher.needles, searcher.mode) == (("new york", "new"), "leftmost-longest")
    assert searcher.ignore_case is True and searcher.whole_words is True
    assert searcher.find(text) == hayrake.Match(start=0, end=8, needle=0)
    assert searcher.rfind(text) == (23, 26, 1)
    assert searcher.find_all(text) == list(searcher.find_iter(text)) == [(0, 8, 0), (23, 26, 1)]
    assert (searcher.count(text), searcher.contains(text)) == (2, True)
    assert searcher.replace(text, ["Paris", "old"]) == "Paris has news, and old ideas"
    assert hayrake.Searcher(needles=b"a").replace(bytearray(b"aba"), b"") == b"b"
    assert pickle.loads(pickle.dumps(searcher)).count(text) == 2

    mask = searcher.contains_arrow(pa.array([b"ok", None, b"NEW"]))
    assert isinstance(mask, hayrake.Mask) and (mask.bitmap, mask.rows) == (b"\4", 3)
    assert list(mask) == pa.array(mask).to_pylist() == [False, False, True]
    assert isinstance(hayrake.__version__, str)
    with pytest.raises(ValueError):
        hayrake.Searcher("")
    with pytest.raises(TypeError):
        searcher.find(b"bytes")
