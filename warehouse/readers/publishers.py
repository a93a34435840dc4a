"""Layouts that only publishers write. Each reader returns None if the table is not its own."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import dropwhile
from operator import itemgetter

import numpy as np

from warehouse.errors import WarehouseError
from warehouse.readers.eurostat_keys import known_keys, series_key
from warehouse.readers.numbers import Cell, is_figure
from warehouse.readers.options import Options, fold
from warehouse.readers.periods import is_period
from warehouse.readers.published import Column
from warehouse.readers.shape import is_summary
from warehouse.readers.tables import Grid, Place, Row, Table, as_text, show
from warehouse.readers.timeline import Timeline, make_timeline, read_stamps

Found = tuple[str, Iterator[Column]]  # the layout's name and its series
_SDMX_PREFIX = {"key", "dataflow", "last update", "structure", "structure id", "structure name", "action"}


def _below(table: Table, header_line: int) -> Iterator[tuple[int, Row]]:
    return dropwhile(lambda numbered: numbered[0] <= header_line, table.rows())


def _timeline(cells: Row, place: Place, options: Options, stated: str | None = None) -> Timeline:
    return make_timeline(read_stamps(cells, place, options.date_order), place, stated, "D")


def _check_width(table: Table, line: int, row: Row, width: int) -> None:
    if len(row) != width:
        raise WarehouseError(
            f"{table.place(line)} has {len(row)} cells where the header has {width}. "
            "The download may have been cut short or edited: download it again."
        )


def read_sdmx(table: Table, options: Options, notes: list[str]) -> Found | None:
    """One observation a row: Eurostat, the ECB's API, ISTAT and the OECD."""
    for line, row in table.head:
        header = [fold(cell) for cell in row[:200]]
        if {"time period", "obs value"} <= set(header) and _SDMX_PREFIX & set(header):
            layout = "ECB CSV" if "key" in header else "SDMX-CSV"
            return layout, _sdmx_columns(table, line, header, options)
    return None


def _sdmx_columns(table: Table, header_line: int, header: list[str], options: Options) -> Iterator[Column]:
    def positions(*names: str) -> list[int]:
        return [header.index(name) for name in names if name in header]

    time, value = positions("time period", "obs value")
    side = range(time) if time < value else range(len(header) - 1, time, -1)
    dimensions = [c for c in side if header[c] and header[c] not in _SDMX_PREFIX]
    codes, labels = (dimensions[::2], dimensions[1::2]) if "structure name" in header else (dimensions, [])
    flow, power = positions("key", "dataflow", "structure id")[:1], positions("unit mult")
    flag = next(iter(positions("obs flag", "obs status")), None)
    identify = itemgetter(*flow, *codes, *power)
    firsts: dict[object, Row] = {}
    groups: dict[object, list[tuple[int, Cell, Cell, bool]]] = defaultdict(list)
    periods: dict[Cell, Cell] = {}  # one copy of each label, to save memory
    for line, row in _below(table, header_line):
        if len(row) != len(header) or row[time] not in periods:
            if _is_remark(row, time, value):
                continue
            _check_width(table, line, row, len(header))
        identity = identify(row)
        firsts.setdefault(identity, row)
        provisional = flag is not None and row[flag] != "" and _is_provisional(str(row[flag]))
        groups[identity].append((line, periods.setdefault(row[time], row[time]), row[value], provisional))
    timelines: dict[tuple[Cell, ...], Timeline] = {}
    for identity, first in firsts.items():
        lines, when, cells, flags = zip(*groups.pop(identity), strict=True)
        place = _line_places(table, lines)
        name = as_text(first[flow[0]]) if flow else ""
        key = name if "key" in header else series_key(_dataset(name), [as_text(first[c]) for c in codes])
        if when not in timelines:
            timelines[when] = _timeline(list(when), place, options)
        label = ", ".join(as_text(first[c]) for c in positions("title") or labels)
        scale = _unit_multiplier(first[power[0]], place) if power else None
        marked = [position for position, is_marked in enumerate(flags) if is_marked]
        yield Column(key, label or key, timelines[when], cells, place, scale, ".", marked)


