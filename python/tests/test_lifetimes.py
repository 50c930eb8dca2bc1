"""What keeps what alive, leaks, and threads."""

import contextlib
import ctypes
import gc
import mmap
import multiprocessing
import pickle
import random
import subprocess
import sys
import tempfile
import threading
import weakref
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pyarrow as pa
import pytest
from oracle import MODES

from hayrake import Replacer, Searcher, Term


def test_an_iterator_is_lazy():
    text = bytearray(4 << 20)
    text[0] = 1
    matches = Searcher(b"\1").find_iter(text)
    assert next(matches).start == 0
    text[-1] = 1
    assert [match.end for match in matches] == [len(text)]


def test_an_iterator_keeps_its_text_and_its_searcher():
    repeats = 1000  # with a literal, Python would keep the text as a constant
    matches = Searcher("ж" * 2).find_iter("-жж" * repeats)
    gc.collect()
    assert [match.start for match in matches] == list(range(1, 3000, 3))
    assert next(matches, None) is None


def test_a_buffer_keeps_its_size_until_the_iterator_ends():
    text, mapped = bytearray(b"aa"), mmap.mmap(-1, 9)
    over_text, over_mapped = map(Searcher(b"a").find_iter, (text, mapped))
    for change in (text.clear, mapped.close):
        with pytest.raises(BufferError):
            change()
    assert len(list(over_text)) == 2
    del over_mapped
    text.clear()
    mapped.close()


def test_a_cycle_through_an_iterator_is_collected():
    class Text(bytearray):
        pass

    text = Text(b"aa")
    text.matches = Searcher(b"a").find_iter(text)
    cycle = [Searcher(b"a").find_iter(memoryview(bytearray(b"aa")))]
    cycle.append(cycle)
    reference = weakref.ref(text)
    del text, cycle
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("whole_words", (False, True))
def test_a_text_that_changes_gives_matches_within_it(mode, whole_words):
    rng = random.Random(1)
    texts = [bytes(rng.choices(b"aaaaab ", k=40_000)) for _ in range(3)] + [b"a" * 40_000]
    for needles in ([b"aab"], [b"a" * 99], [b"a", b"a a", b"a" * 200 + b"b", b"b aa"]):
        text = bytearray(texts[0])
        searcher = Searcher(needles, mode=mode, ignore_case=True, whole_words=whole_words)
        for count, match in enumerate(searcher.find_iter(text)):
            assert 0 <= match.start <= match.end <= len(text) and match.needle < len(needles)
            if count % 37 == 0:
                text[:] = rng.choice(texts)


@pytest.mark.parametrize("needles", ([b"aab"], [b"a" * 40 + b"b"], [b"ab", b"aab", b"b a"]))
@pytest.mark.parametrize("whole_words", (False, True))
def test_a_mapping_that_another_process_writes(needles, whole_words):
    searcher = Searcher(needles, whole_words=whole_words)
    texts = [(needles[0] + b" " * gap) * 4096 for gap in (0, 1, 2)]
    with tempfile.TemporaryFile() as file:
        file.truncate(8192)
        writes = """if True:
            import itertools, mmap, sys
            mapped = mmap.mmap(0, 0)
            print("ready")
            for text in itertools.cycle(eval(sys.argv[1])):
                mapped[:] = text"""
        command = [sys.executable, "-uc", writes, repr([text[:8192] for text in texts])]
        with mmap.mmap(file.fileno(), 0) as text, \
                subprocess.Popen(command, stdin=file, stdout=subprocess.PIPE) as writer:
            try:
                writer.stdout.readline()
                for _ in range(2000):
                    assert len(searcher.replace(text, b"")) <= len(text)
                    last = searcher.rfind(text)
                    assert not last or last.start <= last.end <= len(text)
            finally:
                writer.kill()


