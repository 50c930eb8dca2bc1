"""Lazy queries, what pandas and NumPy hand out, dictionaries, and requested schemas."""

import pickle
import types
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from test_columns import HAS_VIEWS, ROWS, as_list

import hayrake
from hayrake import Replacer, Searcher, Term

SEARCHER = Searcher(["error", "disk"])
METHODS = {
    "contains": (SEARCHER.contains_rows, pl.Boolean, [True, None, False, True]),
    "count": (SEARCHER.count_rows, pl.Int64, [2, None, 0, 1]),
    "extract": (SEARCHER.extract_rows, pl.List(pl.String),
                [["disk", "error"], None, [], ["error"]]),
    "replace": (Replacer({"error": "-"}).replace_rows, pl.String,
                ["disk -", None, "ok", "érror -"]),
    "one replacement": (lambda column: SEARCHER.replace_rows(column, "*"), pl.String,
                        ["* *", None, "ok", "érror *"]),
    "find_all": (SEARCHER.find_all_rows,
                 pl.List(pl.Struct(dict.fromkeys(("start", "end", "needle"), pl.Int64))),
                 [[dict(start=0, end=4, needle=1), dict(start=5, end=10, needle=0)], None, [],
                  [dict(start=6, end=11, needle=0)]]),
}
IS_OLD_POLARS = pl.__version__.startswith("1.")
STREAMING = {"streaming": True} if IS_OLD_POLARS else {"engine": "streaming"}


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("dtype", (pl.String, pl.Categorical))
def test_an_expression_gives_an_expression(name, dtype, tmp_path):
    method, right_type, right = METHODS[name]
    pl.DataFrame({"text": pl.Series(ROWS * 3000, dtype=dtype)}).write_parquet(
        tmp_path / "rows", row_group_size=1000)
    query = pl.scan_parquet(tmp_path / "rows").select(method(pl.col("text")))
    assert query.collect_schema()["text"] == right_type
    for how in ({}, STREAMING):
        assert query.collect(**how)["text"].to_list() == right * 3000
    assert query.head(0).collect()["text"].dtype == right_type


@pytest.mark.parametrize("name", METHODS)
def test_a_method_serves_map_batches(name):
    method, right_type, right = METHODS[name]
    if name == "find_all" and IS_OLD_POLARS:
        pytest.skip("this Polars does not tell a function what it is to return")
    column = pl.col("text").map_batches(method, return_dtype=right_type)
    assert pl.LazyFrame({"text": ROWS}).select(column).collect()["text"].to_list() == right


def test_an_expression_is_elementwise():
    """Polars moves only such a filter ahead of a sort."""
    query = pl.LazyFrame({"text": ROWS}).sort("text").filter(SEARCHER.contains_rows(pl.col("text")))
    plan = query.explain()
    assert plan.index("SORT") < plan.index("FILTER" if "FILTER" in plan else "SELECTION")
    assert query.collect()["text"].to_list() == ROWS[::3]
    with pytest.raises(TypeError, match="give an expression"):
        SEARCHER.contains_rows(query)


def test_an_expression_of_binaries():
    searcher = Searcher(b"\xff")
    frame = pl.LazyFrame({"a": [b"a\xff"]}).select(
        searcher.replace_rows(pl.col("a"), b"\xfe"), b=searcher.extract_rows(pl.col("a")))
    assert frame.collect().rows() == [(b"a\xfe", [b"\xff"])]


@pytest.mark.parametrize("dtype", (None, object, "string", "category", pd.ArrowDtype(pa.string())))
def test_what_a_series_hands_out_is_taken_as_the_series(dtype):
    series = pd.Series(ROWS, dtype=dtype)
    for column in (series.values, series.array, series.unique(), pd.Categorical(series),
                   series.tolist(), series.to_numpy()):
        assert as_list(SEARCHER.replace_rows(column, "*")) == METHODS["one replacement"][2]
        assert as_list(SEARCHER.extract_rows(column)) == METHODS["extract"][2]
    whole = series.dropna()
    for needles in (whole.values, whole.array, whole.unique(), pd.Categorical(whole)):
        assert Searcher(needles).needles == tuple(whole)


@pytest.mark.skipif(np.__version__ < "2", reason="the type is new in NumPy 2")
def test_numpys_strings():
    strings = np.array(["a", "é"], dtype="T")
    assert Searcher(strings).needles == ("a", "é")
    assert Searcher(strings).replace("aé", strings[::-1]) == "éa"
    assert list(Searcher("é").contains_rows(strings)) == [False, True]


@pytest.mark.parametrize("column", (
    pa.array, pl.Series, np.array, lambda rows: pa.table([rows], [""]),
    lambda rows: pd.Series(rows, index=[1, 0])))
def test_replacements_from_a_column(column):
    assert SEARCHER.replace("disk error", column(["é", "d"])) == "d é"
    assert SEARCHER.replace_rows(["disk error"], column(["é", "d"])) == ["d é"]
    with pytest.raises(ValueError, match="1 replacements for 2 needles"):
        SEARCHER.replace_rows(["disk"], np.array(["a"]))


def test_replacements_for_rows():
    assert SEARCHER.replace_rows(["disk"], {"disk": "d", "error": "e"}) == ["d"]
    for bad in (len, {"a", "b"}, 1, b"*"):
        with pytest.raises(TypeError, match="replacement"):
            SEARCHER.replace_rows(["disk"], bad)
    with pytest.raises(KeyError, match="error"):
        SEARCHER.replace_rows(["disk"], {"disk": "d"})
    with pytest.raises(UnicodeEncodeError):
        SEARCHER.replace_rows(pa.array(["disk"]), "\ud800")
    with pytest.raises(ValueError, match="overlapping"):
        Searcher("a", mode="overlapping").replace_rows(["a"], "b")


