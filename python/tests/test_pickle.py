"""The stored format. The files in samples/ are never rewritten: every release must load them."""

import copy
import pickle
from pathlib import Path

import pytest
from oracle import MODES

from hayrake import Match, Replacer, Searcher, Term

SAMPLE = Path(__file__).parent / "samples/format-1.pickle"


def fields(searcher):
    return searcher.needles, searcher.mode, searcher.ignore_case, searcher.whole_words


def word_chars(searcher):
    return searcher.word_chars, searcher.non_word_chars


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
@pytest.mark.parametrize("needles", (["ж", "a\0b", "ж"], [b"\xff", b"a"], "one", []))
def test_a_round_trip_keeps_the_needles_and_options(protocol, needles):
    for number, mode in enumerate(MODES):
        searcher = Searcher(needles, mode=mode, ignore_case=number == 1, whole_words=number == 2)
        assert fields(pickle.loads(pickle.dumps(searcher, protocol))) == fields(searcher)
        assert fields(copy.deepcopy(searcher)) == fields(searcher)


def test_format_1_loads():
    words, binary, plain, match = pickle.loads(SAMPLE.read_bytes())
    assert fields(words) == (("new", "new york", "жук"), "leftmost-longest", True, True)
    assert words.find_all("ЖУК in New York news") == [(0, 3, 2), (7, 15, 1)]
    assert fields(binary) == ((b"\0\xff", b"\xff"), "overlapping", False, False)
    assert binary.find_all(b"\0\xff") == [(0, 2, 0), (1, 2, 1)]
    assert fields(plain) == (("Needle",), "leftmost-first", True, False)
    assert type(match) is Match and match == (2, 8, 0)


def test_format_2_loads():
    names, signatures, hyphens, replacer, term = pickle.loads(
        SAMPLE.with_name("format-2.pickle").read_bytes())
    assert fields(names) == ((
        "army", Term("US", match_case=True), Term("bio", word_end=False),
        Term(".org", word_start=False, at_end=True)), "leftmost-longest", True, "unsplit")
    assert names.which("us biology.org") == [2, 3]
    assert fields(signatures) == ((
        Term(b"MZ", at_start=True), Term(b"PE", min_start=2, max_end=2**40),
        Term(b"H\x8b\0@", mask=b"\xff\xff\0\xf0")), "overlapping", False, False)
    assert signatures.find_all(b"MZPEH\x8b\7L") == [(0, 2, 0), (2, 4, 1), (4, 8, 2)]
    assert (hyphens.whole_words, *word_chars(hyphens)) == ("ascii", "-'", "_")
    assert replacer.replace("COLOUR of Santa Cruz") == "color of SC"
    assert term == Term("one", at_start=True)


@pytest.mark.parametrize("needles, options, version", [
    (["a"], {"whole_words": True}, 1),
    (["a", Term("b")], {}, 2),
    ([Term.from_hex("4? 00", min_start=1, at_end=True, word_start=False)], {}, 2),
    ([b"a"], {"whole_words": "unsplit"}, 2),
    (["a"], {"whole_words": "ascii"}, 2),
    (["a"], {"whole_words": True, "non_word_chars": "_"}, 2),
])
def test_only_what_is_new_needs_format_2(needles, options, version):
    searcher = Searcher(needles, **options)
    assert searcher.__reduce__()[1][0] == version
    loaded = pickle.loads(pickle.dumps(searcher))
    assert (fields(loaded), word_chars(loaded)) == (fields(searcher), word_chars(searcher))


def test_a_replacer_makes_the_round_trip():
    replacer = pickle.loads(pickle.dumps(Replacer({b"a": b"\xff", b"ab": b""}, ignore_case=True)))
    assert replacer.replace(b"A AB") == b"\xff "


def test_a_later_format_is_refused():
    class FromTheFuture:
        def __reduce__(self):
            return Searcher("a").__reduce__()[0], (4, "other", "fields")

    with pytest.raises(pickle.UnpicklingError, match="format 4.*upgrade hayrake"):
        pickle.loads(pickle.dumps(FromTheFuture()))
