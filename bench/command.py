"""Races the command against grep -F, ripgrep and ugrep: whole processes, into a pipe.

In each cell all must print the same lines. A ratio is Hayrake's speed over the fastest peer's. A
peer that takes over ten times as long as another is stopped, and left out. Each command has one
thread, or in the cells that end in /all as many as it chooses.
"""

import argparse
import os
import random
import subprocess
import sys
from collections.abc import Callable, Iterator
from fnmatch import fnmatch
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple

from ratios import Groups, print_summary

BUILD = Path(__file__).parents[1] / "build"
HAYRAKE = str(BUILD / "bench/cli/hayrake")
Commands = dict[str, list[str]]
# ripgrep is spared the reading of .gitignore files, which the others do not do either.
ALL_THREADS: Commands = {"hayrake": [HAYRAKE], "rg": ["rg", "-F", "--no-config", "-uuu"],
                         "ugrep": ["ugrep", "-F"], "grep": ["grep", "-F"]}
SERIAL: Commands = {"hayrake": ["-j1"], "rg": ["-j1"], "ugrep": ["-J1"], "grep": []}
ONE_THREAD: Commands = {name: command + SERIAL[name] for name, command in ALL_THREADS.items()}
TREE_FILES = 8000
TEXT_BYTES = 100_000_000


def generators(words: list[str], rng: random.Random) -> dict[str, Callable[[], str]]:
    return {
        "words": lambda: rng.choice(words) + rng.choice(("", "", rng.choice(words))),
        "addresses": lambda: ".".join(str(rng.randrange(256)) for _ in range(4)),
        "domains": lambda: f"{rng.choice(words)}{rng.choice(words)}.{rng.choice(('com', 'org'))}",
        "hashes": lambda: rng.randbytes(32).hex(),
    }


def write_files(kind: str, count: int, copies: int = 1) -> None:
    """The text is real log lines. One in ten ends in a lookalike, and one in 1,000 in a term."""
    rng = random.Random(count)
    generate = generators((BUILD / "texts/words").read_text().split(), rng)[kind]
    terms: dict[str, None] = {}
    while len(terms) < count:
        terms[generate()] = None
    listed = list(terms)
    logs = (BUILD / "texts/logs").read_text("ascii", "ignore").replace("\0", "").split("\n")
    lines = rng.choices(logs, k=TEXT_BYTES * len(logs) // sum(map(len, logs)))
    for at in range(0, len(lines), 10):
        lines[at] += " " + (generate() if at % 1000 else rng.choice(listed))
    (BUILD / "command-list").write_text("\n".join(listed) + "\n")
    text = "\n".join(lines) + "\n"
    with open(BUILD / "command-text", "w") as file:
        for _ in range(copies):
            file.write(text)
        os.fsync(file.fileno())  # or the kernel would write it during the race


def write_tree() -> None:
    """Source code, in files of 1 to 60 KB whose sizes have a long tail, as in a project."""
    rng, lines = random.Random(1), (BUILD / "texts/code").read_text("ascii", "ignore").split("\n")
    for number in range(TREE_FILES):
        path = BUILD / f"command-tree/{number % 20}/{number % 400}/{number}.h"
        count = min(int(30 * rng.lognormvariate(1.3, 1)), 2000)
        first = rng.randrange(len(lines) - count)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(lines[first:first + count]) + "\n")


def run(command: list[str], limit: float) -> tuple[float, bytes] | None:
    start = perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, timeout=limit,
                              env={**os.environ, "LC_ALL": "C"})
    except subprocess.TimeoutExpired:
        return None
    return (perf_counter() - start, done.stdout) if done.returncode < 2 else None


def race(commands: Commands, arguments: list[str], limit: float) -> dict[str, float]:
    """The median of up to nine runs. A command is not run again once it has had a second. The peers
    print files in any order, and ugrep has rules of its own for words, so it may be left out."""
    times: dict[str, list[float]] = {}
    outputs: dict[str, list[bytes]] = {}
    for repeat, name in product(range(9), commands):
        if repeat == 0 or (name in times and sum(times[name]) < 1):
            peers = [seconds[0] for other, seconds in times.items() if other != "hayrake"]
            own = [word for word in arguments if (name, word) != ("rg", "-r")]
            result = run(commands[name] + own, min([limit, *(10 * each + 1 for each in peers)]))
            if result:
                times.setdefault(name, []).append(result[0])
                outputs[name] = sorted(result[1].splitlines())
    if "hayrake" not in times:
        sys.exit("hayrake failed, or took longer than the limit")
    for name in [name for name in outputs if outputs[name] != outputs["hayrake"]]:
        if name != "ugrep" or "-w" not in arguments:
            sys.exit(f"hayrake and {name} disagree")
        del times[name]
    return {name: median(seconds) for name, seconds in times.items()}


class Cell(NamedTuple):
    name: str
    group: str
    prepare: Callable[[], None]
    commands: Commands
    arguments: list[str]


def all_cells() -> Iterator[Cell]:
    files = ["-f", str(BUILD / "command-list"), str(BUILD / "command-text")]
    threads = (("", ONE_THREAD), ("/all", ALL_THREADS))
    for term, flags, (ending, commands) in product(("hayrake", "_M_realloc"), ("-n", "-il"),
                                                   threads):
        yield Cell(f"tree/{term}/{flags[1:]}{ending}", f"tree{ending}", write_tree, commands,
                   ["-r", flags, term, str(BUILD / "command-tree")])
    for kind, count in product(generators([], random.Random()), (1, 30, 1000, 10**4, 10**5, 10**6)):
        prepare = partial(write_files, kind, count)
        for flags, (ending, commands) in product(("", "i", "w", "iw"), threads):
            group = ("one term" if count == 1 else "short lists" if count < 1000
                     else "long lists, -w" if "w" in flags else "long lists")
            yield Cell(f"{kind}/{count}/{flags or 'plain'}{ending}", group + ending, prepare,
                       commands, [*(f"-{flag}" for flag in flags), *files])
        # A search of 100 MB is over before a second thread has got going.
        prepare = partial(write_files, kind, count, 10)
        for ending, commands in threads if count == 1 else ():
            yield Cell(f"gigabyte/{kind}{ending}", f"one term, 1 GB{ending}", prepare, commands,
                       files)
        if count in (1000, 10**5):
            yield Cell(f"threads/{kind}/{count}", "two threads", prepare,
                       {"hayrake": [HAYRAKE, "-j2"], "one thread": [HAYRAKE, "-j1"]},
                       ["-wc", *files])


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/compare command", description=__doc__)
    parser.add_argument("--cell", default="*", help="only the cells that match this pattern")
    parser.add_argument("--limit", type=float, default=60, help="the most seconds for any run")
    args = parser.parse_args()
    for command in ALL_THREADS.values():
        print(subprocess.check_output([command[0], "--version"], text=True).split("\n")[0])
    groups: Groups = {}
    prepared = None
    for cell in (cell for cell in all_cells() if fnmatch(cell.name, args.cell)):
        if cell.prepare is not prepared:
            (prepared := cell.prepare)()
        times = race(cell.commands, cell.arguments, args.limit)
        own = times.pop("hayrake")
        best, rival = min(((s, name) for name, s in times.items()), default=(args.limit, "limit"))
        groups.setdefault(cell.group, []).append((best / own, cell.name))
        print(f"{cell.name:32} {own * 1e3:9.1f} ms {best / own:7.2f} against {rival}", flush=True)
    if not groups:
        parser.error(f"no cell matches '{args.cell}'")
    (BUILD / "command-text").unlink(missing_ok=True)
    print_summary(groups)


if __name__ == "__main__":
    main()
