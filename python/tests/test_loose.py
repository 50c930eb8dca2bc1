"""Loose matching: offsets in characters, every method, stored searchers, and the errors."""

import pickle
import random
import unicodedata
from pathlib import Path

import pytest
from oracle import chunks

import hayrake
from hayrake import Replacer, Searcher, Term

SAMPLES = Path(__file__).parent / "samples"
NORMAL, ACCENTS, SPACING = {"normalize": True}, {"ignore_accents": True}, {"ignore_spacing": True}
CASE = {"ignore_case": True}
ALL = ACCENTS | SPACING | CASE | {"translate": {"_": None, "1": "i"}}


def loose_fields(searcher):
    return searcher.normalize, searcher.ignore_accents, searcher.ignore_spacing, searcher.translate


@pytest.mark.parametrize("options, needle, text, span", [
    (NORMAL, "Zoë", "Zoe\u0308", (0, 4)),
    (NORMAL, "Zoe", "Zoe\u0308", None),
    (NORMAL, "q\u0307\u0323", "q\u0323\u0307", (0, 3)),
    (NORMAL, "한", "\u1112\u1161\u11ab", (0, 3)),
    (NORMAL, "하", "한", None),
    (NORMAL, "ガス", "ｶﾞｽ", (0, 3)),
    (NORMAL, "office", "oﬃ\xadce", (0, 5)),
    (NORMAL | CASE, "strasse", "STRAẞE", (0, 6)),
    (NORMAL | CASE, "s", "ß", None),
    (NORMAL | CASE, "vip", "ＶＩＰ", (0, 3)),
    (ACCENTS | CASE, "lodz", "Łódź", (0, 4)),
    (ACCENTS | CASE, "isik", "IŞIK", (0, 4)),
    (ACCENTS | CASE, "ежик", "Ёжик", (0, 4)),
    (ACCENTS, "o'neil", "o’neil", (0, 6)),
    (ACCENTS, "мои", "мой", None),
    (ACCENTS, "か", "が", None),
    (ACCENTS, "कल", "कुल", None),
    (ACCENTS, "=", "≠", None),
    (SPACING, "new york", "new\r\n  york", (0, 11)),
    (SPACING, "new york", "new\xa0york", (0, 8)),
    (SPACING, "new york", "newyork", None),
    (SPACING | {"whole_words": True}, "red fox", "red\nfoxes", None),
    ({"translate": {"_": None}}, "spam", "_s_p__am_", (1, 8)),
    ({"translate": str.maketrans("", "", "\n")}, "GATTACA", "CGAT\nTACAT", (1, 9)),
    ({"translate": {"_": ""}}, "ab", "a\ud800_b", None),
])
def test_known_answers(options, needle, text, span):
    searcher = Searcher(needle, **options)
    right = [(*span, 0)] if span else []
    assert searcher.find_all(text) == list(searcher.find_iter(text)) == right
    assert searcher.find(text) == searcher.rfind(text) == (right[0] if right else None)
    stream = searcher.stream()
    assert [m for c in text for m in stream.feed(c)] + stream.finish() == right
    data = text.encode("utf-8", "surrogatepass")
    assert [data[m.start:m.end].decode()
            for m in Searcher(needle.encode(), **options).find_all(data)
            ] == [text[start:end] for start, end, _ in right]


def spell(name, rng):
    name = unicodedata.normalize(rng.choice(("NFC", "NFD", "NFKD")), name)
    if rng.random() < 0.3:
        name = "".join(c for c in unicodedata.normalize("NFD", name)
                       if not "\u0300" <= c <= "\u0305")
    name = rng.choice((str, str.upper, str.lower))(name)
    return name.replace(" ", rng.choice((" ", "\n", "  ", "\xa0", " _\r\n")))