def use_everything(text, column):
    searcher = Searcher(["ж", Term("ab", at_start=True)], ignore_case=True)
    replacer = Replacer({"Ж": text[:9], Term("a"): ""}, whole_words=True, word_chars="-")
    for method in (searcher.find, searcher.rfind, searcher.find_all, searcher.find_iter,
                   searcher.count, searcher.contains, searcher.which, Searcher("ж").find,
                   searcher.stream().feed, replacer.replace, replacer.stream().feed):
        method(text + "\ud800")
        method(text)
        with contextlib.suppress(TypeError):
            method(b"")
    list(searcher.find_iter(text))
    searcher.replace(text, [text, "\ud800"])
    searcher.contains_arrow(column).__arrow_c_array__()
    searcher.replace(text, {"ж": "", "ab": "\ud800"})
    searcher.replace("ab", str)
    for method in (searcher.contains_rows, searcher.count_rows, searcher.find_all_rows,
                   replacer.replace_rows):
        method([text, None])
        method(pa.chunked_array([column]))
        with pytest.raises(TypeError):
            method([text, b""])
    pickle.loads(pickle.dumps([searcher, replacer]))
    for call, *arguments in ((Searcher, [text, ""]), (Searcher, [text, b"a"]), (Searcher, 1),
                             (Searcher, [text, "\ud800"]), (searcher.contains_arrow, text),
                             (searcher.replace, text, ["\ud800", 1]),
                             (Replacer, {text: b""}), (Replacer, {text: "\ud800"}),
                             (Searcher, [text, Term(text, max_end=1)]),
                             (searcher.replace, text, len), (searcher.replace, text, [text])):
        with pytest.raises((TypeError, ValueError)):
            call(*arguments)


def growth_per_stretch(rounds):
    """How far each measure of memory moves in each of three stretches of so many rounds."""
    class HeapInfo(ctypes.Structure):
        _fields_ = [("fields", ctypes.c_size_t * 10)]

    def usage():
        gc.collect()
        heap = mallinfo().fields[7]  # the bytes in use
        return [sys.getallocatedblocks(), heap // 16, *map(sys.getrefcount, shared)]

    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = HeapInfo
    text, column = "abЖ " * 100, pa.array(["ab", None])
    shared = (text, column, Searcher, type(Searcher("a").find("a")), None, True, False)
    stretches = []
    for _ in range(3):
        before = usage()
        for _ in range(rounds):
            use_everything(text, column)
        stretches.append([now - then for now, then in zip(usage(), before)])
    return list(zip(*stretches))


def test_nothing_leaks():
    """A leak shows in every stretch, but the growth of one of Python's caches only in one. The
    measures are those of a whole process, so other tests must not have run in it."""
    rounds = 2000
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        growths = pool.submit(growth_per_stretch, rounds).result()
    assert [growth for growth in growths if min(map(abs, growth)) >= rounds / 2] == []


def test_threads_share_a_searcher():
    searcher = Searcher(["ЖУК", "ab"], ignore_case=True)
    texts = ["жук - AB " * count for count in range(5000, 5016)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(searcher.find_all, texts)) == list(map(searcher.find_all, texts))


@pytest.mark.parametrize("work", [
    lambda s, text: s.find(text), lambda s, text: s.rfind(text), lambda s, text: s.count(text),
    lambda s, text: s.find_all(text), lambda s, text: s.contains(text),
    lambda s, text: next(s.find_iter(text), None), lambda s, text: s.replace(text, b""),
    lambda s, text: Searcher([text[:100_000], b"b"]), lambda s, text: s.which(text),
    lambda s, text: s.stream().feed(text), lambda s, text: s.count_rows([text]),
])
def test_long_work_releases_the_gil(work):
    """With switching all but off, the other thread can run only if the call lets it."""
    searcher, text = Searcher([b"ab", b"ba"]), b"a" * (8 << 20)
    gate, ran = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: ran.append(gate.acquire()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        for _ in range(5000):
            work(searcher, text)
            if ran:
                break
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.parametrize("work", [
    "s.find(text)", "s.rfind(text)", "s.count(text)", "s.find_all(text)", "s.which(text)",
    "next(s.find_iter(text))", "s.replace(text, b'')", "s.stream().feed(text)",
    "s.contains_rows(rows)", "s.find_all_rows(rows)", "s.count_rows([bytes(2**20)] * 2**20)",
    "Searcher([bytes(n) for n in range(1, 9999)], mode='overlapping').count(bytes(2**20))",
    "Searcher([Term(b'A' * n, match_case=True) for n in range(1, 300)], ignore_case=True)"
    ".count(b'a' * 2**26)",
])
def test_a_signal_ends_a_long_search(work):
    """Each would take many minutes. The pages of a mapping that is never written take no memory."""
    program = f"""if True:
        import mmap, signal, pyarrow as pa
        from hayrake import Searcher, Term
        s = Searcher([bytes(9) + b"1", b"1" + bytes(9)])
        text = mmap.mmap(-1, 2**40, mmap.MAP_PRIVATE, mmap.PROT_READ)
        offsets = pa.array(range(0, 2**40, 2**22), pa.int64()).buffers()[1]
        rows = pa.Array.from_buffers(pa.large_binary(), 2**18 - 1,
                                     [None, offsets, pa.py_buffer(text)])
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            {work}
        except KeyboardInterrupt:
            print("interrupted")"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=30)
    assert (done.stdout, done.stderr) == (b"interrupted\n", b"")
