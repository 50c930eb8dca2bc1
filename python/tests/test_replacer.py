"""Replacer and streams. test_properties.py holds both against the one-text methods."""

import pandas as pd
import polars as pl
import pytest

from hayrake import Replacer, Searcher

SANTA = {"Santa": "X", "Santa Cruz": "Y"}


def test_the_longer_name_wins():
    assert Replacer(SANTA).replace("Santa Cruz") == "Y"
    assert Replacer(SANTA, mode="leftmost-first").replace("Santa Cruz") == "X Cruz"


def test_a_stream_holds_back_only_what_may_match():
    stream = Replacer(SANTA).stream()
    assert [*map(stream.feed, ("Santa", " Cr", "uz."))] == ["", "", "Y."]
    assert [*map(stream.feed, (" жук San", "ta", "!"))] == [" жук ", "", "X!"]
    assert (stream.feed("Santa C"), stream.finish(), stream.finish()) == ("", "X C", "")


def test_a_stream_takes_one_kind_of_chunk():
    for stream in (Searcher([]).stream(), Replacer({}).stream()):
        for chunk, other in (("a", b"a"), (b"a", "a")):
            stream.feed(chunk)
            with pytest.raises(TypeError):
                stream.feed(other)
            stream.finish()
    with pytest.raises(TypeError, match="must be bytes-like"):
        Searcher(b"a").stream().feed("a")


def test_a_table_is_a_mapping_or_pairs():
    for table in (SANTA.items(), zip(SANTA, "XY"), pd.Series(SANTA), [["Santa Cruz", "Y"]]):
        assert Replacer(table).replace("Santa Cruz") == "Y"
    replacer = Replacer({b"a": bytearray(b"b")})
    assert (replacer.searcher.needles, replacer.replacements) == ((b"a",), (b"b",))
    assert (Replacer({}).replace("a"), Replacer({}).replace(bytearray(b"a"))) == ("a", b"a")


def test_a_long_list_is_read_only_where_it_matches():
    searcher = Searcher(map("<{}>".format, range(100)))
    assert searcher.replace("<1>", [None, "one"] + [None] * 98) == "one"
    with pytest.raises(TypeError, match="replacement 2 must be str"):
        searcher.replace("<2>", [None] * 100)


def test_wrong_arguments_name_the_type():
    with pytest.raises(TypeError, match=r"^Replacer\(\) missing .* 'table'"):
        Replacer()


@pytest.mark.parametrize("table, options, error, message", [
    (["ab"], {}, TypeError, "entry 0 of the table"),
    ([("a", "b"), ("a",)], {}, TypeError, "entry 1 of the table"),
    ([{"a", "b"}], {}, TypeError, "entry 0 of the table"),
    ([{"from": "a", "to": "b"}], {}, TypeError, "entry 0 of the table"),
    (pl.DataFrame({"from": ["a", "b"], "to": ["x", "y"]}), {}, TypeError, "not DataFrame"),
    (pd.DataFrame({"from": ["a", "b"], "to": ["x", "y"]}), {}, TypeError, "not DataFrame"),
    ("ab", {}, TypeError, "a mapping or an iterable of pairs, not str"),
    ({"a": "b", "c": b"d"}, {}, TypeError, "replacement 1 must be str"),
    ({"a": None}, {}, TypeError, "replacement 0 must be str"),
    ({"a": "\ud800"}, {}, UnicodeEncodeError, "replacement 0 has a lone surrogate"),
    ({"": "a"}, {}, ValueError, "needle 0 is empty"),
    (SANTA, {"mode": "overlapping"}, ValueError, "overlapping"),
    (SANTA, {"case": True}, TypeError, "case"),
])
def test_bad_tables(table, options, error, message):
    with pytest.raises(error, match=message):
        Replacer(table, **options)
