"""Races the command against grep -F and ripgrep: whole processes, on one thread, into a pipe.

In each cell all must print the same bytes. A ratio is Hayrake's speed over the faster peer's.
A peer that takes over ten times as long as the other is stopped, and left out.
"""

import argparse
import os
import random
import subprocess
import sys
from collections.abc import Callable
from fnmatch import fnmatch
from itertools import product
from pathlib import Path
from statistics import median
from time import perf_counter

from ratios import Groups, print_summary

BUILD = Path(__file__).parents[1] / "build"
COMMANDS = {"hayrake": [str(BUILD / "bench/cli/hayrake")], "rg": ["rg", "-F", "-j1", "--no-config"],
            "grep": ["grep", "-F"]}
TEXT_BYTES = 100_000_000


def generators(words: list[str], rng: random.Random) -> dict[str, Callable[[], str]]:
    return {
        "words": lambda: rng.choice(words) + rng.choice(("", "", rng.choice(words))),
        "addresses": lambda: ".".join(str(rng.randrange(256)) for _ in range(4)),
        "domains": lambda: f"{rng.choice(words)}{rng.choice(words)}.{rng.choice(('com', 'org'))}",
        "hashes": lambda: rng.randbytes(32).hex(),
    }


def write_files(kind: str, count: int) -> None:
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
    (BUILD / "command-text").write_text("\n".join(lines) + "\n")


def run(name: str, flags: list[str], limit: float | None) -> tuple[float, bytes] | None:
    arguments = [*COMMANDS[name], *flags, "-f", BUILD / "command-list", BUILD / "command-text"]
    start = perf_counter()
    try:
        done = subprocess.run(list(map(str, arguments)), capture_output=True, timeout=limit,
                              env={**os.environ, "LC_ALL": "C"})
    except subprocess.TimeoutExpired:
        return None
    return (perf_counter() - start, done.stdout) if done.returncode < 2 else None


def race(flags: list[str], limit: float) -> dict[str, float]:
    """The median of up to five runs. A command is not run again once it has had two seconds."""
    times: dict[str, list[float]] = {}
    outputs = set()
    for repeat, name in product(range(5), COMMANDS):
        if repeat == 0 or (name in times and sum(times[name]) < 2):
            peers = [seconds[0] for other, seconds in times.items() if other != "hayrake"]
            result = run(name, flags, min([limit, *(10 * seconds + 1 for seconds in peers)]))
            if result:
                times.setdefault(name, []).append(result[0])
                outputs.add(result[1])
    if "hayrake" not in times:
        sys.exit("hayrake failed, or took longer than the limit")
    if len(outputs) != 1:
        sys.exit("the commands disagree")
    return {name: median(seconds) for name, seconds in times.items()}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/compare command", description=__doc__)
    parser.add_argument("--cell", default="*", help="only the cells that match this pattern")
    parser.add_argument("--limit", type=float, default=60, help="the most seconds for any run")
    args = parser.parse_args()
    for name, command in COMMANDS.items():
        print(subprocess.check_output([command[0], "--version"], text=True).split("\n")[0])
    groups: Groups = {}
    for kind, count in product(generators([], random.Random()), (1, 30, 1000, 10**4, 10**5, 10**6)):
        cells = {f"{kind}/{count}/{flags or 'plain'}": flags for flags in ("", "i", "w", "iw")}
        cells = {cell: flags for cell, flags in cells.items() if fnmatch(cell, args.cell)}
        if cells:
            write_files(kind, count)
        for cell, flags in cells.items():
            times = race([f"-{flag}" for flag in flags], args.limit)
            own = times.pop("hayrake")
            best, rival = min(((s, name) for name, s in times.items()),
                              default=(args.limit, "limit"))
            groups.setdefault("long lists" if count > 1000 else "short lists", []).append(
                (best / own, cell))
            print(f"{cell:28} {own * 1e3:9.1f} ms {best / own:7.2f} against {rival}", flush=True)
    if not groups:
        parser.error(f"no cell matches '{args.cell}'")
    print_summary(groups)


if __name__ == "__main__":
    main()
