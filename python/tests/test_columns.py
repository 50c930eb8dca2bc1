"""The methods on columns, with the real libraries."""

import gc
import random

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from oracle import MODES, random_case

from hayrake import Column, Replacer, Searcher, Term

STR = "str" if pd.__version__ >= "3" else "string[pyarrow]"
HAS_VIEWS = hasattr(pa, "string_view")


def arrow(rows, kind, layout=""):
    return pa.array(rows, getattr(pa, layout % ("string" if kind is str else "binary"))())


def categorical(rows):
    """pd.Categorical(rows) would, in pandas 2.1, take strings for equal that agree up to a NUL."""
    codes = {row: code for code, row in enumerate(set(rows) - {None})}
    return pd.Categorical.from_codes([codes.get(row, -1) for row in rows], list(codes))


def in_chunks(array):
    return pa.chunked_array([array[:3], array[3:3], array[3:]])


def sliced(rows, kind, layout):
    return arrow([kind()] * 5 + rows + [None], kind, layout)[5:-1]


LAYOUTS = {
    "list": lambda rows, kind: rows,
    "tuple": lambda rows, kind: tuple(rows),
    "offsets": lambda rows, kind: sliced(rows, kind, "%s"),
    "large": lambda rows, kind: sliced(rows, kind, "large_%s"),
    "views": lambda rows, kind: sliced(rows, kind, "%s_view" if HAS_VIEWS else "%s"),
    "chunks": lambda rows, kind: in_chunks(arrow(rows, kind, "%s")),
    "dictionary": lambda rows, kind: arrow(rows, kind, "%s").dictionary_encode(),
    "null values": lambda rows, kind: in_chunks(
        arrow(rows, kind, "%s").dictionary_encode("encode")),
    "table": lambda rows, kind: pa.table({"a": in_chunks(arrow(rows, kind, "%s"))}),
    "reader": lambda rows, kind: pa.table({"a": arrow(rows, kind, "%s")}).to_reader(7),
    "struct": lambda rows, kind: pa.StructArray.from_arrays(
        [arrow([row or kind() for row in [None, *rows]], kind, "%s")], ["a"],
        mask=pa.array([row is None for row in [None, *rows]]))[1:],
    "polars": lambda rows, kind: pl.Series("a", rows, pl.String if kind is str else pl.Binary),
    "polars categories": lambda rows, kind: pl.Series(
        "a", rows, pl.Categorical if kind is str else pl.Binary),
    "pandas": lambda rows, kind: pd.Series(rows, dtype=STR if kind is str else object),
    "pandas objects": lambda rows, kind: pd.Series(rows, dtype=object),
    "pandas strings": lambda rows, kind: pd.Series(
        rows, dtype="string[python]" if kind is str else object),
    "pandas arrow": lambda rows, kind: arrow(rows, kind, "%s").to_pandas(
        types_mapper=pd.ArrowDtype),
    "pandas categories": lambda rows, kind: pd.Series(categorical(rows)),
    "pandas array": lambda rows, kind: pd.array(rows, "string" if kind is str else object),
    "pandas categorical": lambda rows, kind: categorical(rows),
    "with NaN": lambda rows, kind: [np.nan if row is None else row for row in rows],
    "with NA": lambda rows, kind: [pd.NA if row is None else row for row in rows],
    "sparse dictionary": lambda rows, kind: pa.DictionaryArray.from_arrays(
        pa.array([3 * i for i in range(len(rows))], pa.uint16()),
        arrow([each for row in rows for each in (row, kind(), None)], kind, "%s")),
    "duckdb": lambda rows, kind: duckdb.from_arrow(pa.table({"a": arrow(rows, kind, "%s")})),
}


def as_list(answer):
    if isinstance(answer, (pd.Series, pd.api.extensions.ExtensionArray)):
        return [value if isinstance(value, list) else None if pd.isna(value) else value
                for value in answer]
    if isinstance(answer, pl.Series):
        return answer.to_list()
    if isinstance(answer, pd.DataFrame):
        return list(answer.itertuples(index=False))
    if isinstance(answer, pa.Table):
        return [tuple(row.values()) for row in answer.to_pylist()]
    if isinstance(answer, pl.DataFrame):
        return answer.rows()
    return answer.to_pylist() if hasattr(answer, "to_pylist") else list(answer)


