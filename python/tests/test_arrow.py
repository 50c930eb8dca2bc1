"""contains_arrow, and the mask that it gives."""

import ctypes
import gc
import pickle
from types import SimpleNamespace

import pyarrow as pa
import pytest

from hayrake import Mask, Searcher


def test_a_null_gives_false():
    column = pa.array([b"x", None, b"ab", None, b"cab"])[1:]
    for array in (column, column.dictionary_encode(), column.dictionary_encode("encode"),
                  pa.chunked_array([column[:1], column[1:]])):
        assert Searcher(b"ab").contains_arrow(array) == [False, True, False, True]
        assert Searcher("ab").contains_arrow(array) == [False, True, False, True]


def test_a_mask_is_a_sequence():
    mask = Searcher("a").contains_arrow(pa.array(["a", "b"] * 5))
    assert (len(mask), mask[0], mask[-1], mask[7:]) == (10, True, False, [False, True, False])
    assert mask.bitmap == b"\x55\x01" and repr(mask) == "<hayrake.Mask: 5 of 10 rows>"
    assert mask == pickle.loads(pickle.dumps(mask)) and mask != [True] * 10
    with pytest.raises(IndexError, match="no row 10"):
        mask[10]


def test_a_mask_is_an_arrow_array_that_outlives_it():
    array = pa.array(Searcher("a").contains_arrow(pa.array(["a", "b"] * 5)))
    gc.collect()
    assert array.equals(pa.array([True, False] * 5))
    with pytest.raises(ValueError, match="no bitmap of 9 rows"):
        Mask(b"\0", 9).__arrow_c_array__()


def damaged(**fields):
    """An array whose struct is damaged, as no library would lend it."""
    capsules = pa.array(["a"]).__arrow_c_array__()
    pointer_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi))
    words = (ctypes.c_int64 * 10).from_address(pointer_of(capsules[1], b"arrow_array"))
    for name, value in fields.items():
        words[{"length": 0, "offset": 2, "n_buffers": 3, "release": 8}[name]] = value
    return SimpleNamespace(__arrow_c_array__=lambda: capsules)


@pytest.mark.parametrize("array, error, message", [
    (["a"], TypeError, "an object with __arrow_c_array__, not list"),
    (SimpleNamespace(__arrow_c_stream__=lambda: 1), TypeError, "a stream's capsule"),
    (SimpleNamespace(__arrow_c_array__=lambda: (1, 2)), TypeError, "capsule"),
    (SimpleNamespace(__arrow_c_array__=lambda: 1 / 0), ZeroDivisionError, "zero"),
    (pa.array([0.5]), TypeError, "not format 'g'"),
    (pa.array([0.5]).dictionary_encode(), TypeError, "not format 'g'"),
    (pa.DictionaryArray.from_arrays([1], ["a"], safe=False), ValueError, "index"),
    (damaged(release=0, length=2**50), ValueError, "released"),
    (damaged(length=-1), ValueError, "length"),
    (damaged(length=2**62), ValueError, "length"),
    (damaged(offset=-1), ValueError, "offset"),
    (damaged(n_buffers=2), ValueError, "buffer"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_arrays(array, error, message):
    with pytest.raises(error, match=message):
        Searcher("a").contains_arrow(array)
