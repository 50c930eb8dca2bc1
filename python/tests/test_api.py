"""Known answers, the types that are taken and given, and the errors."""

import array
import ctypes
import doctest
import importlib.metadata
import mmap
import sys

import numpy as np
import pytest

import hayrake
from hayrake import Match, Searcher

METHODS = ("find", "rfind", "find_all", "find_iter", "count", "contains", "which")


@pytest.mark.parametrize("needles, text, options, right", [
    ("ok", "O\u212a", {"ignore_case": True}, [(0, 2, 0)]),
    ("bay", "İ BAY", {"ignore_case": True}, [(2, 5, 0)]),
    ("ss", "ß", {"ignore_case": True}, []),
    ("é".encode(), "É".encode(), {"ignore_case": True}, []),
    ("ber", "über", {"whole_words": True}, []),
    (b"ber", "über".encode(), {"whole_words": True}, [(2, 5, 0)]),
    (["red fox", "red"], "red foxes", {"whole_words": True}, [(0, 3, 1)]),
    (["e", "tea", "team"], "team", {}, [(0, 3, 1)]),
    (["e", "tea", "team"], "team", {"mode": "leftmost-longest"}, [(0, 4, 2)]),
    ("😀", "\ud83d\ude00😀", {}, [(2, 3, 0)]),
    ([], "text", {"ignore_case": True, "whole_words": True}, []),
    ([], b"text", {}, []),
    ("Ines", "\u2764\ufe0fInes 1\ufe0f\u20e3Ines", {"whole_words": True}, [(2, 6, 0), (10, 14, 0)]),
    (["java", "编程"], "java编程 javascript", {"whole_words": "unsplit"}, [(0, 4, 0), (4, 6, 1)]),
    (["C", "C++"], "C++20", {"whole_words": "unsplit", "mode": "leftmost-longest"}, [(0, 3, 1)]),
    (["C", "C++"], "C++20", {"whole_words": True, "mode": "leftmost-longest"}, [(0, 1, 0)]),
    ("ber", "über", {"whole_words": "ascii"}, [(1, 4, 0)]),
    ("known", "well-known", {"whole_words": True, "word_chars": "-"}, []),
    (b"b", b"a_b", {"whole_words": True, "non_word_chars": b"_"}, [(2, 3, 0)]),
])
def test_known_answers(needles, text, options, right):
    assert Searcher(needles, **options).find_all(text) == right


def test_a_match_is_a_named_tuple():
    match = Searcher(["b", "ж"]).find("aж")
    assert type(match) is Match and match == Match(1, 2, 1)
    assert match._asdict() == {"start": 1, "end": 2, "needle": 1}
    assert hash(match) == hash((1, 2, 1))


def test_needles_come_from_any_iterable():
    class Word(str):
        pass

    def one_buffer():
        buffer = bytearray(1)
        for buffer[0] in b"ab":
            yield buffer

    for needles in (("a", "b"), iter("ab"), {"a": 1, "b": 2}, [Word("a"), "b"]):
        assert [(type(n), n) for n in Searcher(needles).needles] == [(str, "a"), (str, "b")]
    assert Searcher(one_buffer()).needles == (b"a", b"b")
    assert Searcher((ctypes.c_char_p * 2)(b"a", b"b")).needles == (b"a", b"b")
    for needle in (b"ab", bytearray(b"ab"), memoryview(b"a-b")[::2], array.array("H", b"ab")):
        assert Searcher(needle).needles == (b"ab",)


def test_any_contiguous_buffer_is_a_text():
    searcher = Searcher(b"co")
    with mmap.mmap(-1, 8) as mapped:
        mapped.write(b"cocacola")
        for text in (mapped, bytearray(mapped), memoryview(b"--cocacola")[2:],
                     array.array("I", b"cocacola")):
            assert searcher.find_all(text) == [(0, 2, 0), (4, 6, 0)]
            assert searcher.replace(text, bytearray(b"_")) == b"_ca_la"
    with pytest.raises(BufferError, match="contiguous"):
        searcher.find(memoryview(b"cocacola")[::2])


@pytest.mark.parametrize("method", METHODS)
def test_a_buffer_of_objects_is_no_text(method):
    objects = np.array([b"error"], dtype=object)
    for text in (objects, memoryview(objects), np.zeros(1, "i4,O"), (ctypes.c_char_p * 1)(b"a")):
        with pytest.raises(TypeError, match="buffer of objects"):
            getattr(Searcher(b"error"), method)(text)


def test_a_buffer_of_numbers_is_a_text():
    for text in (np.zeros(1, [("Offset", "i8")]), np.zeros(1, "c8"), np.zeros(1, "M8[s]")):
        assert Searcher(b"\0").count(text) == 8


def test_a_search_leaves_no_copy_with_a_str():
    text = "ж" * 1000 + "é"
    size = sys.getsizeof(text)
    for searcher in (Searcher("é"), Searcher(["é", "x"])):
        assert all(getattr(searcher, method)(text) for method in METHODS)
        assert searcher.replace(text, text) and searcher.stream().feed(text)
    assert sys.getsizeof(text) == size


