"""Rules that hold for the whole tree."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = {"warehouse", "estimation", "scenarios", "simulator", "debtdesk"}
FORBIDDEN = {
    "warehouse": PACKAGES - {"warehouse"} | {"streamlit"},
    "estimation": PACKAGES - {"estimation"} | {"streamlit", "duckdb"},
    "scenarios": PACKAGES - {"scenarios"} | {"streamlit", "duckdb"},
    "simulator": {"warehouse", "debtdesk", "streamlit", "duckdb"},
}


def imported_by(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module.split(".")[0]


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_run_one_way(package):
    imported = {name for file in (ROOT / package).rglob("*.py") for name in imported_by(file)}
    assert package in imported
    assert not imported & FORBIDDEN[package]


def test_links_between_pages_of_the_manual_lead_somewhere():
    links = [
        (page, target)
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert links
    assert [(page.name, target) for page, target in links if not (page.parent / target).exists()] == []
