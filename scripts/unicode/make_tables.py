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

# These marks end an emoji. A mark goes with its base (UTS #18, RL1.4), which is no word character.
EMOJI_ENDINGS = {0xFE0E, 0xFE0F, 0x20E3}


def read_rows(path: Path) -> list[list[int]]:
    return [[int(field, 16) for field in line.split()] for line in path.read_text().splitlines()]


def two_stages(values: list[int], size: int) -> tuple[list[int], list[int]]:
    """Returns the index, and the distinct blocks end to end. Block 0 is all zeros."""
    numbers = {(0,) * size: 0}
    padded = values + [0] * (-len(values) % size)
    index = [
        numbers.setdefault(tuple(padded[at:at + size]), len(numbers))
        for at in range(0, len(padded), size)
    ]
    if len(numbers) > 256:
        sys.exit("too many distinct blocks for an index of bytes")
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


if __name__ == "__main__":
    main()
