#!/usr/bin/env python3
"""Holds loose matching against the Unicode data, through the shared library's public functions.

usage: loose.py LIBRARY DATA_FOLDER

It folds by the definition, from the fetched files, and shares nothing with the library's tables.
"""

import ctypes
import sys
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

library = ctypes.CDLL(sys.argv[1])
data = Path(sys.argv[2])


def rows(name: str) -> list[list[int]]:
    return [[int(field, 16) for field in line.split()]
            for line in (data / name).read_text().splitlines()]


MAPPINGS = {row[0]: (row[1], row[2:]) for row in rows("decompositions")}
CLASSES = {row[0]: row[1] for row in rows("classes")}
FOLDING = {row[0]: row[1:] for row in rows("case_folding") + rows("full_folding")}
IGNORABLES, MARKS, SPACES = ({row[0] for row in rows(name)}
                             for name in ("ignorables", "nonspacing_marks", "white_space"))
ACCENTS = {0x640} | (MARKS - {0x338}) & {
    *range(0x300, 0x370), *range(0x1AB0, 0x1B00), *range(0x1DC0, 0x1E00), *range(0xFE20, 0xFE30),
    *range(0x591, 0x5C8), *range(0x610, 0x61B), *range(0x64B, 0x660), 0x670, *range(0x6D6, 0x6EE)}
RESPELLINGS = dict(zip("øłđħŧıðæœØŁĐĦŦÐÆŒ‘’“”", [*"oldhtid", "ae", "oe", *"OLDHTD", "AE", "OE",
                                                 *"''\"\""]))
# Each needle and each line lies between these, so a match is a whole line. They join no unit.
OPEN, CLOSE = "\0", "\1"


def decomposed(code: int, for_compatibility: bool) -> list[int]:
    if 0xAC00 <= code <= 0xD7A3:
        syllable, final = divmod(code - 0xAC00, 28)
        return [0x1100 + syllable // 21, 0x1161 + syllable % 21] + [0x11A7 + final] * (final > 0)
    is_compatibility, parts = MAPPINGS.get(code, (0, None))
    if not parts or (is_compatibility and not for_compatibility):
        return [code]
    return [c for part in parts for c in decomposed(part, for_compatibility)]


def normal(codes: list[int], for_compatibility: bool) -> list[int]:
    codes = [c for code in codes for c in decomposed(code, for_compatibility)]
    for _ in codes:
        for i in range(1, len(codes)):
            if 0 < CLASSES.get(codes[i], 0) < CLASSES.get(codes[i - 1], 0):
                codes[i - 1], codes[i] = codes[i], codes[i - 1]
    return codes


def fold(code: int, case: bool, accents: bool, spacing: bool) -> str:
    codes = normal([code], not case)
    for _ in range(2 * case):
        codes = normal([c for code in codes for c in FOLDING.get(code, [code])], True)
    codes = [c for c in codes if c not in IGNORABLES]
    if accents:
        codes = [c for before, c in zip([0] + codes, codes)
                 if c not in ACCENTS or (c == 0x306 and chr(before) in "иИ")]
    letters = (" " if spacing and c in SPACES else chr(c) for c in codes)
    return "".join(RESPELLINGS.get(c, c) if accents else c for c in letters)


class Needle(ctypes.Structure):
    _fields_ = [("bytes", ctypes.c_char_p), ("len", ctypes.c_size_t)]


class Match(ctypes.Structure):
    _fields_ = [("start", ctypes.c_uint64), ("end", ctypes.c_uint64), ("needle", ctypes.c_size_t)]


class Loose(ctypes.Structure):
    _fields_ = [("flags", ctypes.c_bool * 3), ("translate", ctypes.c_void_p),
                ("count", ctypes.c_size_t), ("reserved", ctypes.c_uint64 * 2)]


def search(needles: Iterable[str], lines: Iterable[str], case: bool = False,
           accents: bool = False, spacing: bool = False) -> dict[int, set[int]]:
    """For each line, the indices of the needles that equal all of it."""
    overlapping, unicode_case = 2, 2
    options = (ctypes.c_uint32 * 16)(overlapping, unicode_case * case)
    loose = Loose((True, accents, spacing))
    assert library.hay_options_set_loose(options, ctypes.byref(loose)) == 0
    encoded = [(OPEN + needle + CLOSE).encode() for needle in needles]
    searcher = ctypes.c_void_p()
    array = (Needle * len(encoded))(*[Needle(e, len(e)) for e in encoded])
    assert library.hay_searcher_new_set(array, ctypes.c_size_t(len(encoded)), options,
                                        ctypes.byref(searcher)) == 0
    text, line_at = bytearray(), {}
    for index, line in enumerate(lines):
        line_at[len(text)] = index
        text += (OPEN + line + CLOSE).encode()
    found = defaultdict(set)

    def note(match: Any, _: object) -> bool:
        found[line_at[match[0].start]].add(match[0].needle)
        return True

    on_match = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.POINTER(Match), ctypes.c_void_p)(note)
    library.hay_searcher_each(searcher, bytes(text), ctypes.c_size_t(len(text)), on_match, None)
    library.hay_searcher_free(searcher)
    return found


def check_code_points(case: bool, accents: bool, spacing: bool) -> list[str]:
    """Each is found by its folded form, and by no other. As a needle, it finds that form."""
    codes = [c for c in range(2, 0x110000) if not 0xD800 <= c <= 0xDFFF]
    special = MAPPINGS.keys() | FOLDING.keys() | IGNORABLES | ACCENTS | SPACES | {
        *map(ord, RESPELLINGS), *range(0xAC00, 0xD7A4)}
    forms = [fold(c, case, accents, spacing) if c in special else chr(c) for c in codes]
    numbers = {form: i for i, form in enumerate(dict.fromkeys(forms))}
    found = search(numbers, map(chr, codes), case, accents, spacing)
    wrong = [c for i, c in enumerate(codes) if found[i] != {numbers[forms[i]]}]
    changed = [i for i, c in enumerate(codes) if forms[i] != chr(c)]
    found = search([chr(codes[i]) for i in changed], numbers, case, accents, spacing)
    wrong += [codes[i] for k, i in enumerate(changed) if k not in found[numbers[forms[i]]]]
    return [f"U+{c:04X} with case {case}, accents {accents}, spacing {spacing}" for c in wrong]


def check_normalization_test() -> list[str]:
    """All five columns of a line are equal, and differ from every line with another NFKD."""
    tests = [["".join(chr(int(code, 16)) for code in column.split())
              for column in line.split(";")[:5]]
             for line in (data / "NormalizationTest.txt").read_text().splitlines()
             if line[:1] not in ("", "#", "@")]
    assert len(tests) > 20000
    forms = ["".join(c for c in test[4] if ord(c) not in IGNORABLES) for test in tests]
    numbers = {form: i for i, form in enumerate(dict.fromkeys(forms))}
    found = search(numbers, [column for test in tests for column in test])
    return [ascii(test) for i, test in enumerate(tests)
            if any(found[5 * i + k] != {numbers[forms[i]]} for k in range(5))]


faults = check_normalization_test()
for options in (False, False, False), (True, False, True), (False, True, False), (True, True, True):
    faults += check_code_points(*options)
print("\n".join(faults[:20]), f"loose.py: {len(faults)} failed")
sys.exit(bool(faults))