@pytest.mark.parametrize("numbers", (
    np.array([404, 500]), np.array([1.5]), np.array([True]), np.int64(404), np.uint8(4),
    np.float64("inf"), np.array([(1, "a")], dtype=[("n", "i4"), ("o", "O")])), ids=repr)
def test_numbers_are_never_taken_for_bytes(numbers):
    searcher = Searcher(b"\0")
    for use in (Searcher, Term, lambda n: Searcher([n]), lambda n: Term(b"a", mask=n),
                lambda n: Replacer({b"a": n}), lambda n: searcher.contains_rows([n]),
                lambda n: searcher.replace(b"\0", [n]), lambda n: searcher.replace_rows([b""],
                                                                                        [n])):
        with pytest.raises(TypeError):
            use(numbers)
    if numbers.ndim == 0:
        with pytest.raises(TypeError):
            searcher.find(numbers)


@pytest.mark.parametrize("method", ("count_rows", "extract_rows", "find_all_rows", "replace_rows"))
def test_a_dictionarys_value_is_searched_once(method):
    """Another thread keeps changing the value. Only one search can give every row one answer."""
    data, offsets = bytearray(b"error"), pa.array([0, 5], pa.int32()).buffers()[1]
    values = pa.Array.from_buffers(pa.string(), 1, [None, offsets, pa.py_buffer(data)])
    column = pa.DictionaryArray.from_arrays(np.zeros(3_000_000, "int8"), values)
    arguments = (column, "*") if method == "replace_rows" else (column,)
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(getattr(SEARCHER, method), *arguments)
        while not search.done():
            data[0] ^= 1
    answer = search.result()
    if method == "find_all_rows":
        assert len(answer) in (0, len(column))
    elif method == "extract_rows":
        assert len(answer.flatten()) in (0, len(column))
    else:
        assert len(answer.unique()) == 1


@pytest.mark.parametrize("index", (-1, 2))
def test_an_index_outside_its_dictionary(index):
    column = pa.DictionaryArray.from_arrays(pa.array([0, index], pa.int8()), ["a", "b"], safe=False)
    for method in (SEARCHER.contains_rows, SEARCHER.count_rows):
        with pytest.raises(ValueError, match="bad length, buffer, offset or index"):
            method(column)


def answer_for(method, rows=ROWS):
    return method(types.SimpleNamespace(__arrow_c_array__=pa.array(rows).__arrow_c_array__))


def requested(answer, wanted):
    array = pa.Array._import_from_c_capsule(*answer.__arrow_c_array__(wanted.__arrow_c_schema__()))
    array.validate(full=True)
    return array


def test_a_requested_schema_is_served():
    rows = [*ROWS, "an error in a row that is too long for a view"]
    strings = [pa.string(), pa.large_string(), pa.binary(), pa.large_binary()]
    strings += [pa.string_view(), pa.binary_view()] if HAS_VIEWS else []
    fields = pa.struct(dict.fromkeys(hayrake.RowMatch._fields, pa.int32()))
    for method, types_ in (
            (METHODS["replace"][0], strings), (SEARCHER.find_all_rows, [fields]),
            (SEARCHER.count_rows, [pa.uint8(), pa.int16(), pa.int32(), pa.uint64()]),
            (SEARCHER.extract_rows, [pa.list_(pa.string()), pa.large_list(pa.large_binary())])):
        answer = answer_for(method, rows)
        for wanted in types_:
            array = requested(answer, wanted)
            assert array.type == wanted and array.equals(pa.array(answer).cast(wanted))


def test_a_request_that_cannot_be_served():
    counts = answer_for(Searcher("a").count_rows, ["a" * 128])
    assert [requested(counts, wanted).type for wanted in (pa.int8(), pa.uint8(), pa.string())] == [
        pa.int64(), pa.uint8(), pa.int64()]
    binaries = answer_for(Replacer({b"a": b"\xff"}).replace_rows, [b"a"])
    assert requested(binaries, pa.string()).type == pa.large_binary()
    for answer in (counts, answer_for(SEARCHER.find_all_rows),
                   SEARCHER.contains_arrow(pa.array(ROWS))):
        with pytest.raises(ValueError, match="has 2 fields"):
            requested(answer, pa.struct({"a": pa.int64(), "b": pa.int64()}))
        with pytest.raises(TypeError, match="requested_schema"):
            answer.__arrow_c_array__("int8")


def test_an_interrupt_in_a_producer_stays_one():
    def batches():
        yield pa.record_batch([pa.array(ROWS)], ["a"])
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        SEARCHER.count_rows(pa.RecordBatchReader.from_batches(pa.schema({"a": pa.string()}),
                                                              batches()))


@pytest.mark.parametrize("library, column, needed", (
    (pa, pa.array(["a"]), "15.0"), (pl, pl.Series(["a"]), "1.3"), (pd, pd.Series(["a"]), "2.1")))
def test_a_library_that_is_too_old_is_named(library, column, needed, monkeypatch):
    monkeypatch.setattr(library, "__version__", "0.20.31")
    with pytest.raises(TypeError, match=f"{library.__name__} 0.20.31 .* needs {needed} or later"):
        SEARCHER.count_rows(column)


def test_a_method_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(SEARCHER.count_rows))(ROWS) == METHODS["count"][2]