@pytest.mark.parametrize("seed", range(5))
def test_every_spelling_of_a_name_is_redacted(seed):
    rng = random.Random(seed)
    parts = "José Zoë Nguyễn Łukasz Müller Straße Ёжиков Ἀθηνᾶ がっこう 김민준 O’Neil".split()
    names = [f"{a} {b}" for a in parts for b in parts]
    planted = rng.choices(range(len(names)), k=20000)
    text = "".join(f"{spell(names[i], rng)}, € " for i in planted)
    replacer = Replacer([(name, str(i)) for i, name in enumerate(names)], whole_words=True, **ALL)
    right = "".join(f"{i}, € " for i in planted)
    assert replacer.replace(text) == right
    stream = replacer.stream()
    assert "".join(map(stream.feed, chunks(text, seed))) + stream.finish() == right
    assert replacer.replace_rows(text.split("€")) == right.split("€")


def test_a_long_run_of_spaces_is_crossed_by_every_method():
    text = "é a" + " " * 3_000_000 + "b é"
    searcher = Searcher("a b", ignore_spacing=True)
    right = (2, len(text) - 2, 0)
    assert searcher.find_all(text) == list(searcher.find_iter(text)) == [right]
    assert searcher.rfind(text) == right


def test_terms_keep_their_conditions():
    searcher = Searcher([Term("Zoë", match_case=True), Term("end", at_end=True)], **ALL)
    assert searcher.find_all("ZOE Zoe\u0308 end ÉND") == [(4, 8, 0), (13, 16, 1)]


@pytest.mark.parametrize("needles", (["Zoë Li"], ["Zoë Li".encode()], []))
def test_the_options_are_stored(needles, tmp_path):
    searcher = Searcher(needles, whole_words="ascii", **ALL)
    assert loose_fields(searcher) == (True, True, True, {"_": None, "1": "i"})
    assert searcher.__reduce__()[1][0] == 3
    searcher.save(tmp_path / "saved")
    text = "ZO_E\nL1" if str in map(type, needles) else b"ZO_E\nL1"
    for loaded in (pickle.loads(pickle.dumps(searcher)), hayrake.load(tmp_path / "saved"),
                   pickle.loads(pickle.dumps(hayrake.load(tmp_path / "saved", trusted=True)))):
        assert loose_fields(loaded) == loose_fields(searcher)
        assert loaded.whole_words == "ascii"
        assert loaded.rfind(text) == ((0, 7, 0) if needles else None)


def test_pickle_format_3_loads():
    searcher, replacer = pickle.loads((SAMPLES / "format-3.pickle").read_bytes())
    assert loose_fields(searcher) == (True, True, True, {"_": None, "1": "i"})
    assert searcher.find_all("ZO_E\nL1") == [(0, 7, 0)]
    assert replacer.replace("Zoe\u0308 Zoe") == "* Zoe"


@pytest.mark.parametrize("needles, options, error, message", [
    (["a", "\u0301"], ACCENTS, ValueError, "needle 1, '\u0301', is empty once"),
    (["a", "b", Term("__")], ALL, ValueError, "needle 2, .*'__'.* is empty once"),
    (["x" * 4097], SPACING, ValueError, "needle 0, 'xxx.* is too long.*4,096"),
    ([b"a", b"\xe9"], NORMAL, ValueError, "needle 1 is not valid UTF-8"),
    ([Term(b"ab", mask=b"\xff\0")], NORMAL, ValueError, "term 0 has a mask"),
    ("a", {"translate": {"ß": "ss"}}, ValueError, "translate 'ß': its value must be one character"),
    ("a", {"translate": {"ab": "c"}}, ValueError, "translate 'ab': a key must be one character"),
    ("a", {"translate": {0xD800: "c"}}, ValueError, "translate 55296.*no surrogate"),
    ("a", {"translate": {"a": 2**70}}, ValueError, "translate 'a'"),
    ("a", {"translate": {"a": "b", 97: "c"}}, ValueError, "translate 97: it has two different"),
    ("a", {"translate": {"a": 1.5}}, TypeError, "translate 'a'.*not float"),
    ("a", {"translate": {None: "a"}}, TypeError, "translate None"),
    ("a", {"translate": "ab"}, TypeError, "must be a mapping"),
])
def test_what_is_refused_is_named(needles, options, error, message):
    with pytest.raises(error, match=message):
        Searcher(needles, **options)
