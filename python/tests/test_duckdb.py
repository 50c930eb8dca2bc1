"""The DuckDB extension, held against the Python package."""

import itertools
import os
import random

import pytest

import hayrake

duckdb = pytest.importorskip("duckdb", "1.3")


@pytest.fixture
def db():
    with duckdb.connect(config={"allow_unsigned_extensions": "true", "threads": 4}) as connection:
        connection.load_extension(hayrake.duckdb_extension())
        yield connection


def one(db, expression, *parameters):
    return db.execute("SELECT " + expression, parameters).fetchone()[0]


def test_the_four_functions(db):
    assert one(db, "hay_contains('a cat', ['dog', 'cat'])") is True
    assert one(db, "hay_contains('', ['dog'])") is False
    assert one(db, "hay_contains('a', [])") is False
    assert one(db, "hay_count(?, ?)", "cat\0dog cat", ["dog", "t\0", "cat"]) == 3
    assert one(db, "hay_extract('Cat, dog', ['dog', 'cat'], {IGNORE_CASE: true})") == ["cat", "dog"]
    assert one(db, "hay_extract('cow', ['dog'])") == []
    assert one(db, "hay_replace('cat, dog', ['dog', 'cat'], ['Hund', ''])") == ", Hund"
    assert one(db, "hay_replace('cat', ['cat'], '')") == ""
    assert one(db, "hay_replace('cat', [], [])") == "cat"
    assert one(db, "hay_replace('abcde!', ['abc', 'cde'], '*', {mode: 'merged'})") == "*!"


OPTIONS = {
    "mode: NULL": {},
    "mode: 'leftmost-longest', whole_words: true":
        {"mode": "leftmost-longest", "whole_words": True},
    "mode: 'overlapping', ignore_case: true": {"mode": "overlapping", "ignore_case": True},
    "whole_words: 'ascii', word_chars: '-', non_word_chars: '_'":
        {"whole_words": "ascii", "word_chars": "-", "non_word_chars": "_"},
    "whole_words: 'unsplit', at_start: false": {"whole_words": "unsplit"},
    "at_start: true": {"at_start": True},
    "at_end: true, normalize: true": {"at_end": True, "normalize": True},
    "mode: 'merged', ignore_accents: true, ignore_spacing: true":
        {"mode": "merged", "ignore_accents": True, "ignore_spacing": True},
    "translate: MAP {'_': NULL, '-': '', '中': 'é', '😀': 'a'}":
        {"translate": {"_": None, "-": None, "中": "é", "😀": "a"}},
}


@pytest.mark.parametrize("options", OPTIONS)
def test_batches_agree_with_python(db, options):
    pyarrow = pytest.importorskip("pyarrow")
    rng = random.Random(options)
    needles = ["ab", "a b", "é", "abé", "b中", "a" * 14]
    pieces = [*"abAé _-中😀\n", "e\u0301", "a" * 7]
    texts = [None if rng.random() < 0.1 else "".join(rng.choices(pieces, k=rng.randrange(30)))
             for _ in range(7000)]
    db.register("texts", pyarrow.table({"text": texts}))
    db.execute("CREATE TABLE words AS SELECT unnest(?) AS word, unnest(range(6)) AS i", [needles])
    searcher = hayrake.Searcher(needles, **OPTIONS[options])
    arguments = "text, (SELECT list(word ORDER BY i) FROM words)"
    found = [None if t is None else [needles[m.needle] for m in searcher.find_all(t)]
             for t in texts]
    expected = {f"hay_extract({arguments}": found,
                f"hay_count({arguments}": [None if f is None else len(f) for f in found],
                f"hay_contains({arguments}": [None if f is None else bool(f) for f in found]}
    if searcher.mode != "overlapping":
        expected[f"hay_replace({arguments}, '<é>'"] = [t and searcher.replace(t, "<é>")
                                                       for t in texts]
    for call, values in expected.items():
        rows = db.execute(f"SELECT text, {call}, {{{options}}}) FROM texts").fetchall()
        assert dict(rows) == dict(zip(texts, values)) and len(rows) == len(texts)


def test_each_row_may_have_its_own_arguments(db):
    """There are more lists than the cache holds."""
    db.execute("""CREATE TABLE t AS SELECT i, 'A' || i % 300 || ';' AS text,
        CASE WHEN i % 7 > 0 THEN ['a' || i // 3 % 300 || ';'] END AS needles,
        {ignore_case: i % 2 = 0} AS options, 'r' || i AS replacement FROM range(5000) r(i)""")
    rows = db.execute("""SELECT i, hay_replace(text, needles, replacement, options),
        hay_extract(text, needles, options), hay_contains(text, ['A1;']) FROM t""").fetchall()
    assert len(rows) == 5000
    for i, replaced, extracted, constant in rows:
        hit = i % 2 == 0 and i % 300 == i // 3 % 300
        expected = (f"r{i}", [f"a{i % 300};"]) if hit else (f"A{i % 300};", [])
        assert (replaced, extracted) == (expected if i % 7 else (None, None))
        assert constant == (i % 300 == 1)


