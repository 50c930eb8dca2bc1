#!/usr/bin/env python3
"""Writes the tables in src/unicode from the data that scripts/unicode/fetch gets.

usage: make_tables.py DATA_FOLDER OUTPUT_FOLDER

Each table has two stages. The code points are cut into blocks, equal blocks are
stored once, and an index gives each block's number.
"""

import sys
import textwrap
from pathlib import Path

FOLD_BLOCK = 64
WORD_BLOCK = 256
NORMAL_BLOCK = 64

# These marks end an emoji. A mark goes with its base (UTS #18, RL1.4), which is no word character.
EMOJI_ENDINGS = {0xFE0E, 0xFE0F, 0x20E3}

# The nonspacing marks in these ranges are accents. All others tell words apart.
ACCENT_RANGES = [(0x300, 0x36F), (0x1AB0, 0x1AFF), (0x1DC0, 0x1DFF), (0xFE20, 0xFE2F),
                 (0x591, 0x5C7), (0x610, 0x61A), (0x64B, 0x65F), (0x670, 0x670), (0x6D6, 0x6ED)]
TATWEEL = 0x640
NEGATION = 0x338

# With no accents, these characters are respelled, though they have no decomposition.
RESPELLINGS = dict(zip("øłđħŧıðæœØŁĐĦŦÐÆŒ‘’“”",
                       """o l d h t i d ae oe O L D H T D AE OE ' ' " " """.split()))

HANGUL_VOWELS_AND_FINALS = {*range(0x1161, 0x1176), *range(0x11A8, 0x11C3)}

# These are as in src/unicode/normal.h.
IGNORABLE, ACCENT, RESPELLED, FIRST_DECOMPOSITION, NONINITIAL = 0x100, 0x200, 0x400, 0x800, 0x8000
FOR_COMPATIBILITY = 0x80
LAST_IGNORABLES = range(0xE0000, 0xE1000)
LONGEST_DECOMPOSITION, LONGEST_NONINITIAL = 18, 3


def read_rows(path: Path) -> list[list[int]]:
    return [[int(field, 16) for field in line.split()] for line in path.read_text().splitlines()]


def two_stages(values: list[int], size: int,
               most_blocks: int = 256) -> tuple[list[int], list[int]]:
    """Returns the index, and the distinct blocks end to end. Block 0 is all zeros."""
    numbers = {(0,) * size: 0}
    padded = values + [0] * (-len(values) % size)
    index = [
        numbers.setdefault(tuple(padded[at:at + size]), len(numbers))
        for at in range(0, len(padded), size)
    ]
    if len(numbers) > most_blocks:
        sys.exit("too many distinct blocks for the index")
    return index, [value for block in numbers for value in block]


def array(declaration: str, items: list[str]) -> str:
    lines = textwrap.fill(", ".join(items), 100, initial_indent="    ", subsequent_indent="    ")
    return f"const {declaration} = {{\n{lines}\n}};\n"


def source(version: str, header: str, parts: list[str]) -> str:
    return (
        f"/* Made by scripts/unicode/make_tables.py from Unicode {version}: do not edit.\n"
        " * The data is Copyright (c) Unicode, Inc., under the terms in LICENSE-UNICODE. */\n"
        f'#include "unicode/{header}"\n\n/* clang-format off */\n'
        + "\n".join(parts)
        + "/* clang-format on */\n"
    )


def fold_table(version: str, folds: dict[int, int]) -> str:
    distances = [folds.get(c, c) - c for c in range(max(*folds, *folds.values()) + 1)]
    steps = sorted(set(distances), key=lambda step: (abs(step), step))
    numbers = {step: i for i, step in enumerate(steps)}
    index, blocks = two_stages([numbers[step] for step in distances], FOLD_BLOCK)
    return source(version, "fold.h", [
        f"const uint32_t hay_fold_end = {len(index) * FOLD_BLOCK:#x};\n",
        array("uint8_t hay_fold_index[]", [str(i) for i in index]),
        array("uint8_t hay_fold_blocks[]", [str(i) for i in blocks]),
        array("int32_t hay_fold_steps[]", [str(step) for step in steps]),
    ])