def random_rows(seed, kind):
    needles, text = random_case(5 * seed + 1 + seed % 3, kind)  # such a seed gives no surrogates
    text = text if kind is str else text.decode()
    rng = random.Random(seed)
    starts = (rng.randrange(len(text) + 1) for _ in range(rng.choice((0, 1, 30, 30, 30, 5000))))
    rows = [text[start:start + rng.choice((2, 12, 40))] for start in starts]
    return needles, [None if rng.random() < 0.1 else row if kind is str else row.encode()
                     for row in rows]


@pytest.mark.parametrize("kind", (str, bytes))
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_method_agrees_with_that_for_one_text(layout, kind):
    total = 0
    for seed in range(24):
        needles, rows = random_rows(seed, kind)
        needles[0] = Term(needles[0], at_end=seed % 7 == 0)
        options = {"mode": (*MODES, "merged")[seed % 4], "ignore_case": seed & 4,
                   "whole_words": seed & 8}
        searcher = Searcher(needles, **options)

        def check(on_column, on_text):
            assert as_list(on_column(LAYOUTS[layout](rows, kind))) == [
                None if row is None else on_text(row) for row in rows], seed

        check(searcher.contains_rows, searcher.contains)
        check(searcher.count_rows, searcher.count)
        strings = [needles[0].needle, *needles[1:]]
        check(searcher.extract_rows,
              lambda row: [strings[m.needle] for m in searcher.find_all(row)])
        right = [(i, *match) for i, row in enumerate(rows) if row
                 for match in searcher.find_all(row)]
        assert as_list(searcher.find_all_rows(LAYOUTS[layout](rows, kind))) == right, seed
        total += len(right)
        if options["mode"] != "overlapping":
            replacer = Replacer(zip(needles, [n * (i % 3) for i, n in enumerate(strings)]),
                                **options)
            check(replacer.replace_rows, replacer.replace)
            for given in (strings[0], replacer.replacements):
                check(lambda column: searcher.replace_rows(column, given),
                      lambda row: searcher.replace(row, given))
    assert total > 100


ROWS = ["disk error", None, "ok", "érror error"]
SEARCHER, REPLACER = Searcher("error"), Replacer({"error": "-"})


def test_pandas_keeps_its_index():
    for dtype in (STR, object, "string", "category", pd.ArrowDtype(pa.string())):
        frame = pd.DataFrame({"text": ROWS, "n": range(4)}, index=[7, 7, 3, 5])
        frame = frame.astype({"text": dtype})
        assert list(frame[SEARCHER.contains_rows(frame["text"])]["n"]) == [0, 3]
        found = SEARCHER.find_all_rows(frame["text"])
        assert found.to_dict("split") == {"index": [7, 5], "data": [[0, 5, 10, 0], [3, 6, 11, 0]],
                                          "columns": ["row", "start", "end", "needle"]}
        replaced = REPLACER.replace_rows(frame["text"])
        assert (replaced.name, list(replaced.index)) == ("text", [7, 7, 3, 5])
        assert replaced.dtype == (frame["text"].cat.categories if dtype == "category"
                                  else frame["text"]).dtype


def test_polars_and_pyarrow_take_the_answer_as_a_filter():
    frame = pl.DataFrame({"text": ROWS})
    assert frame.filter(SEARCHER.contains_rows(frame["text"]))["text"].to_list() == ROWS[::3]
    assert frame.with_columns(REPLACER.replace_rows(frame["text"])).columns == ["text"]
    table = pa.table({"text": ROWS})
    assert table.filter(SEARCHER.contains_rows(table["text"]))["text"].to_pylist() == ROWS[::3]
    for own in (pa.string(), pa.large_string(), *([pa.string_view()] if HAS_VIEWS else [])):
        replaced = REPLACER.replace_rows(pa.array(ROWS, own))
        assert isinstance(replaced, pa.Array) and replaced.type == own
        replaced.validate(full=True)
    assert isinstance(SEARCHER.count_rows(table["text"]), pa.ChunkedArray)


@pytest.mark.parametrize("kind", (str, bytes))
@pytest.mark.parametrize("matching", (0, 2))
def test_polars_keeps_the_rows_that_do_not_change(kind, matching):
    rows = [row if kind is str or row is None else row.encode()
            for row in (["an error", "error"] * matching + [None, "all is well here"] * 5000)]
    column = pl.Series("text", rows)
    replacer = REPLACER if kind is str else Replacer({b"error": b"-"})
    assert replacer.replace_rows(column).equals(pl.Series("text", replacer.replace_rows(rows)),
                                                check_names=True, check_dtypes=True)
    assert column.to_list() == rows


