"""The manual's examples run: TOML, Python, and console lines that start with `$ debtdesk`."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from scenarios import parse
from tests.shared import shared_file

ROOT = Path(__file__).resolve().parents[1]


def examples(page):
    return re.findall(
        r"^```(toml|python|console)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


PAGES = [page for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))] if examples(page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_examples_run(page, desk, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    desk.import_files(shared_file("data/italy.csv"))
    for language, text in examples(page):
        if language == "python":
            exec(text, {})
        elif language == "toml" and "name" in tomllib.loads(text):
            assert len(desk.run(parse(text), paths=20, keep=False).bands)
        for line in re.findall(r"^\$ debtdesk (.*)", text, re.MULTILINE):
            result = command(*shlex.split(line, comments=True))
            assert result.code == 0, f"debtdesk {line}: {result.err}"
