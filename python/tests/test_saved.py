"""save and load. The files in samples/ are never rewritten: every release must load them."""

import gc
import os
import pickle
import resource
import signal
import struct
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from oracle import MODES, random_case

import hayrake
from hayrake import Replacer, Searcher, Term

ROOT = Path(__file__).parents[2]
both_ways = pytest.mark.parametrize("trusted", (False, True))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fields(s):
    return s.needles, s.mode, s.ignore_case, s.whole_words, s.word_chars, s.non_word_chars


@both_ways
@pytest.mark.parametrize("kind", (str, bytes))
def test_a_loaded_searcher_is_the_same(trusted, kind):
    for seed in range(48):
        needles, text = random_case(seed, kind)
        needles[0] = Term(needles[0], at_end=seed % 2) if seed % 5 == 0 else needles[0]
        words = (False, True, "ascii", "unsplit")[seed // 3 % 4]
        searcher = Searcher(needles, mode=MODES[seed % 3], ignore_case=seed & 4, whole_words=words,
                            word_chars="-" * (bool(words) and seed % 2))
        searcher.save("a")
        hayrake.load(b"a", trusted=trusted).save(Path("b"))
        loaded = hayrake.load("b", trusted=trusted)
        assert (loaded.in_place, searcher.in_place) == (trusted, False)
        assert loaded.find_all(text) == searcher.find_all(text)
        assert loaded.rfind(text) == searcher.rfind(text)
        assert fields(loaded) == fields(searcher) == fields(pickle.loads(pickle.dumps(loaded)))


@both_ways
def test_a_replacer_and_an_empty_searcher(trusted):
    for table, text in (({"ж": "", "ab": "Ж\n"}, "жabЖ"), ({b"\xff": b"\0"}, b"a\xff"), ({}, "a")):
        Replacer(table).save("a")
        loaded = hayrake.load("a", trusted=trusted)
        assert loaded.replace(text) == Replacer(table).replace(text)
        assert dict(zip(loaded.searcher.needles, loaded.replacements)) == table


def test_needles_are_made_only_when_asked():
    Searcher(map("<{}>".format, range(50_000))).save("a")
    before = sys.getallocatedblocks()
    loaded = hayrake.load("a", trusted=True)
    assert loaded.which("<7> <49999>") == [7, 49999] and "50000 needles" in repr(loaded)
    assert loaded.rfind("<1>" + " " * 2**21) == (0, 3, 1)
    assert sys.getallocatedblocks() - before < 1000
    assert loaded.replace("<7>", {"<7>": "seven"}) == "seven" and loaded.needles[7] == "<7>"


@both_ways
def test_format_1_loads(trusted):
    samples = Path(__file__).parent / "samples"
    searcher = hayrake.load(samples / "searcher-1.hay", trusted=trusted)
    assert fields(searcher) == (("жук", Term("US", match_case=True), Term("known")),
                                "leftmost-longest", True, True, "-", "_")
    assert searcher.find_all("ЖУК us US_ well-known") == [(0, 3, 0), (7, 9, 1)]
    assert hayrake.load(samples / "replacer-1.hay", trusted).replace(b"A AB") == b"\xff "


def test_a_file_from_c_takes_bytes():
    searcher = hayrake.load(ROOT / "tests/saved/format-1/terms.hay")
    assert searcher.needles[2] == Term.from_hex("48 8B ?? 4?")
    searcher.save("a")
    assert hayrake.load("a").which(b"MZ.org") == [0, 3]
    assert pickle.loads(pickle.dumps(searcher)).which(b"MZ.org") == [0, 3]
    with pytest.raises(TypeError, match="must be bytes-like"):  # a mask could split a character
        searcher.find("MZ")


@pytest.mark.parametrize("trusted", (False, True))
def test_a_foreign_list_of_utf8_takes_str_too(trusted):
    loaded = hayrake.load(ROOT / "tests/saved/format-1/words.hay", trusted)
    for searcher in (loaded, pickle.loads(pickle.dumps(loaded))):
        assert searcher.find_all("ЖУК re-new new_") == [(0, 3, 2), (11, 14, 0)]
        assert searcher.find("ЖУК".encode()) == (0, 6, 2)
        assert searcher.find_all_rows(["é ЖУК"]) == [(0, 2, 5, 2)]
        assert searcher.extract_rows(["ЖУК"]) == [["жук"]]
        assert searcher.replace("ЖУК", {"жук": "bug"}) == "bug"
        assert searcher.replace_rows(["ЖУК"], {"new": "", "new york": "", "жук": "bug"}) == ["bug"]
        with pytest.raises(TypeError, match="must be bytes-like"):
            searcher.replace_rows(["ЖУК"], b"\xff")


@pytest.mark.parametrize("trusted", (False, True))
def test_the_commands_table_is_a_replacer(trusted):
    loaded = hayrake.load(ROOT / "tests/cli/samples/table-1.hay", trusted)
    loaded.save("a")
    for replacer in (loaded, pickle.loads(pickle.dumps(loaded)), hayrake.load("a")):
        assert replacer.replace("zoë") == "Z" and replacer.replace("zoë".encode()) == b"Z"
        assert replacer.replace_rows(["zoë"]) == ["Z"]


def test_a_trusted_load_keeps_no_descriptor():
    Searcher(["a", "bc"]).save("a")
    gc.collect()  # or else it might close a file of an earlier test in between
    before = len(os.listdir("/proc/self/fd"))
    searchers = [hayrake.load("a", trusted=True) for _ in range(20)]
    assert len(os.listdir("/proc/self/fd")) == before
    assert all(searcher.in_place and searcher.count("abc") == 2 for searcher in searchers)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root may give a file away")
def test_saving_keeps_the_owner():
    Path("a").touch(0o640)
    os.chown("a", 1234, 4321)
    Searcher("a").save("a")
    facts = os.stat("a")
    assert (facts.st_uid, facts.st_gid, facts.st_mode & 0o777) == (1234, 4321, 0o640)


def test_saving_syncs_the_folder_after_the_rename(monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(
        (os.path.samestat(os.fstat(descriptor), os.stat(".")), os.path.exists("a"))))
    Searcher("a").save("a")
    assert synced == [(False, False), (True, True)]


def with_checksum(data):
    """The data with its checksum made right, as docs/format.md defines that."""
    def step(state, word):
        total = (state + (word + 1) * 0x9E3779B97F4A7C15) % 2**64
        return (total << 31 | total >> 33) * 0xD1342543DE82EF95 % 2**64

    lanes, value = [0] * 8, 0
    for stripe in struct.iter_unpack("<8Q", data[:-8]):
        lanes = list(map(step, lanes, stripe))
    for lane in lanes:
        value = step(value, lane)
    return data[:-8] + struct.pack("<Q", value)


@both_ways
@pytest.mark.parametrize("change, message", [
    (lambda data: b"", "truncated"),
    (lambda data: data[:-1], "truncated"),
    (lambda data: b"one\ntwo\n", "not a saved searcher"),
    (lambda data: data[:8] + b"\3" + data[9:], "too new"),
    (lambda data: data[:-20] + b"\1" + data[-19:], "damaged"),
    (lambda data: with_checksum(data.replace(b'"str"', b'"rts"')), "damaged"),
    (lambda data: with_checksum(data.replace(b'{"str"', b'["str"')), "damaged"),
    (lambda data: with_checksum(data.replace(b"}\n\x10", b"}\n\x7f")), "damaged"),
])
def test_a_bad_file_is_named(trusted, change, message):
    Replacer({"a": "é"}).save("a")
    data = Path("a").read_bytes()
    assert with_checksum(data) == data
    Path("a").write_bytes(change(data))
    with pytest.raises(ValueError, match=f"cannot load 'a': .*{message}"):
        hayrake.load("a", trusted=trusted)


def test_a_replacement_that_is_not_utf8_is_refused():
    Replacer({"a": "é"}).save("a")
    data = Path("a").read_bytes().replace("é".encode(), b"\xff\xff", 1)
    Path("a").write_bytes(with_checksum(data))
    with pytest.raises(ValueError, match="damaged"):
        hayrake.load("a")


def test_a_str_replacer_with_a_mask_is_refused():
    """This mask matches half of "é", so the result would not be UTF-8."""
    Replacer({Term(b"C", mask=b"\x7f"): b""}).save("a")
    data = Path("a").read_bytes().replace(b'"str": false', b'"str":  true')
    Path("a").write_bytes(with_checksum(data))
    with pytest.raises(ValueError, match="damaged"):
        hayrake.load("a")


def test_other_kinds_of_file():
    with pytest.raises(ValueError, match="not a saved searcher"):
        hayrake.load("/dev/zero")
    for path in ("missing/a", "."):
        for call in (Searcher("a").save, hayrake.load):
            with pytest.raises(OSError) as caught:
                call(path)
            assert caught.value.filename == path
    os.mkfifo("pipe")
    with pytest.raises(OSError, match="not a regular file"):
        Searcher("a").save("pipe")
    Searcher("a").save("a")
    threading.Thread(target=Path("pipe").write_bytes, args=[Path("a").read_bytes()]).start()
    assert hayrake.load("pipe", trusted=True).contains("a")


def test_a_save_keeps_links_modes_and_those_who_have_the_old_file():
    Searcher("old").save("a")
    os.chmod("a", 0o600)
    os.symlink("a", "link")
    old = hayrake.load("a", trusted=True)
    Searcher("new").save("link")
    assert old.contains("old") and old.needles == ("old",)
    assert hayrake.load("a").needles == ("new",) and os.stat("a").st_mode & 0o777 == 0o600
    assert sorted(os.listdir()) == ["a", "link"]


@pytest.mark.parametrize("action, status", [("SIG_IGN", 1), ("SIG_DFL", -signal.SIGXFSZ)])
def test_the_old_file_is_whole_after_a_full_disk_or_a_kill(action, status):
    Searcher("old").save("a")
    program = (f"import hayrake, signal; signal.signal(signal.SIGXFSZ, signal.{action})\n"
               "hayrake.Searcher(map(str, range(10**5))).save('a')")
    done = subprocess.run(
        [sys.executable, "-Bc", program], capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
    assert done.returncode == status and hayrake.load("a").needles == ("old",)
    if status == 1:
        assert b"File too large: 'a'" in done.stderr and os.listdir() == ["a"]
