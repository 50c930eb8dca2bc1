"""Seeded random cases, against brute force and against re."""

import random
import re

import pytest
from oracle import MODES, chunks, matches, occurrences, preference, random_case

from hayrake import Replacer, Searcher

CASES = 150
either_kind = pytest.mark.parametrize("kind", (str, bytes))
any_case = pytest.mark.parametrize("ignore_case", (False, True))
any_words = pytest.mark.parametrize("whole_words", (False, True))


@either_kind
@any_case
@any_words
@pytest.mark.parametrize("mode", MODES)
def test_every_method_agrees_with_brute_force(kind, mode, ignore_case, whole_words):
    total = 0
    for seed in range(CASES):
        needles, text = random_case(seed, kind)
        searcher = Searcher(needles, mode=mode, ignore_case=ignore_case, whole_words=whole_words)
        found = occurrences(needles, text, ignore_case, whole_words)
        right = matches(found, mode)
        last = min(found, key=lambda m: (-m[0], preference(mode)(m)), default=None)
        assert searcher.find_all(text) == right, seed
        assert list(searcher.find_iter(text)) == right, seed
        assert searcher.find(text) == (right[0] if right else None), seed
        assert searcher.rfind(text) == last, seed
        assert searcher.count(text) == len(right), seed
        assert searcher.contains(text) is bool(right), seed
        assert searcher.which(text) == sorted({match[2] for match in right}), seed
        stream = searcher.stream()
        for _ in range(2):
            assert sum(map(stream.feed, chunks(text, seed)), []) + stream.finish() == right, seed
        total += len(right)
    assert total > CASES


@either_kind
@any_case
@any_words
def test_matches_and_replacements_agree_with_re(kind, ignore_case, whole_words):
    def spelt(ascii_text):
        return ascii_text if kind is str else ascii_text.encode()

    for seed in range(CASES):
        needles, text = random_case(seed, kind)
        pattern = spelt("|").join(spelt("(%s)") % re.escape(needle) for needle in needles)
        pattern = spelt(r"(?<!\w)(?:%s)(?!\w)" if whole_words else "%s") % pattern
        regex = re.compile(pattern, re.IGNORECASE if ignore_case else 0)
        searcher = Searcher(needles, ignore_case=ignore_case, whole_words=whole_words)
        right = [(*m.span(), m.lastindex - 1) for m in regex.finditer(text)]
        assert searcher.find_all(text) == right, seed
        each = [needle * (index % 4) * 9 for index, needle in enumerate(needles)]
        assert searcher.replace(text, each) == regex.sub(lambda m: each[m.lastindex - 1], text)
        assert searcher.replace(text, lambda m: text[m.start:m.end] * 2) == regex.sub(
            lambda m: m[0] * 2, text)
        assert searcher.replace(text, {n: n[:1] for n in needles}) == searcher.replace(
            text, [n[:1] for n in needles])
        replacer = Replacer(zip(needles, each), mode="leftmost-first", ignore_case=ignore_case,
                            whole_words=whole_words)
        stream = replacer.stream()
        parts = [*map(stream.feed, chunks(text, seed)), stream.finish()]
        assert kind().join(parts) == replacer.replace(text) == searcher.replace(text, each), seed
        assert searcher.replace(text, spelt("*")) == regex.sub(spelt("*"), text), seed


@pytest.mark.parametrize("alphabet", ("abc", "abé", "aж日", "a😀\udfff"))
def test_long_texts_agree_with_the_methods_of_str(alphabet):
    """These are searched without the GIL, and their offsets are converted in long strides."""
    rng = random.Random(1)
    text = "".join(rng.choices(alphabet, k=100_000))
    for length in range(1, 18):
        needle = "".join(rng.choices(alphabet[:2], k=length))
        searcher = Searcher(needle)
        right = [(*m.span(), 0) for m in re.finditer(needle, text)]
        assert searcher.find_all(text) == list(searcher.find_iter(text)) == right
        assert searcher.count(text) == text.count(needle)
        assert (searcher.find(text) or [-1])[0] == text.find(needle)
        assert (searcher.rfind(text) or [-1])[0] == text.rfind(needle)
        assert searcher.replace(text, "<\ud800>") == text.replace(needle, "<\ud800>")


@pytest.mark.parametrize("alphabet", ("\u0101\u0100\1\0", "\U00010001\U00010100\u0100\1"))
@pytest.mark.parametrize("mode", MODES)
def test_no_match_starts_within_a_wide_character(alphabet, mode):
    """The bytes of these characters, shifted by one, spell others of them."""
    rng = random.Random(1)
    for _ in range(500):
        text, needle = ("".join(rng.choices(alphabet, k=rng.randint(1, k))) for k in (60, 3))
        found = occurrences([needle], text)
        searcher, right = Searcher(needle, mode=mode), matches(found, mode)
        assert (searcher.find_all(text), searcher.count(text)) == (right, len(right))
        assert (searcher.find(text), searcher.rfind(text)) == (min(found, default=None),
                                                               max(found, default=None))


@any_words
def test_a_text_of_several_pieces(whole_words):
    """The word lies at and around each border between two pieces, from either end."""
    searcher = Searcher([b"word", b"or"], whole_words=whole_words)
    size = 5 << 19
    for at in [*range(2**20 - 6, 2**20 + 2), *range(size - 2**20 - 64, size - 2**20 - 10), 0]:
        for around in (b" %s ", b"s%s ", b" %ss"):
            text = bytearray(size)
            text[at:at + 6] = around % b"word"
            counts = not whole_words or around == b" %s "
            right = [(at + 1, at + 5, 0)] if counts else []
            assert searcher.find_all(text) == list(searcher.find_iter(text)) == right
            assert searcher.rfind(text) == (
                None if not counts else right[0] if whole_words else (at + 2, at + 4, 1))