def char_set(name: str, chars: set[int]) -> list[str]:
    bits = [0] * (max(chars) // 64 + 1)
    for c in chars:
        bits[c // 64] |= 1 << c % 64
    index, blocks = two_stages(bits, WORD_BLOCK // 64)
    return [
        f"const uint32_t {name}_limit = {len(index) * WORD_BLOCK:#x};\n",
        array(f"uint8_t {name}_index[]", [str(i) for i in index]),
        array(f"uint64_t {name}_blocks[]", [f"{word:#x}" for word in blocks]),
    ]


def word_table(version: str, words: set[int], unspaced: set[int]) -> str:
    return source(version, "word_chars.h",
                  char_set("hay_word_chars", words - EMOJI_ENDINGS)
                  + char_set("hay_unspaced_chars", words & unspaced))


class NormalData:
    """What normalisation needs, as the files give it."""

    def __init__(self, data: Path) -> None:
        def codes(name: str) -> set[int]:
            return {row[0] for row in read_rows(data / name)}

        rows = read_rows(data / "decompositions")
        self.mappings = {row[0]: row[2:] for row in rows}
        self.for_compatibility = {row[0] for row in rows if row[1]}
        self.classes = {row[0]: row[1] for row in read_rows(data / "classes")}
        self.full_folding = {row[0]: row[1:] for row in read_rows(data / "full_folding")}
        self.ignorables = codes("ignorables")
        self.white_space = sorted(codes("white_space"))
        self.accents = {TATWEEL} | {
            c for c in codes("nonspacing_marks") - {NEGATION}
            if any(first <= c <= last for first, last in ACCENT_RANGES)}
        composites = self.mappings.keys() - self.for_compatibility - codes("exclusions")
        self.compositions = sorted((*self.mappings[c], c) for c in composites)
        # These have NFC_Quick_Check=Maybe.
        self.seconds = {row[1] for row in self.compositions} | HANGUL_VOWELS_AND_FINALS

    def decomposed(self, code: int) -> list[int]:
        if code not in self.mappings:
            return [code]
        return [c for part in self.mappings[code] for c in self.decomposed(part)]

    def is_noninitial(self, code: int) -> bool:
        first = self.decomposed(code)[0]
        return code in self.ignorables or first in self.classes or first in self.seconds


def normal_properties(data: NormalData) -> tuple[list[int], bytearray]:
    """Returns each code point's properties, and the pool of decompositions."""
    pool = bytearray()
    values = []
    for c in range(max(*data.mappings, *data.classes) + 1):
        value = (data.classes.get(c, 0) | IGNORABLE * (c in data.ignorables)
                 | ACCENT * (c in data.accents) | RESPELLED * (chr(c) in RESPELLINGS))
        if c in data.mappings and c not in data.ignorables:
            entry = "".join(map(chr, data.mappings[c])).encode()
            entry = bytes([len(entry) | FOR_COMPATIBILITY * (c in data.for_compatibility)]) + entry
            if entry not in pool:
                pool += entry
            value = FIRST_DECOMPOSITION + pool.index(entry)
        longest = LONGEST_NONINITIAL if data.is_noninitial(c) else LONGEST_DECOMPOSITION
        if value >= NONINITIAL or len(data.decomposed(c)) > longest:
            sys.exit(f"U+{c:04X} does not fit the table")
        values.append(value | NONINITIAL * data.is_noninitial(c))
    if {c for c in data.ignorables if c >= len(values)} != set(LAST_IGNORABLES):
        sys.exit("the last ignorables have changed")
    return values, pool


def spellings(name: str, table: dict[int, list[int]]) -> str:
    if any(len(codes) > 2 or max(codes) >= 0x80 for codes in table.values()):
        sys.exit(f"{name} no longer holds only one or two ASCII characters")
    items = [f"{{{c:#x}, {{{', '.join(map(str, codes))}}}}}" for c, codes in sorted(table.items())]
    return array(f"hay_spelling {name}[]", items + ["{0, {0}}"])


def normal_table(version: str, data: NormalData) -> str:
    values, pool = normal_properties(data)
    index, blocks = two_stages(values, NORMAL_BLOCK, 1 << 16)
    return source(version, "normal.h", [
        f"const uint32_t hay_normal_end = {len(index) * NORMAL_BLOCK:#x};\n",
        array("uint16_t hay_normal_index[]", [str(i) for i in index]),
        array("uint16_t hay_normal_blocks[]", [str(i) for i in blocks]),
        array("uint8_t hay_decompositions[]", [str(byte) for byte in pool]),
        f"const size_t hay_composition_count = {len(data.compositions)};\n",
        array("uint64_t hay_compositions[]",
              [f"{a << 42 | b << 21 | c:#x}" for a, b, c in data.compositions]),
        array("uint16_t hay_white_space[]", [f"{c:#x}" for c in data.white_space + [0]]),
        spellings("hay_full_foldings",
                  {c: codes for c, codes in data.full_folding.items() if c not in data.mappings}),
        spellings("hay_respellings", {ord(c): list(map(ord, s)) for c, s in RESPELLINGS.items()}),
    ])


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    data, output = Path(sys.argv[1]), Path(sys.argv[2])
    version = (data / "version").read_text().strip()
    folds = {row[0]: row[1] for row in read_rows(data / "case_folding")}
    words = {row[0] for row in read_rows(data / "word_chars")}
    unspaced = {row[0] for row in read_rows(data / "unspaced_chars")}
    (output / "fold_table.c").write_text(fold_table(version, folds))
    (output / "word_table.c").write_text(word_table(version, words, unspaced))
    (output / "normal_table.c").write_text(normal_table(version, NormalData(data)))


if __name__ == "__main__":
    main()
