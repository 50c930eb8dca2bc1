"""The merged mode, allowed terms, a whole list's term flags, and what a stream has settled."""

import pickle
import random
from pathlib import Path

import pytest
from oracle import random_case

import hayrake
from hayrake import Replacer, Searcher, Term

SECRETS = Searcher(["pw-blue7", "7green"], mode="merged")
BLOCKED = Searcher(["ass", Term("classic", allow=True)], mode="leftmost-longest", ignore_case=True)
DOMAINS = Searcher(["ads.example"], at_end=True, whole_words=True, word_chars="-")
HOSTS = ["x.ads.example", "no-ads.example", "ads.example.org"]


def copies(searcher, folder):
    searcher.save(folder / "saved")
    return (searcher, pickle.loads(pickle.dumps(searcher)), hayrake.load(folder / "saved"),
            hayrake.load(folder / "saved", trusted=True))


def test_known_answers(tmp_path):
    assert Searcher(["tok", "tok-4411"], mode="merged").find_all("tok-4411") == [(0, 8, 1)]
    assert Searcher(["ab", "cd"], mode="merged").find_all("abcd") == [(0, 2, 0), (2, 4, 1)]
    assert Searcher("éé", mode="merged").find_all("-ééé") == [(1, 4, 0)]
    for secrets in copies(SECRETS, tmp_path):
        assert secrets.mode == "merged" and secrets.replace("k=pw-blue7green", "*") == "k=*"
    for blocked in copies(BLOCKED, tmp_path):
        assert blocked.needles[1].allow and blocked.replace("CLASSIC ass", "*") == "CLASSIC *"
        assert blocked.replace_rows(["classic", "ass"], {"ass": "*"}) == ["classic", "*"]
        assert blocked.contains_rows(["classic", "ass"]) == [False, True]
    for domains in copies(DOMAINS, tmp_path):
        assert (domains.at_start, domains.at_end, domains.needles) == (False, True,
                                                                       ("ads.example",))
        assert domains.contains_rows(HOSTS) == [True, False, False]
    assert Searcher("é", at_start=True).find_all("ééé") == [(0, 1, 0)]
    assert Replacer({"a": "b"}, at_start=True, at_end=True).replace_rows(["a", "aa"]) == ["b", "aa"]


def test_the_samples_of_pickle_3():
    secrets, blocked, domains, foreign = pickle.loads(
        (Path(__file__).parent / "samples/format-3-redaction.pickle").read_bytes())
    assert secrets.replace("k=pw-blue7green", "*") == "k=*"
    assert blocked.replace("CLASSIC ass", "*") == "CLASSIC *"
    assert domains.contains_rows(HOSTS) == [True, False, False]
    assert foreign.replace("zoë") == "Z"
    assert {each.__reduce__()[1][0] for each in (SECRETS, BLOCKED, DOMAINS)} == {3}


@pytest.mark.parametrize("mode", ("leftmost-first", "overlapping", "merged"))
def test_other_modes_refuse_an_allowed_term(mode):
    with pytest.raises(ValueError, match="term 1 is allowed, which needs mode='leftmost-longest'"):
        Searcher(BLOCKED.needles, mode=mode)


def test_rfind_in_a_long_text_knows_all_that_lies_before():
    assert Searcher("aa", mode="merged").rfind("b" + "a" * 3_000_000) == (1, 3_000_001, 0)
    assert BLOCKED.rfind("ass " + "classic " * 300_000) == (0, 3, 0)


@pytest.mark.parametrize("kind", (str, bytes))
def test_merged_matches_cover_every_occurrence_and_no_more(kind):
    for seed in range(60):
        needles, text = random_case(seed, kind)
        options = {"ignore_case": seed & 1, "whole_words": seed % 5 == 0}
        runs = []
        for start, end, _ in sorted(Searcher(needles, mode="overlapping",
                                             **options).find_all(text)):
            if runs and start < runs[-1][1]:
                runs[-1][1] = max(runs[-1][1], end)
            else:
                runs.append([start, end])
        merged = Searcher(needles, mode="merged", **options)
        assert [[m.start, m.end] for m in merged.find_all(text)] == runs, seed
        assert list(merged.find_iter(text)) == merged.find_all(text)


@pytest.mark.parametrize("kind", (str, bytes))
@pytest.mark.parametrize("mode", ("leftmost-longest", "overlapping", "merged"))
def test_no_match_starts_before_what_has_settled(kind, mode):
    for seed in range(40):
        needles, text = random_case(seed, kind)
        searcher, rng = Searcher(needles, mode=mode), random.Random(seed)
        stream, to_come, fed = searcher.stream(), searcher.find_all(text[:300]), 0
        while fed < len(text[:300]):
            chunk = text[:300][fed:fed + rng.randrange(4)]
            before, fed = stream.settled, fed + len(chunk)
            del to_come[:len(stream.feed(chunk))]
            assert before <= stream.settled <= min([fed, *(match.start for match in to_come)])
            assert mode == "merged" or fed - stream.settled <= max(map(len, needles))
        assert stream.finish() == to_come and stream.settled == 0


def test_settled_counts_characters():
    for stream in (Searcher("ééx").stream(), Replacer({"ééx": ""}).stream()):
        assert [(stream.feed(chunk), stream.settled)[1]
                for chunk in ("жé", "é", "é", "x", "ж")] == [
            1, 1, 2, 5, 6]


@pytest.mark.parametrize("mode", ("leftmost-longest", "overlapping", "merged"))
@pytest.mark.parametrize("letters", ("aé ", "aж \ud800", "é😀 "))
def test_a_long_str_gives_the_offsets_of_its_characters(mode, letters):
    """It is encoded in pieces for these methods, and whole for find_iter."""
    rng = random.Random(1)
    text = "-" * 40_000 + "".join(rng.choices(letters, k=50_000)) + letters[1] * 40_000
    needles = [letters[1] * 9, letters[:3] * 2, letters[1::-1] * 3]
    for options in ({}, {"ignore_case": True}, {"ignore_spacing": True}):
        searcher = Searcher(needles, mode=mode, **options)
        right = list(searcher.find_iter(text))
        assert len(right) > 20 and searcher.find_all(text) == right
        assert (searcher.find(text), searcher.count(text)) == (right[0], len(right))
        assert searcher.which(text) == [0, 1, 2]
