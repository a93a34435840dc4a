"""Builders of small made-up files."""

import io
import zipfile

import pytest
import xlsxwriter

from warehouse.errors import WarehouseError
from warehouse.readers import read_file


def read(content, name="data.csv", **options):
    return read_file(content.encode() if isinstance(content, str) else content, name, **options)


def plain(values):
    return {str(period): value for period, value in values.items()}


def figures(content, **options):
    return {name: plain(values) for name, values in read(content, **options).series.items()}


def refusal(content, **options):
    with pytest.raises(WarehouseError) as caught:
        read(content, **options)
    return str(caught.value)


def workbook(finish=None, **sheets):
    """Sheets from lists of rows; `finish(book, last_sheet)` may add what rows cannot say."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "dd/mm/yyyy"}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for r, row in enumerate(rows):
                sheet.write_row(r, 0, row)
        if finish:
            finish(book, sheet)
    return buffer.getvalue()


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
