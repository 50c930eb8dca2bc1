"""Races the Python package against str, re, the data frame libraries and other packages for sets.

In each cell the engines must agree. They are then timed in turn, and the medians count. A ratio is
Hayrake's speed over that of the fastest rival.
"""

import argparse
import hashlib
import math
import os
import random
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import cache, partial
from importlib.metadata import version
from itertools import product
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

from ratios import Groups, print_summary

os.environ["POLARS_MAX_THREADS"] = "1"  # it reads this when it is imported

import ahocorasick  # noqa: E402
import ahocorasick_rs  # noqa: E402
import daachorse  # noqa: E402
import duckdb  # noqa: E402
import hyperscan  # noqa: E402
import polars as pl  # noqa: E402
import pyarrow as pa  # noqa: E402
import pyarrow.compute as pc  # noqa: E402

from hayrake import Replacer, Searcher, duckdb_extension, load  # noqa: E402

ROOT = Path(__file__).parents[1]
PEERS = ("ahocorasick-rs", "pyahocorasick", "daachorse", "hyperscan", "polars", "pyarrow", "duckdb")
LOOSE_TEXTS = ("english", "french", "vietnamese", "russian", "japanese", "korean")
Engines = dict[str, Callable[[], object]]  # Hayrake's is the first


@dataclass
class Cell:
    group: str
    name: str
    prepare: Callable[[], Engines]


@cache
def read(name: str) -> str:
    """For --check, the project's own docs stand in for a text that has not been fetched."""
    path = ROOT / "build/texts" / name
    if not path.exists():
        print(f"{name} has not been fetched, so a stand-in is used", file=sys.stderr)
        path = ROOT / "docs/algorithms.md"
    return path.read_text("utf-8", "ignore")


