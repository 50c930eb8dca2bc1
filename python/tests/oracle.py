"""Searches by brute force, and random cases for it."""

import random
import re

MODES = ("leftmost-first", "leftmost-longest", "overlapping")

# Letters of one to four bytes. In each group, Unicode's simple folding makes them equal.
GROUPS = ["aA", "bB", "kK\u212a", "sS\u017f", "σςΣ", "ßẞ", "ⱥȺ", "жЖ", "\U00010428\U00010400"]
FOLDED = {letter: group[0] for group in GROUPS for letter in group}
OTHERS = " _-\0日😀"


def fold(text):
    return "".join(FOLDED.get(c, c) for c in text) if isinstance(text, str) else text.lower()


def is_word(text, at):
    word = r"\w" if isinstance(text, str) else rb"\w"
    return at >= 0 and bool(re.match(word, text[at:at + 1]))


def occurrences(needles, text, ignore_case=False, whole_words=False):
    if ignore_case:
        needles, text = [fold(needle) for needle in needles], fold(text)
    return [
        (start, start + len(needle), index)
        for index, needle in enumerate(needles)
        for start in range(len(text))
        if text.startswith(needle, start)
        and not (whole_words and (is_word(text, start - 1) or is_word(text, start + len(needle))))
    ]


def preference(mode):
    """The key by which the winner among the occurrences at one start is the least."""
    return lambda m: (-m[1] if mode == "leftmost-longest" else 0, m[2])


def matches(found, mode):
    if mode == "overlapping":
        return sorted(found, key=lambda m: (m[1], m[0], m[2]))
    chosen = []
    for match in sorted(found, key=lambda m: (m[0], preference(mode)(m))):
        if not chosen or match[0] >= chosen[-1][1]:
            chosen.append(match)
    return chosen


def random_case(seed, kind):
    """Needles and a text over a few characters, so that they match often."""
    rng = random.Random(seed)
    letters = "".join(rng.sample(GROUPS, 2)) if seed % 4 else "abAB"
    alphabet = letters + "".join(rng.sample(OTHERS if seed % 4 else OTHERS[:4], 2))
    needles = ["".join(rng.choices(alphabet, k=rng.randint(1, 4)))
               for _ in range(rng.choice((1, 1, 2, 5, 30)))]
    strays = "\udc80\ud800" if seed % 5 == 0 else ""
    text = "".join(rng.choices(alphabet + strays, k=rng.choice((0, 1, 9, 80, 900))))
    if kind is bytes:
        return [needle.encode() for needle in needles], text.encode("utf-8", "surrogatepass")
    return needles, text


def chunks(text, seed):
    """The text in pieces, of which some are empty."""
    rng = random.Random(seed)
    cuts = sorted(rng.choices(range(len(text) + 1), k=rng.choice((0, 2, len(text)))))
    return [text[begin:end] for begin, end in zip([0, *cuts], [*cuts, len(text)])]
