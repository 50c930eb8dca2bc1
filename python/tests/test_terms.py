"""Needles with conditions. The C library's own tests hold every condition against an oracle."""

import pytest

from hayrake import Replacer, Searcher, Term


@pytest.mark.parametrize("needles, text, options, right", [
    ([Term("US", match_case=True), "army"], "tell us, US Army",
     {"ignore_case": True, "whole_words": True}, [(9, 11, 0), (12, 16, 1)]),
    ([Term("US", match_case=True), "u"], "Us", {"ignore_case": True, "mode": "leftmost-longest"},
     [(0, 1, 1)]),
    (Term("bio", word_end=False), "biology symbiont", {"whole_words": True}, [(0, 3, 0)]),
    (Term("ont", word_start=False), "ontology symbiont", {"whole_words": True}, [(14, 17, 0)]),
    (Term("жaжa", at_end=True), "жaжaжa", {}, [(2, 6, 0)]),
    (Term("ж", at_start=True), "Жж", {"ignore_case": True}, [(0, 1, 0)]),
    (Term(b"MZ", max_end=4), b"xxMZMZ", {}, [(2, 4, 0)]),
    (Term(b"MZ", min_start=3), b"xxMZMZ", {}, [(4, 6, 0)]),
    ([Term.from_hex("48 8B ?? 4?"), Term.from_hex("??07")], b"\x48\x8b\x07\x4c",
     {"mode": "overlapping"}, [(1, 3, 1), (0, 4, 0)]),
])
def test_known_answers(needles, text, options, right):
    searcher = Searcher(needles, **options)
    stream = searcher.stream()
    assert searcher.find_all(text) == list(searcher.find_iter(text)) == right
    fed = sum((stream.feed(text[i:i + 1]) for i in range(len(text))), [])
    assert fed + stream.finish() == right
    assert searcher.find_all_rows([text, text]) == [(row, *m) for row in (0, 1) for m in right]


def test_at_start_and_at_end_hold_in_a_text_of_several_pieces():
    searcher = Searcher([Term(b"ab", at_start=True),
                         Term(b"b", min_start=2**21, max_end=2**21 + 2)])
    text = b"ab" * 2**21
    assert searcher.find_all(text) == [(0, 2, 0), (2**21 + 1, 2**21 + 2, 1)]
    assert searcher.rfind(text) == (2**21 + 1, 2**21 + 2, 1)


def test_a_term_is_a_value():
    term = Term(bytearray(b"H\0"), mask=memoryview(b"\xff\0"), at_end=1)
    assert term == Term.from_hex("48 ??", at_end=True) and term.needle == b"H\0"
    assert repr(term) == r"Term(b'H\x00', at_end=True, mask=b'\xff\x00')"
    assert Searcher([term, b"a"]).needles == (term, b"a")
    assert Replacer({term: b"!"}).replace(b"HiHi") == b"Hi!"
    for key in (term, term.needle):
        assert Searcher(term).replace(b"Hi", {key: b"!"}) == b"!"
    with pytest.raises(AttributeError):
        term.at_end = False


@pytest.mark.parametrize("term, options, message", [
    (Term("a", mask=b"\xff"), {}, "term 1 has a mask, which needs bytes"),
    (Term("a", max_end=4), {}, "term 1 has min_start or max_end"),
    (Term(b"a", mask=b"\xff"), {"whole_words": "unsplit"}, "term 1 has a mask.*UTF-8"),
    (Term(b"ab", mask=b"\xff"), {}, "term 1 has 2 bytes, but a mask of 1"),
    (Term(b""), {}, "term 1 is empty"),
])
def test_a_bad_term_is_named(term, options, message):
    good = "a" if isinstance(term.needle, str) else b"a"
    with pytest.raises(ValueError, match=message):
        Searcher([good, term], **options)


@pytest.mark.parametrize("make, error, message", [
    (lambda: Term(7), TypeError, "a needle must be str or bytes-like, not int"),
    (lambda: Term(b"a", mask="x"), TypeError, "a mask must be bytes-like"),
    (lambda: Term(b"a", min_start=-1), ValueError, "min_start must lie between"),
    (lambda: Term(b"a", max_end=2**64), ValueError, "max_end must lie between"),
    (lambda: Term.from_hex("48 8G"), ValueError, "'G' at position 4"),
    (lambda: Term.from_hex("48 ٨8"), ValueError, "position 3"),
    (lambda: Term.from_hex("4 8B"), ValueError, "position 0 has only one digit"),
    (lambda: Term.from_hex("48 8"), ValueError, "position 3 has only one digit"),
    (lambda: Term.from_hex(" "), ValueError, "no hex digits"),
    (lambda: Term.from_hex(b"48"), TypeError, "must be str"),
    (lambda: Searcher(["a", Term(b"b")]), TypeError, "needle 1 must be str"),
])
def test_bad_arguments(make, error, message):
    with pytest.raises(error, match=message):
        make()
