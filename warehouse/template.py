"""A workbook to type figures into, which `read_file` reads back."""

from __future__ import annotations

import io
from collections.abc import Mapping
from typing import Any

import pandas as pd

from warehouse.catalogue import CATALOGUE, DEBT_MARKET, Entry
from warehouse.errors import WarehouseError

_SHEETS = {"Q": "Quarterly", "M": "Monthly", "Y": "Annual"}
_FIRST_PERIOD = "1999-01-01"
_SPARE_PERIODS = 4
_ADVICE = (
    "Type or paste figures into the data sheets, save, and import this workbook.",
    "Leave a cell empty if you have no figure. Do not type 0 for it.",
    "Use the unit shown under each name. Flows are per period, stocks are at its end, rates are its average.",
    "Enter whole periods only. Add rows for later periods, and columns for any series listed below.",
)
_SYNTHETIC = (
    "SYNTHETIC practice data, not official statistics. For real figures, start from a blank template."
)
_RULES = {"last": "end of period", "mean": "average", "sum": "total for the period"}


def template(series: Mapping[str, pd.Series] | None = None, synthetic: bool = False) -> bytes:
    """An .xlsx with a column for each series of the Italian debt market and each of `series`, filled in."""
    import xlsxwriter

    filled = {name: values.dropna() for name, values in (series or {}).items()}
    if unknown := [name for name in filled if name not in CATALOGUE]:
        raise WarehouseError(f"'{unknown[0]}' is not in the catalogue. `debtdesk series` lists the names.")
    entries = [entry for name, entry in CATALOGUE.items() if name in DEBT_MARKET or name in filled]
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for frequency, title in _SHEETS.items():
            if chosen := [entry for entry in entries if entry.frequency == frequency]:
                _write_data(book, book.add_worksheet(title), chosen, filled, synthetic)
        _write_guide(book, book.add_worksheet("Guide"))
    return buffer.getvalue()


def _periods(entries: list[Entry], filled: Mapping[str, pd.Series]) -> pd.PeriodIndex:
    frequency = entries[0].frequency
    given = [period for entry in entries if entry.name in filled for period in filled[entry.name].index]
    first = min(given, default=pd.Period(_FIRST_PERIOD, frequency))
    last = max([*given, pd.Period.now(frequency)])
    return pd.period_range(first, last + _SPARE_PERIODS)


def _write_data(
    book: Any, sheet: Any, entries: list[Entry], filled: Mapping[str, pd.Series], synthetic: bool
) -> None:
    wrapped = {"text_wrap": True, "align": "right", "valign": "top", "bg_color": "#E8EEF4"}
    name_style = book.add_format({**wrapped, "bold": True})
    hint_style = book.add_format({**wrapped, "font_color": "#555555"})
    periods = _periods(entries, filled)
    top = int(synthetic)  # the row of names
    if synthetic:
        sheet.write_string(0, 0, _SYNTHETIC, book.add_format({"bold": True, "font_color": "#B3261E"}))
    # Text, or Excel would turn a typed 2024-03 into a date.
    sheet.set_column(0, 0, 10, book.add_format({"num_format": "@", "align": "right"}))
    sheet.write_column(top, 0, ["period", "", ""], name_style)
    sheet.write_column(top + 3, 0, [str(period) for period in periods])
    for column, entry in enumerate(entries, 1):
        digits = "#,##0.0" if entry.unit.endswith("illion") else "0.00##"
        sheet.set_column(
            column, column, max(17, len(entry.name) + 3), book.add_format({"num_format": digits})
        )
        sheet.write_string(top, column, entry.name, name_style)
        sheet.write_column(top + 1, column, [entry.title, entry.unit], hint_style)
        for period, value in filled.get(entry.name, pd.Series()).items():
            sheet.write_number(top + 3 + period.ordinal - periods[0].ordinal, column, value)
    sheet.set_row(top + 1, 48)
    sheet.freeze_panes(top + 3, 1)


def _write_guide(book: Any, sheet: Any) -> None:
    sheet.write_column(0, 0, _ADVICE)
    top = len(_ADVICE) + 1
    headings = ["Name", "Meaning", "Unit", "Frequency", "Value", "Publisher", "Where"]
    sheet.write_row(top, 0, headings, book.add_format({"bold": True, "bottom": 1}))
    for row, e in enumerate(CATALOGUE.values(), top + 1):
        cells = [e.name, e.title, e.unit, _SHEETS[e.frequency], _RULES[e.rule], e.publisher, e.where]
        sheet.write_row(row, 0, cells)
    for column, width in enumerate((28, 64, 19, 11, 19, 22, 44)):
        sheet.set_column(column, column, width)