def test_numpy_gets_arrays():
    rows = np.array(ROWS, object)
    assert list(rows[SEARCHER.contains_rows(rows)]) == ROWS[::3]
    assert list(SEARCHER.count_rows(np.array(["error", "ok"]))) == [1, 0]
    assert list(SEARCHER.find_all_rows(rows).start) == [5, 6]
    assert list(REPLACER.replace_rows(rows)) == ["disk -", None, "ok", "érror -"]


def test_any_other_column_gets_an_arrow_array_that_outlives_it():
    answer = SEARCHER.find_all_rows(duckdb.sql("select 'an error'"))
    assert isinstance(answer, Column) and answer[-1] == (0, 3, 8, 0)
    starts = pa.table(answer)["start"]
    del answer
    gc.collect()
    assert starts.to_pylist() == [3]


def test_a_column_of_nulls_alone():
    nulls = pa.array([None, None])
    for column in (nulls, nulls.dictionary_encode(), pl.Series([None, None]), [None, None],
                   pd.Series([None, None]), pd.Series([np.nan, np.nan])):
        for method in (SEARCHER.contains_rows, SEARCHER.count_rows, REPLACER.replace_rows):
            assert as_list(method(column)) == [None, None]
        assert as_list(SEARCHER.find_all_rows(column)) == []


def test_offsets_count_what_the_needles_are():
    assert as_list(Searcher(b"error").find_all_rows(pa.array(ROWS)))[1] == (3, 7, 12, 0)
    assert Searcher("a").find_all_rows(["\ud800a"])[0]._asdict() == {
        "row": 0, "start": 1, "end": 2, "needle": 0}


@pytest.mark.parametrize("needles", [
    pa.array(["köln"]), pa.chunked_array([["köln"]]), list(pa.array(["köln"])), pa.scalar("köln"),
    pa.array(["köln"]).dictionary_encode(), pa.table({"a": ["köln"]}), pl.Series(["köln"]),
    pd.Series(["köln"]), np.array(["köln"]), [Term(pa.scalar("köln"))], "duckdb",
], ids=lambda needles: type(needles).__name__)
def test_needles_from_a_column_of_strings_are_str(needles):
    needles = duckdb.sql("select 'köln'") if isinstance(needles, str) else needles
    assert Searcher(needles, ignore_case=True).find("KÖLN") == (0, 4, 0)


def test_a_null_among_the_needles_is_named():
    with pytest.raises(TypeError, match="needle 1 must be str.* not NoneType"):
        Searcher(pa.array(["a", None]))
    assert Searcher(pa.array([b"a"])).needles == (b"a",)


@pytest.mark.parametrize("method, column, message", [
    (SEARCHER.contains_rows, "text", "a column must be a list.* not str"),
    (SEARCHER.contains_rows, ["a", 1], "row 1 must be str, as the needles are, not int"),
    (Searcher(b"a").count_rows, [b"a", np.array([b"a"], object)], "row 1 is a buffer of objects"),
    (SEARCHER.count_rows, pa.array([b"a"]), "must hold strings, as the needles are str"),
    (SEARCHER.count_rows, pl.Series([1]), "not format 'l'"),
    (SEARCHER.count_rows, pa.chunked_array([], pa.int8()), "not format 'c'"),
    (SEARCHER.count_rows, pd.DataFrame({"a": [], "b": []}), "2 columns"),
    (SEARCHER.count_rows, pa.table({"a": [], "b": []}).to_reader(), "2 columns"),
    (Replacer({b"a": b"\xff"}).replace_rows, pa.array(["a"]), "must hold binaries"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_columns(method, column, message):
    with pytest.raises(TypeError, match=message):
        method(column)


def test_a_stream_that_fails_gives_its_message_and_leaks_nothing():
    def batches():
        yield pa.record_batch([pa.array(ROWS * 1000)], ["a"])
        raise OSError("the disk is on fire")

    gc.collect()
    before = pa.total_allocated_bytes()
    for method in (SEARCHER.contains_rows, SEARCHER.find_all_rows, REPLACER.replace_rows):
        with pytest.raises(OSError, match="the disk is on fire"):
            method(pa.RecordBatchReader.from_batches(pa.schema({"a": pa.string()}), batches()))
    gc.collect()
    assert pa.total_allocated_bytes() == before


@pytest.mark.huge
def test_a_result_past_two_gibibytes():
    replaced = Replacer({"a": "b" * 2**20}).replace_rows(pa.array(["a"] * 2049 + ["end a"]))
    assert replaced.type == pa.large_string() and replaced.buffers()[2].size == (2050 << 20) + 4
    assert replaced[-1].as_py() == "end " + "b" * 2**20