@cache
def text_of(name: str, size: int = 1 << 20) -> str:
    """`accents` and `emoji` are English that Python keeps in one and in four bytes a character."""
    if name in ("accents", "emoji"):
        return text_of("english", size).replace("ea", "é" if name == "accents" else "😀")
    whole = read(name).encode("ascii" if name in ("english", "logs") else "utf-8", "ignore")
    whole *= math.ceil(size / len(whole))
    return whole[(len(whole) - size) // 2:][:size].decode("utf-8", "ignore")


def as_kind(kind: str, text: str) -> Any:
    return text.encode() if kind == "bytes" else text


def cuts(text: str, length: int, count: int) -> list[str]:
    rng = random.Random(length)
    starts = (rng.randrange(len(text) - length) for _ in range(count))
    return [text[start:start + length] for start in starts]


def made_absent(needle: str, text: str) -> str:
    """Changes one character to another from the text, or failing that to a control character."""
    rng = random.Random(needle)
    for char in [*rng.choices(text, k=200), "\1"]:
        at = rng.randrange(len(needle))
        changed = needle[:at] + char + needle[at + 1:]
        if changed not in text:
            break
    return changed


def one_needle(name: str, kind: str, length: int, method: str) -> Engines:
    source = text_of(name)
    chosen = cuts(source, max(length // 2, 1) if name == "russian" else length, 8)
    needles = [as_kind(kind, made_absent(n, source) if method == "find" else n) for n in chosen]
    searchers, text = list(map(Searcher, needles)), as_kind(kind, source)

    if method == "count":
        return {"hayrake": lambda: [searcher.count(text) for searcher in searchers],
                "count": lambda: [text.count(needle) for needle in needles]}
    return {"hayrake": lambda: [(searcher.find(text) or [-1])[0] for searcher in searchers],
            "find": lambda: [text.find(needle) for needle in needles]}


def one_line(name: str, kind: str, length: int, present: bool) -> Engines:
    source = text_of(name)
    needle = made_absent(cuts(source, length, 1)[0], source)
    rng = random.Random(1)
    lines = []
    for line in cuts(source, 80, 5000):
        at = rng.randrange(80 - length)
        lines.append(as_kind(kind, line[:at] + needle + line[at + length:] if present else line))
    searcher, wanted = Searcher(as_kind(kind, needle)), as_kind(kind, needle)

    def ours() -> int:
        found = 0
        for line in lines:
            found += searcher.find(line) is not None
        return found

    def built_in() -> int:
        found = 0
        for line in lines:
            found += line.find(wanted) != -1
        return found

    return {"hayrake": ours, "find": built_in}


@cache
def words_for(name: str, count: int) -> list[str]:
    source = read("russian" if name == "russian" else "dictionary")
    words = sorted(set(re.findall(r"\w{4,}", source)))
    return random.Random(count).sample(words, min(count, len(words)))


def by_hyperscan(needles: list[str]) -> Callable[[str], int]:
    """Hyperscan takes only bytes, so encoding the text is part of its timed work."""
    database = hyperscan.Database()
    database.compile([needle.encode() for needle in needles], literal=True)

    def count(text: str) -> int:
        found: list[object] = []
        database.scan(text.encode(), lambda *match: found.append(match))
        return len(found)

    return count


def many_needles(name: str, count: int, by_line: bool) -> Engines:
    """Every occurrence is listed."""
    needles = words_for(name, count)
    texts = text_of(name).splitlines() if by_line else [text_of(name)]
    find_all = Searcher(needles, mode="overlapping").find_all
    automaton = ahocorasick.Automaton()
    for index, needle in enumerate(needles):
        automaton.add_word(needle, index)
    automaton.make_automaton()
    in_rust = ahocorasick_rs.AhoCorasick(
        needles, implementation=ahocorasick_rs.Implementation.DFA).find_matches_as_indexes
    double_array = daachorse.CharwiseDoubleArrayAhoCorasick(needles).find_overlapping
    scan = by_hyperscan(needles)
    return {
        "hayrake": lambda: sum([len(find_all(part)) for part in texts]),
        "pyahocorasick": lambda: sum([len(list(automaton.iter(part))) for part in texts]),
        "ahocorasick-rs": lambda: sum([len(in_rust(part, True)) for part in texts]),
        "daachorse": lambda: sum([len(double_array(part)) for part in texts]),
        "hyperscan": lambda: sum([scan(part) for part in texts])}


def replace_words(name: str, count: int) -> Engines:
    table = {word: word.upper() for word in words_for(name, count)}
    lines = text_of(name).splitlines()
    replace, substitute = Replacer(table, whole_words=True).replace, re.compile(r"\w+").sub

    def look_up(match: re.Match[str]) -> str:
        word = match[0]
        return table.get(word, word)

    return {"hayrake": lambda: [replace(line) for line in lines],
            "re.sub": lambda: [substitute(look_up, line) for line in lines]}


def one_needle_on_rows(series: Any, needle: str, method: str) -> Engines:
    """pyarrow and DuckDB get the rows in their own forms. Neither can list matches."""
    array = series.to_arrow().cast(pa.string())
    database = duckdb.connect(config={"threads": 1})
    database.from_arrow(pa.table({"line": array})).create("lines")

    def query(expression: str) -> Any:
        return database.execute(f"select {expression} from lines", [needle]).fetchall()[0][0]

    if method == "contains":
        return {"polars, one": lambda: series.str.contains(needle, literal=True).sum(),
                "pyarrow": lambda: pc.match_substring(array, needle).true_count,
                "duckdb": lambda: query("count_if(contains(line, ?))")}
    if method == "replace":
        return {"polars, one": lambda: size_of(series.str.replace_all(needle, "<>", literal=True)),
                "pyarrow": lambda: pc.sum(pc.binary_length(
                    pc.replace_substring(array, needle, "<>"))).as_py(),
                "duckdb": lambda: query("sum(strlen(replace(line, ?, '<>')))")}
    return {}


def size_of(strings: Any) -> Any:
    return strings.str.len_bytes().sum()


def on_rows(name: str, count: int, method: str) -> Engines:
    """Polars compiles its needles in each call, so Hayrake does too."""
    series = pl.Series(text_of(name, 8 << 20).splitlines())
    common = {"english": "that", "logs": "user", "russian": "что"}
    needles = [common[name]] if count == 1 else words_for(name, count)
    listed, options = pl.lit(pl.Series(needles)).implode(), {"leftmost": True}
    ours, theirs = {
        "contains": (lambda: Searcher(needles).contains_rows(series).sum(),
                     lambda: series.str.contains_any(listed).sum()),
        "find": (lambda: Searcher(needles).find_all_rows(series).height,
                 lambda: series.str.find_many(listed, **options).list.len().sum()),
        "replace": (lambda: size_of(Replacer(dict.fromkeys(needles, "<>"), mode="leftmost-first")
                                    .replace_rows(series)),
                    lambda: size_of(series.str.replace_many(listed, ["<>"], **options))),
    }[method]
    return {"hayrake": ours, "polars": theirs,
            **(one_needle_on_rows(series, needles[0], method) if count == 1 else {})}


def in_a_lazy_query(name: str, count: int, method: str) -> Engines:
    """Polars compiles its needles in each query, so Hayrake does too. The commonest words of the
    text give dense matches, and words of the dictionary sparse ones."""
    frame = pl.DataFrame({"line": text_of(name, 8 << 20).splitlines()})
    needles = words_for(name, count)
    if method == "extract-dense":
        needles = [word for word, _ in Counter(text_of(name).split()).most_common(count)]
    line, listed = pl.col("line"), pl.lit(pl.Series(needles)).implode()

    def query(expression: Any) -> Any:
        return frame.lazy().select(expression.sum()).collect().item()

    ours, theirs = {
        "contains": (lambda: query(Searcher(needles).contains_rows(line)),
                     lambda: query(line.str.contains_any(listed))),
        "replace": (lambda: query(Searcher(needles).replace_rows(line, "<>").str.len_bytes()),
                    lambda: query(line.str.replace_many(listed, ["<>"], leftmost=True)
                                  .str.len_bytes())),
        "extract": (lambda: query(Searcher(needles).extract_rows(line).list.len()),
                    lambda: query(line.str.extract_many(listed, leftmost=True).list.len())),
    }[method.partition("-")[0]]
    return {"hayrake": ours, "polars": theirs}


@cache
def parquet_of(name: str, size: int) -> str:
    """Each line gets a number, or Parquet's dictionary would hold the repeated ones only once."""
    path = ROOT / "build" / f"{name}-{size}.parquet"
    lines = text_of(name, size).splitlines()
    pl.DataFrame({"line": [f"{i} {line}" for i, line in enumerate(lines)]}).write_parquet(
        path, compression="snappy", row_group_size=20_000)
    return str(path)


def in_duckdb(name: str, count: int, on_two: bool) -> Engines:
    """The times include the reading of the file. With `on_two`, the rival is one thread."""
    words, path = words_for(name, count), parquet_of(name, (32 if on_two else 4) << 20)

    def counter(threads: int, test: str, argument: object) -> Callable[[], object]:
        db = duckdb.connect(config={"allow_unsigned_extensions": "true", "threads": threads})
        db.load_extension(duckdb_extension())
        db.execute("SET VARIABLE sought = ?", [argument])
        query = (f"SELECT count(*) FROM read_parquet('{path}') "
                 f"WHERE {test}(line, getvariable('sought'))")
        return lambda: db.execute(query).fetchall()

    if on_two:
        return {"hayrake": counter(2, "hay_contains", words),
                "one thread": counter(1, "hay_contains", words)}
    return {"hayrake": counter(1, "hay_contains", words),
            "regexp_matches": counter(1, "regexp_matches", "|".join(words))}


def domains_in_hosts(count: int, blocked_share: float, building: bool) -> Engines:
    """The rival in the search tries each of a host's parent domains in a set. That in building is
    the same list without at_end."""
    rng, words = random.Random(1), [word.lower() for word in words_for("english", 100_000)]

    def any_domain() -> str:
        return f"{rng.choice(words)}{rng.choice(words)}.{rng.choice(('com', 'net', 'org', 'de'))}"

    domains = [any_domain() for _ in range(count)]
    compile_plain = partial(Searcher, domains, whole_words=True, word_chars="-")
    if building:
        return {"hayrake": lambda: len(compile_plain(at_end=True).needles),
                "plain list": lambda: len(compile_plain().needles)}
    hosts = [rng.choice(("", "www.", "cdn.eu."))
             + (rng.choice(domains) if rng.random() < blocked_share else any_domain())
             for _ in range(count * 5 // 2)]
    searcher, column, listed = compile_plain(at_end=True), pl.Series(hosts), set(domains)

    def is_blocked(host: str) -> bool:
        while host and host not in listed:
            host = host.partition(".")[2]
        return bool(host)

    return {"hayrake": lambda: searcher.contains_rows(column).sum(),
            "set": lambda: sum(map(is_blocked, hosts))}


def on_long_str(name: str, method: str) -> Engines:
    """What it costs that a str must be encoded."""
    text, needles = text_of(name, 16 << 20), words_for(name, 1000)
    data = text.encode()
    ours, theirs = (getattr(Searcher(as_kind(kind, n) for n in needles), method)
                    for kind in ("str", "bytes"))
    return {"hayrake": lambda: bool(ours(text)), "bytes": lambda: bool(theirs(data))}


def loosely_on_rows(name: str, count: int) -> Engines:
    """The rivals normalise the column first. They take out only the commonest accents, and fold no
    letter that lacks a decomposition, so the rows are those on which that gives the same answer."""
    accents, spaces = re.compile("[\u0300-\u036f]+"), re.compile(r"\s+")

    def by_python(row: str) -> str:
        bare = accents.sub("", unicodedata.normalize("NFKD", row))
        return spaces.sub(" ", unicodedata.normalize("NFC", bare).lower())

    def by_polars(rows: Any) -> Any:
        bare = rows.str.normalize("NFKD").str.replace_all(accents.pattern, "")
        return bare.str.normalize("NFC").str.to_lowercase().str.replace_all(spaces.pattern, " ")

    words = sorted(set(re.findall(r"\w{5,12}", read(name))))
    needles = random.Random(count).sample(words, min(count, len(words)))
    folded = list(map(by_python, needles))
    listed = pl.lit(pl.Series(folded)).implode()
    compile_ours = partial(Searcher, needles, ignore_case=True, ignore_accents=True,
                           ignore_spacing=True)
    series = pl.Series(text_of(name, 4 << 20).splitlines())
    series = series.filter(compile_ours().contains_rows(series)
                           == by_polars(series).str.contains_any(listed))

    def in_rust() -> int:
        find = ahocorasick_rs.AhoCorasick(folded).find_matches_as_indexes
        return sum([bool(find(by_python(row))) for row in series])

    return {"hayrake": lambda: compile_ours().contains_rows(series).sum(),
            "polars": lambda: by_polars(series).str.contains_any(listed).sum(),
            "ahocorasick-rs": in_rust}


def private_bytes() -> int:
    status = Path("/proc/self/status").read_text()
    return 1024 * int(re.findall(r"RssAnon:\s*(\d+)", status)[0])


def saved_searcher(count: int, with_rules: bool, loading: bool) -> Engines:
    rng, words = random.Random(1), words_for("english", 100_000)
    names = [f"{rng.choice(words)} {rng.choice(words)}".title() for _ in range(count)]
    text, path = text_of("english") + " ".join(["", *names[::1000]]), ROOT / "build/saved.hay"
    compile_anew = partial(Searcher, names, ignore_case=with_rules, whole_words=with_rules)
    compiled = compile_anew()
    path.parent.mkdir(exist_ok=True)
    compiled.save(path)
    if loading:
        return {"hayrake": lambda: load(path, trusted=True).count(names[0]),
                "compiling": lambda: compile_anew().count(names[0])}
    before = private_bytes()
    loaded = load(path, trusted=True)
    loaded.count(text)
    print(f"A file of {path.stat().st_size} bytes took {private_bytes() - before} private ones")
    return {"hayrake": lambda: loaded.count(text), "compiled": lambda: compiled.count(text)}


def search_on_two_threads(kind: str, count: int, method: str) -> Engines:
    words = sorted(set(re.findall(r"\w{7,}", read("dictionary"))))
    needles = random.Random(count).sample(words, min(count, len(words)))
    search = getattr(Searcher(as_kind(kind, needle) for needle in needles), method)
    texts = [as_kind(kind, text_of("english", 8 << 20))] * (128 if count == 1 else 8)
    return on_two_threads(search, texts)


def on_two_threads(work: Callable[[Any], object], texts: list[Any]) -> Engines:
    pool = ThreadPoolExecutor(2)
    return {"hayrake": lambda: list(pool.map(work, texts)),
            "one thread": lambda: list(map(work, texts))}


def hash_on_two_threads() -> Engines:
    """What a second thread gains on this machine, for work that surely shares nothing."""
    return on_two_threads(lambda data: hashlib.sha256(data).digest(), [bytes(8 << 20)] * 8)


def all_cells() -> Iterator[Cell]:
    kinds = [(name, kind) for name in ("english", "logs", "russian") for kind in ("bytes", "str")]
    for name, kind in [*kinds, ("chinese", "str"), ("accents", "str"), ("emoji", "str")]:
        group = "wide str" if kind == "str" and name not in ("english", "logs") else kind
        for length in (2, 4, 8, 16, 32, 60):
            for method in ("count", "find"):
                yield Cell(f"megabyte, {group}", f"megabyte/{name}/{kind}/{length}/{method}",
                           partial(one_needle, name, kind, length, method))
    for name, kind in kinds:
        for length in (3, 12):
            for present in (False, True):
                yield Cell("line", f"line/{name}/{kind}/{length}/{'all' if present else 'none'}",
                           partial(one_line, name, kind, length, present))
    for name in ("english", "logs", "russian"):
        for count in (10, 100, 1000, 10_000, 100_000):
            for shape in ("whole", "lines"):
                yield Cell(f"sets, {shape}", f"sets/{name}/{count}/{shape}",
                           partial(many_needles, name, count, shape == "lines"))
        for count in (30, 1000, 30_000):
            yield Cell("replacer", f"replacer/{name}/{count}", partial(replace_words, name, count))
        for count in (1, 10, 1000, 100_000):
            for method in ("contains", "find", "replace"):
                yield Cell("columns", f"columns/{name}/{count}/{method}",
                           partial(on_rows, name, count, method))
    for name, count, method in product(("english", "logs", "russian"), (10, 1000, 30_000),
                                       ("contains", "replace", "extract-sparse", "extract-dense")):
        yield Cell(f"lazy, {method}", f"lazy/{name}/{count}/{method}",
                   partial(in_a_lazy_query, name, count, method))
    for name in ("english", "logs", "russian"):
        # With a thousand Russian words, one run of regexp_matches takes minutes.
        for count in (3, 30) if name == "russian" else (3, 30, 1000):
            yield Cell("sql", f"sql/{name}/{count}", partial(in_duckdb, name, count, False))
        yield Cell("sql, two threads", f"sql/{name}/threads", partial(in_duckdb, name, 1000, True))
    for count in (4000, 400_000):
        yield Cell("domains, build", f"domains/{count}/build",
                   partial(domains_in_hosts, count, 0, True))
        for share in (0.02, 0.2):
            yield Cell("domains, search", f"domains/{count}/{share:.0%}",
                       partial(domains_in_hosts, count, share, False))
    for name, method in product(("russian", "accents"), ("count", "find_all")):
        yield Cell("long str", f"long-str/{name}/{method}", partial(on_long_str, name, method))
    for name, count in product(LOOSE_TEXTS, (10, 1000, 10_000)):
        yield Cell("loose columns", f"loose/{name}/{count}", partial(loosely_on_rows, name, count))
    for rules, work in product(("exact", "words"), ("load", "search")):
        yield Cell(f"saved, {work}", f"saved/{rules}/1000000/{work}",
                   partial(saved_searcher, 1_000_000, rules == "words", work == "load"))
    for kind in ("bytes", "str"):
        for count, method in ((1, "count"), (1000, "count"), (1000, "find_all")):
            yield Cell("threads", f"threads/{kind}/{count}/{method}",
                       partial(search_on_two_threads, kind, count, method))
    yield Cell("threads, control", "threads/sha256", hash_on_two_threads)


def time_in_turn(engines: Engines, repeats: int) -> dict[str, float]:
    def seconds(run: Callable[[], object], calls: int) -> float:
        start = perf_counter()
        for _ in range(calls):
            run()
        return (perf_counter() - start) / calls

    calls = {name: math.ceil(0.005 / seconds(run, 1)) for name, run in engines.items()}
    rounds = [{name: seconds(run, calls[name]) for name, run in engines.items()}
              for _ in range(repeats)]
    return {name: median(times[name] for times in rounds) for name in engines}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/compare python", description=__doc__)
    parser.add_argument("--cell", default="*", help="only the cells that match this pattern")
    parser.add_argument("--check", action="store_true",
                        help="only check that the engines agree, where the needles are few")
    args = parser.parse_args()
    cells = [cell for cell in all_cells() if fnmatch(cell.name, args.cell)]
    if args.check:  # leave out the cells with 10,000 needles or more
        cells = [cell for cell in cells if not re.search("/[134]0000", cell.name)]
    if not cells:
        parser.error(f"no cell matches '{args.cell}'")
    print(f"Python {sys.version.split()[0]}", *(f"{peer} {version(peer)}" for peer in PEERS),
          f"HAYRAKE_ISA={os.environ.get('HAYRAKE_ISA', '')}", sep=", ")
    pa.set_cpu_count(1)
    groups: Groups = {}
    for cell in cells:
        engines = cell.prepare()
        ours, *others = (run() for run in engines.values())
        if any(answer != ours for answer in others):
            sys.exit(f"{cell.name}: the engines disagree")
        if not args.check:
            times = time_in_turn(engines, 7)
            own = times.pop("hayrake")
            best, rival = min((seconds, name) for name, seconds in times.items())
            groups.setdefault(cell.group, []).append((best / own, cell.name))
            print(f"{cell.name:38} {own * 1e3:9.3f} ms {best / own:7.2f} against {rival}")
    print_summary(groups)


if __name__ == "__main__":
    main()
