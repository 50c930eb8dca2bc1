"""Runs the Python snippets in the docs. Each must print what its "prints:" comments say."""

import gzip
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ("README.md", "docs/python.md", "docs/duckdb.md"))
def test_snippets(page, capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("server.log").write_bytes(b"started\nerror: disk full\n")
    Path("server.log.gz").write_bytes(gzip.compress(Path("server.log").read_bytes()))
    Path("terms.txt").write_bytes("\ufeffdisk\r\n\r\nerror\r\n".encode())
    names = {}
    snippets = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert snippets
    for snippet in snippets:
        if "pyspark" in snippet and not importlib.util.find_spec("pyspark"):
            continue  # it needs Java and 400 MB. The function that it calls has been run.
        if "__main__" in snippet:  # a program of its own
            Path("program.py").write_text(snippet, "utf-8")
            subprocess.run([sys.executable, "program.py"], check=True)
        else:
            exec(snippet, names)
        assert capfd.readouterr().out.splitlines() == re.findall("# prints: (.*)", snippet)