def _line_places(table: Table, lines: tuple[int, ...]) -> Place:
    return lambda position: table.place(lines[position])


def _is_remark(row: Row, time: int, value: int) -> bool:
    """A footnote, a row of units or a total. The start of a row that was cut off is none of these."""
    if len(row) <= max(time, value):
        return len(row) - row.count("") <= 2
    return not is_period(row[time]) and (not is_figure(row[value]) or any(map(is_summary, row)))


def _is_provisional(flags: str) -> bool:
    return bool(re.fullmatch(r"[a-z]{0,3}[pe][a-z]{0,2}|provisional.*|estimated.*", flags.lower()))


def _dataset(dataflow: str) -> str:
    """ESTAT:GOV_10Q_GGNFA(1.0) and gov_10q_ggnfa__custom_123 are both gov_10q_ggnfa."""
    return re.sub(r"^.*:|(\(|\$|__custom).*", "", dataflow.lower())


def _unit_multiplier(cell: Cell, place: Place) -> int | None:
    if found := re.fullmatch(r"(-?\d\d?)([.,]0+)?(:.*)?", as_text(cell)):
        return int(found[1])
    if cell == "":
        return None
    raise WarehouseError(
        f"{place(0)}: UNIT_MULT is {show(cell)}, not a power of ten. Download it with codes."
    )


def read_eurostat_tsv(table: Table, options: Options, notes: list[str]) -> Found | None:
    """One series a row, with its codes in the first cell and a flag after each value."""
    for line, row in table.head:
        for corner, cell in enumerate(row[:20]):
            if re.search(r"\\time([ _]period)?$", str(cell), re.IGNORECASE):
                return "Eurostat TSV", _tsv_columns(table, line, row, corner + 1, options, notes)
    return None


def _tsv_columns(
    table: Table, header_line: int, header: Row, start: int, options: Options, notes: list[str]
) -> Iterator[Column]:
    stop = max((c + 1 for c in range(start, len(header)) if is_period(header[c])), default=start)
    if stop == start:
        return
    timeline = _timeline(header[start:stop], lambda c: table.place(header_line, start + c), options)
    for line, row in _below(table, header_line):
        if len(row) == 1 and "," not in str(row[0]):
            continue
        _check_width(table, line, row, len(header))
        key = _tsv_key(",".join(map(str, row[:start])).split(","), table.name, notes)
        cells, marked = _tsv_cells(list(map(str, row[start:stop])))
        yield Column(key, key, timeline, cells, _cell_places(table, line, start), None, ".", marked)


def _cell_places(table: Table, line: int, start: int) -> Place:
    return lambda position: table.place(line, start + position)


def _tsv_cells(cells: list[str]) -> tuple[np.ndarray | list[str], list[int]]:
    marked = [
        i for i, cell in enumerate(cells) if cell[-1:] > ":" and _is_provisional(cell.rpartition(" ")[2])
    ]
    bare = [cell.rpartition(" ")[0] or cell if cell[-1:] > ":" else cell for cell in cells]
    try:  # the quick way, for the millions of cells in an untouched file
        numbers = np.array([math.nan if cell == ":" else float(cell) for cell in bare])
    except ValueError:
        return bare, marked
    return bare if np.isinf(numbers).any() else numbers, marked


def _tsv_key(codes: list[str], file_name: str, notes: list[str]) -> str:
    """A TSV file names its dataset in the file name alone, and sister datasets share their codes."""
    name = file_name.lower()
    for key in known_keys(codes):
        dataset = key.partition(".")[0]
        if dataset in name:
            return key
        if dataset.partition("_")[0] + "_" not in name:
            notes.append(f"{file_name} does not name its dataset; its codes are those of {dataset}.")
            return key
    return ".".join(codes)