def test_lists_that_differ_in_one_byte_are_not_confused(db):
    for needle, text in itertools.product(("a" * 30 + "b", "a" * 30 + "c", "ab", "ac"), repeat=2):
        for others in (["x"], ["x"] * 20):
            assert one(db, "hay_contains(?, ?)", text, others + [needle]) == (needle in text)


def test_null_gives_null(db):
    for call in ("hay_contains(NULL, ['a'])", "hay_count('a', NULL)", "hay_count('a', ['a'], NULL)",
                 "hay_extract(NULL, ['a'])", "hay_replace('a', ['a'], NULL)",
                 "hay_contains('a', (SELECT list('a') FROM range(0)))"):
        assert one(db, call) is None


def test_a_row_without_a_text_needs_no_valid_list(db):
    rows = db.sql("""SELECT hay_count(s, [n]), hay_extract(s, [n]), hay_replace(s, ['a'], [n])
        FROM (VALUES (NULL, NULL), ('a', 'a'), (NULL, '')) v(s, n)""").fetchall()
    assert rows == [(None, None, None), (1, ["a"], "a"), (None, None, None)]


@pytest.mark.parametrize("call, message", [
    ("hay_count('a', ['a', ''])", "hay_count: needle 2, '': "),
    ("hay_count('a', ['a', '\u0301'], {ignore_accents: true})", "needle 2, '\u0301'"),
    ("hay_count('a', ['a', NULL])", "needle 2 is NULL"),
    ("hay_count('a', ['a'], {whole_words: true, word_chars: '.-', non_word_chars: '-'})", "share"),
    ("hay_count('a', {saved: 'a' || repeat('é', 600)})", "é: File name too long"),
    ("hay_count('a', [1])", "must be strings"),
    ("hay_count('a', 'a')", "must be a list"),
    ("hay_count('a', {path: 'a'})", "saved: 'path'"),
    ("hay_count('a', {saved: 'missing.hay'})", "missing.hay: No such file"),
    ("hay_count('a', {saved: '.'})", "Is a directory"),
    ("hay_count('a', {saved: 'a'}, {at_end: true})", "own options"),
    ("hay_count('a', ['a'], 'i')", "must be a struct"),
    ("hay_count('a', ['a'], {ignorecase: true})", "no option 'ignorecase'"),
    ("hay_count('a', ['a'], {ignore_case: 'yes'})", "ignore_case must be true or false"),
    ("hay_count('a', ['a'], {mode: 'longest'})", "mode must be"),
    ("hay_count('a', ['a'], {whole_words: 1})", "whole_words must be"),
    ("hay_count('a', ['a'], {word_chars: '-'})", "need whole_words"),
    ("hay_count('a', ['a'], {whole_words: true, word_chars: 'é'})", "word_chars must be"),
    ("hay_count('a', ['a'], {translate: MAP {'a': 'b', 'c': 'de'}})", "translate .* entry 2"),
    ("hay_count('a', ['a'], {translate: 'ab'})", "translate must be a MAP"),
    ("hay_replace('a', ['a', 'b'], ['c'])", "2 needles, but 1 replacements"),
    ("hay_replace('a', ['a', 'b'], ['c', NULL])", "replacement 2 is NULL"),
    ("hay_replace('a', ['a'], 1)", "must be a string"),
    ("hay_replace('a', ['a'], '', {mode: 'overlapping'})", "merged"),
])
def test_errors_name_the_cause(db, call, message):
    with pytest.raises(duckdb.InvalidInputException, match=message):
        one(db, call)


def test_saved_searchers(db, tmp_path):
    path = tmp_path / "list.hay"
    call = "hay_extract('Café classic ass', {saved: ?})"
    hayrake.Searcher(["cafe"], ignore_case=True, ignore_accents=True).save(path)
    assert one(db, call, str(path)) == ["cafe"]
    hayrake.Searcher(["ass", hayrake.Term("classic", allow=True)],
                     mode="leftmost-longest").save(path)
    assert one(db, call, str(path)) == ["ass"]
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(duckdb.InvalidInputException, match="list.hay: "):
        one(db, call, str(path))
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(duckdb.InvalidInputException, match="pipe: "):
        one(db, call, str(tmp_path / "pipe"))
    hayrake.Searcher([b"a", b"\xa9"]).save(path)
    with pytest.raises(duckdb.InvalidInputException, match="needle 2 could match part"):
        one(db, call, str(path))