def test_replacements_are_not_searched_again():
    assert Searcher(["a", "b"]).replace("abba", ["b", "a"]) == "baab"
    assert Searcher([]).replace("abba", []) == Searcher([]).replace("abba", "x") == "abba"


def test_a_searcher_describes_itself():
    searcher = Searcher(["a", "b"], mode="overlapping", whole_words=True)
    assert (searcher.mode, searcher.ignore_case, searcher.whole_words) == (
        "overlapping", False, True)
    assert repr(searcher) == "<hayrake.Searcher of 2 needles, overlapping, whole_words>"
    assert sys.getsizeof(Searcher(map(str, range(10**5, 2 * 10**5)))) > 10**5
    assert hayrake.__version__ == importlib.metadata.version("hayrake")
    assert doctest.testmod(hayrake) == (0, 1)


@pytest.mark.parametrize("needles, options, error, message", [
    ("", {}, ValueError, "needle 0 is empty"),
    ([b"a", b"b", b""], {}, ValueError, "needle 2 is empty"),
    (["a", b"b"], {}, TypeError, "needle 1 must be str, as needle 0 is, not bytes"),
    ([b"a", "b"], {}, TypeError, "needle 1 must be bytes-like, as needle 0 is, not str"),
    ([None], {}, TypeError, "needle 0 must be str or bytes-like, not NoneType"),
    (7, {}, TypeError, "needles must be .* not int"),
    (["a", "b\udc80"], {}, UnicodeEncodeError, "needle 1 has a lone surrogate"),
    ("a", {"mode": "longest"}, ValueError, "unknown mode 'longest': choose 'leftmost-first'"),
    ("a", {"mode": "overlapping\0"}, ValueError, "unknown mode"),
    ("a", {"mode": 1}, TypeError, "mode must be str, not int"),
    ("a", {"ignorecase": True}, TypeError, "ignorecase"),
    ([b"x" * 2**20] * 1025, {}, ValueError, "cannot compile 1025 needles.* 1073741824 bytes"),
    ("a", {"whole_words": "unicode"}, ValueError, "unknown whole_words 'unicode': choose True"),
    ("a", {"word_chars": "-"}, ValueError, "word_chars has no effect without whole_words"),
    ("a", {"whole_words": True, "word_chars": "-’"}, ValueError, "only ASCII"),
    ("a", {"whole_words": True, "word_chars": 1}, TypeError, "word_chars must be str"),
    ("a", {"whole_words": True, "word_chars": "-", "non_word_chars": "_-"}, ValueError, "shares"),
    ([b"a", b"\xff"], {"whole_words": "unsplit"}, ValueError, "needle 1 is not valid UTF-8"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_needles_and_options(needles, options, error, message):
    with pytest.raises(error, match=message):
        Searcher(needles, **options)


def test_an_iterables_own_error_comes_through():
    with pytest.raises(ZeroDivisionError):
        Searcher(str(1 // n) for n in (1, 0))
    with pytest.raises(TypeError, match="no len"):
        Searcher(type("Broken", (), {"__iter__": lambda self: len(1)})())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("needles, text, message", [
    ("a", b"a", "must be str, as the needles are, not bytes"),
    ("a", bytearray(), "must be str, as the needles are, not bytearray"),
    (b"a", "a", "must be bytes-like, as the needles are, not str"),
    ([], None, "must be str or bytes-like, not NoneType"),
])
def test_a_text_of_the_wrong_kind(method, needles, text, message):
    with pytest.raises(TypeError, match=message):
        getattr(Searcher(needles), method)(text)


@pytest.mark.parametrize("arguments, error, message", [
    (("ab", ["x"]), ValueError, "1 replacements for 2 needles"),
    (("ab", ["x", b"y"]), TypeError, "replacement 1 must be str"),
    (("a", ["x", b"y"]), TypeError, "replacement 1 must be str"),
    (("ab", {"a": "x"}), KeyError, "'b'"),
    (("ab", {"x", "y"}), TypeError, "a mapping or a function, not set"),
    (("ab", len), TypeError, "replacement 0 must be str, as the needles are, not int"),
    (("ab", lambda match: 1 / match.needle), ZeroDivisionError, "zero"),
    ((b"ab", b"x"), TypeError, "the text must be str"),
    (("ab",), TypeError, "takes a text and replacements"),
])
def test_bad_replacements(arguments, error, message):
    with pytest.raises(error, match=message):
        Searcher(["a", "b"]).replace(*arguments)


def test_overlapping_matches_cannot_be_replaced():
    with pytest.raises(ValueError, match="overlapping"):
        Searcher("a", mode="overlapping").replace("a", "b")


def test_no_object_can_be_made_half_way():
    for kind in (Searcher, type(Searcher("a").find_iter("")), hayrake.Replacer, hayrake.Stream,
                 hayrake.Column):
        with pytest.raises(TypeError):
            object.__new__(kind)
