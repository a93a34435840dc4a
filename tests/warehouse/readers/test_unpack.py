import gzip

import pytest

from tests.warehouse.readers.files import figures, read, refusal, workbook, zipped
from warehouse.errors import WarehouseError
from warehouse.readers import limits, read_file

TEXT = b"period,it.debt\n" + b"2024Q1,5\n" * 200
ROWS = [["period", "it.debt"], ["2024Q1", 5]]


@pytest.mark.parametrize(
    ("limit", "content", "words"),
    [
        ("FILE_BYTES", TEXT, "0.0001 MB"),
        ("ROWS", TEXT, "100 rows"),
        ("CELLS", TEXT, "100 cells"),
        ("UNPACKED_BYTES", gzip.compress(TEXT), "MB unpacked"),
        ("UNPACKED_BYTES", zipped({"a.csv": TEXT}), "MB unpacked"),
        ("FILES_IN_ARCHIVE", zipped({f"{n}.csv": TEXT[:24] for n in range(101)}), "100 packed files"),
    ],
    ids=["file", "rows", "cells", "gzip", "zip", "files"],
)
def test_limits(monkeypatch, limit, content, words):
    assert figures(content) == {"it.debt": {"2024Q1": 5}}
    monkeypatch.setattr(limits, limit, 100)
    assert words in refusal(content)


def test_archives_nest_only_so_deep():
    content = TEXT
    for _ in range(limits.ARCHIVE_DEPTH + 1):
        content = gzip.compress(content)
    assert "one inside another" in refusal(content)


def test_a_stray_cell_in_the_far_corner_is_refused_before_the_sheet_is_built():
    assert "XFD1048576" in refusal(workbook(lambda _, sheet: sheet.write("XFD1048576", 1), Data=ROWS))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (workbook(Data=ROWS)[:900], "damaged or incomplete"),
        (gzip.compress(TEXT)[:30], "damaged or incomplete"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be opened as a workbook"),
        (zipped({"word/document.xml": "<w/>"}), "holds no CSV"),
        (b"<!DOCTYPE html><html>Sorry</html>", "a web page"),
        (b"%PDF-1.7", "a PDF"),
        (bytes(range(256)), "not text"),
    ],
    ids=["workbook", "gzip", "old workbook", "document", "page", "pdf", "binary"],
)
def test_what_is_not_a_table_is_named(content, words):
    assert words in refusal(content)


def test_paths(tmp_path):
    path = tmp_path / "debito però.CSV"
    with pytest.raises(WarehouseError, match="does not exist"):
        read_file(path)
    with pytest.raises(WarehouseError, match="is a folder"):
        read_file(tmp_path)
    path.write_bytes(TEXT)
    assert list(read_file(path).series) == ["it.debt"]


def test_an_encoding_can_be_given():
    content = "period,долг\n2024Q1,5\n".encode("cp1251")
    assert "--encoding" in read(content).notes[0]
    assert read(content, encoding="cp1251").unmapped[0].key == "долг"
    assert "not valid utf-8" in refusal(content, encoding="utf-8")
    assert "not an encoding" in refusal(content, encoding="klingon")
