#!/usr/bin/env python3
"""Holds the command against GNU grep, byte for byte, on seeded mixes of flags, lists and texts.

usage: like_grep.py COMMAND [ROUNDS]
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

FLAGS = ["-i", "-w", "-x", "-v", "-c", "-l", "-L", "-n", "-b", "-o", "-H", "-h", "-q", "-a", "-r",
         "-m1", "-m3", "-m0", "--color=always", "--ignore-case", "--word-regexp", "--only-matching",
         "--line-number", "--byte-offset", "--text", "--max-count=2", "--invert-match", "--count",
         "-s", "-I", "-z", "-Z", "-T", "-U", "--label=in", "--line-buffered", "--no-ignore-case",
         "--binary-files=text", "--binary-files=without-match", "--binary-files=binary", "--null"]
CONTEXT_FLAGS = ["-A0", "-A1", "-A3", "-B1", "-B2", "-B70000", "-C1", "--context=2", "-1", "-12",
                 "-2n1", "--group-separator=##", "--group-separator=", "--no-group-separator"]
TREE_FLAGS = ["-r", "-R", "-dskip", "-dread", "--directories=recurse", "-Dskip", "--devices=read",
              "--include=t*", "--include=*o*", "--exclude=*o*", "--exclude=t[hw]*", "--exclude=one",
              "--exclude=folder/*", "--exclude-dir=inner", "--exclude-dir=f*/",
              "--exclude-dir=folder", "--exclude-from=globs"]
PATHS = ["one", "one", "one", "two", "-", "folder", "folder/", "link", "absent", "/dev/null",
         "folder/three", "./one"]
LETTERS = [b"a", b"b", b"A", b"ab", b"_", b"1", *map(str.encode, "éÉжЖ")]
OTHERS = [b" ", b" ", b"-", b".", b"\t", "—".encode()]
READ_BYTES = 96 * 1024


def text_of(rng: random.Random, pieces: list[bytes], terms: list[bytes], is_long: bool,
            odd_bytes: Sequence[bytes]) -> bytes:
    """A long one has terms across borders between two reads, and may be one line. The longest get
    several threads."""
    odd = [rng.choice(odd_bytes)] * rng.randrange(2)
    ends = [b"\n"] * rng.choice((0, 1, 4))
    text = b"".join(rng.choices(pieces + terms + odd + ends, k=rng.choice((0, 1, 8, 60, 300))))
    for reads in rng.choice(((1, 2), (1, 9, 10, 11, 14))) if is_long and terms else ():
        border = reads * READ_BYTES
        term = rng.choice(terms)
        length = border - len(text) - rng.randint(0, len(term)) - 1
        filler = rng.choice((b"==", b"====\n", b"=" * 999 + b"\n")) * length
        text += filler[:length] + b" " + term + b" "
    return text + rng.choice((b"", b"\n"))


def arguments_for(rng: random.Random) -> list[str | bytes]:
    pieces = rng.sample(LETTERS, 3) + rng.sample(OTHERS, 2)
    terms = [b"".join(rng.choices(pieces, k=rng.randint(1, 4)))
             for _ in range(rng.choice((0, 1, 1, 2, 5, 40)))]
    terms = [term for term in terms if term.strip()]  # a list's blank lines are a difference
    Path("list").write_bytes(b"\n".join(terms))
    flags = rng.sample(FLAGS, rng.randrange(5)) + rng.sample(TREE_FLAGS, rng.choice((0, 0, 1, 4)))
    context = rng.sample(CONTEXT_FLAGS, rng.choice((0, 0, 1, 3)))
    flags = rng.sample(flags + context, len(flags + context))
    # The context of a line that is hidden for its encoding is a difference.
    odd_bytes = (b"\0", b"\r") if context else (b"\0", b"\r", b"\xff")
    for name in ("one", "two", "folder/three", "folder/inner/four"):
        is_long = name in ("one", "two") and rng.random() < 0.07
        Path(name).write_bytes(text_of(rng, pieces, terms, is_long, odd_bytes))
    given: list[str | bytes] = ["-f", "list"]
    if terms and rng.random() < 0.4:
        terms += [b""] * (rng.random() < 0.2)
        given = rng.choice([["-e", b"\n".join(terms)], [b"-e" + term if term else "--regexp="
                                                        for term in terms]])
    paths = list(dict.fromkeys(rng.choices(PATHS, k=rng.choice((0, 1, 1, 1, 2, 3)))))
    return [*flags, *given, *paths] if rng.random() < 0.8 else [*paths, *flags, *given]


def is_a_listed_difference(arguments: list[str | bytes], locale: str) -> bool:
    def has(*flags: str) -> bool:
        return any(flag in arguments for flag in flags)

    has_one_term = len(set(Path("list").read_bytes().split(b"\n"))) == 1
    return (has("-w", "--word-regexp") and has("-o", "--only-matching", "--color=always")
            and (has("-x") or (has_one_term if locale == "C" else has("-i", "--ignore-case"))))


def outcome(command: list[str], arguments: list[str | bytes], locale: str) -> tuple[object, ...]:
    """Warnings of its own are no difference, but the files that it calls binary are. So is where it
    leaves standard input, unless it has stopped for -l, -L or -q."""
    with open("two", "rb", buffering=0) as stdin:
        done = subprocess.run([*command, "-F", *arguments], stdin=stdin, capture_output=True,
                              env={"LC_ALL": locale, "PATH": os.environ["PATH"]}, timeout=60)
        left_at = None if {"-l", "-L", "-q"} & set(arguments) else stdin.tell()
    messages = [line.split(b":", 1)[1] for line in done.stderr.splitlines()
                if line.endswith((b"matches", b"directory", b"loop"))]
    return done.returncode, left_at, messages, done.stdout


def main() -> int:
    command = os.path.abspath(sys.argv[1])
    rounds = int(sys.argv[2]) if sys.argv[2:] else 20 * int(os.getenv("CONFORMANCE_EFFORT", "100"))
    failed, statuses = 0, set()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.makedirs("folder/inner")
        os.symlink("one", "link")
        os.symlink("../one", "folder/link")
        os.symlink("..", "folder/inner/loop")
        os.symlink("absent", "folder/broken")
        Path("globs").write_text("thr*\n\nfour \n")
        for seed in range(rounds):
            rng = random.Random(seed)
            arguments, locale = arguments_for(rng), rng.choice(("C", "C.UTF-8"))
            arguments += ["-c"] * is_a_listed_difference(arguments, locale)
            ours = outcome([command, f"-j{rng.choice((1, 2, 5))}"], arguments, locale)
            right = outcome(["grep"], arguments, locale)
            statuses.add(right[0])
            if ours != right:
                failed += 1
                print(f"seed {seed}, {locale}: {arguments}\n  {ours!r:.300}\n  {right!r:.300}")
    print(f"{rounds - failed} passed, {failed} failed")
    return int(failed > 0 or statuses != {0, 1, 2})


if __name__ == "__main__":
    sys.exit(main())