def read_data_browser(table: Table, options: Options, notes: list[str]) -> Found | None:
    """A sheet of Eurostat's Data Browser: fixed dimensions above, then a grid, then a legend."""
    for _, row in table.head[:5]:
        if fold(row[0]) == "dataset" and (
            code := re.search(r"\[(\w+)[^\]]*\]$", " ".join(map(str, row)).strip())
        ):
            return "Eurostat Data Browser", _browser_columns(table.grid(), _dataset(code[1]), options)
    return None


def _browser_columns(sheet: Grid, dataset: str, options: Options) -> Iterator[Column]:
    firsts = [as_text(row[0]) for row in sheet.rows]
    top = _first(
        firsts, lambda text: text in ("TIME", "TIME_PERIOD") or text.endswith(("(Labels)", "(Codes)"))
    )
    bottom = _first(firsts, lambda text: bool(re.match("Special value|(Available|Observation) flags", text)))
    about = [
        row for row in sheet.rows[:top] if not re.match("data extracted|dataset|last update", fold(row[0]))
    ]
    fixed = [as_text(cell) for row in about for cell in row[1:] if cell != ""]
    grid = sheet.part(top, bottom)
    if any(row[0] in ("TIME", "TIME_PERIOD") and any(map(is_period, row)) for row in grid.rows):
        grid = grid.turned()
    for names, timeline, cells, place in _series_down(grid, options):
        key = series_key(dataset, fixed + names)
        yield Column(key, ", ".join(fixed + names), timeline, cells, place, None, ".")


def _first(texts: list[str], test: Callable[[str], bool]) -> int:
    return next((position for position, text in enumerate(texts) if test(text)), len(texts))


def _series_down(
    grid: Grid, options: Options, stated: str | None = None
) -> Iterator[tuple[list[str], Timeline, Row, Place]]:
    """The headed columns of a grid whose first column holds the periods."""
    dated = [r for r, row in enumerate(grid.rows) if is_period(row[0])]
    if not dated:
        return
    periods = [grid.rows[r][0] for r in dated]
    timeline = _timeline(periods, grid.places(dated, 0), options, stated)
    for c in range(1, len(grid.rows[0])):
        if names := [as_text(row[c]) for row in grid.rows[: dated[0]] if row[c] != ""]:
            yield names, timeline, [grid.rows[r][c] for r in dated], grid.places(dated, c)


def read_purchases(table: Table, options: Options, notes: list[str]) -> Found | None:
    """The ECB's purchase history. Only its first block is purchases; the others are maturities."""
    titles = [fold(row[0]) for _, row in table.head]
    top = _first(titles, lambda text: "monthly net purchases" in text)
    above = " ".join(titles[: top + 1])
    pandemic = re.search("pandemic|pepp", above)
    if top == len(titles) or not (pandemic or re.search("public sector purchase|pspp", above)):
        return None
    grid = table.grid()
    headers = [r for r, row in enumerate(grid.rows) if r >= top and len(row) > 1 and _is_month_label(row[1])]
    if not headers:
        return None
    block = grid.part(headers[0], headers[1] if headers[1:] else None).turned()
    return "ECB purchase history", _purchase_columns(block, "PEPP" if pandemic else "PSPP", options)


def _is_month_label(cell: Cell) -> bool:
    return is_period(cell) and not is_figure(cell)


def _purchase_columns(block: Grid, programme: str, options: Options) -> Iterator[Column]:
    for (country, *_), timeline, cells, place in _series_down(block, options, "M"):
        # Purchases are whole millions, so a mark before three digits separates thousands.
        whole = [
            re.sub(r"(?<=\d)[.,](?=\d{3}$)", "", cell) if isinstance(cell, str) else cell for cell in cells
        ]
        label = f"{programme} net purchases, {country}"
        yield Column(f"{programme}.{country}", label, timeline, whole, place, power=6)


READERS = (read_sdmx, read_eurostat_tsv, read_data_browser, read_purchases)
