"""Series by vintage. Each import is laid over the earlier ones, and nothing is ever deleted."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain

import numpy as np
import pandas as pd

from warehouse import checks, stamps
from warehouse.catalogue import CATALOGUE
from warehouse.changes import Changes, differences, same
from warehouse.database import Connection, Database, insert, next_id
from warehouse.errors import WarehouseError

# The deliveries that count, given the vintages in force: none from before a series was last replaced.
_DELIVERIES = """
    SELECT * FROM deliveries WHERE list_contains(?::INTEGER[], vintage)
    QUALIFY vintage >= max(CASE WHEN replaces THEN vintage ELSE 0 END) OVER (PARTITION BY series)
"""
_FIGURES = f"""
    SELECT series, period_start, arg_max(value, vintage) AS value
    FROM observations JOIN ({_DELIVERIES}) USING (vintage, series)
    GROUP BY ALL ORDER BY series, period_start
"""


@dataclass(frozen=True)
class Vintage:
    id: int
    created_at: datetime
    author: str
    synthetic: bool
    withdrawn: bool
    added: int  # figures, counted when the vintage was made
    revised: int
    note: str
    series: int
    source: str


class SeriesStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def read(self, names: Iterable[str] | None = None, vintage: int | None = None) -> dict[str, pd.Series]:
        """The figures as of `vintage` (by default, today's). Series with no figures are left out."""
        wanted = CATALOGUE if names is None else [checks.entry_of(name).name for name in _listed(names)]
        with self._database.reading() as db:
            figures = _figures(db, _in_force(db, vintage))
        return {name: figures[name] for name in wanted if name in figures}

    def add(
        self,
        series: checks.Figures,
        source: str | Mapping[str, str],
        synthetic: bool = False,
        *,
        force: bool = False,
        replace: bool | Collection[str] = False,
        note: str = "",
    ) -> Changes:
        """Check the figures and store them as a new vintage, unless they change nothing.

        A period that is blank or absent keeps its stored figure, except in the series that `replace` names
        (True for all). `force` accepts figures that failed an overridable check, and records that it did.
        """
        delivery = _delivery(series, source, synthetic, replace)
        with self._database.writing() as db:
            changes = _assess(db, delivery, force)
            return _write(db, delivery, changes, note) if changes else changes

    def preview(
        self,
        series: checks.Figures,
        source: str | Mapping[str, str] = "",
        synthetic: bool = False,
        *,
        force: bool = False,
        replace: bool | Collection[str] = False,
    ) -> Changes:
        """What `add` would do or refuse. Nothing is written."""
        delivery = _delivery(series, source, synthetic, replace)
        with self._database.reading() as db:
            return _assess(db, delivery, force)

    def vintages(self) -> list[Vintage]:
        """All of them, oldest first."""
        rows = self._database.rows(
            "SELECT v.*, count(*), string_agg(DISTINCT source, '; ' ORDER BY source) "
            "FROM vintages v JOIN deliveries ON vintage = id GROUP BY ALL ORDER BY id"
        )
        return [Vintage(*stamps.localised(row)) for row in rows]

    def in_force(self, vintage: int | None = None) -> tuple[int, ...]:
        """The vintages behind `read`. While these stay the same so do the figures: the key for a cache."""
        with self._database.reading() as db:
            return tuple(_in_force(db, vintage))

    def latest_vintage(self) -> int | None:
        return max(self.in_force(), default=None)

    def is_synthetic(self, vintage: int | None = None) -> bool:
        with self._database.reading() as db:
            return any(_in_force(db, vintage).values())

    def compare(self, a: int, b: int) -> Changes:
        """From the figures as of `a` to those as of `b`. Either may be withdrawn, to see what it held."""
        with self._database.reading() as db:
            old, new = (_in_force(db, id, even_if_withdrawn=id) for id in (a, b))
            return _between(old, new, _figures(db, old), _figures(db, new))

    def withdraw(self, vintage: int) -> Changes:
        """Stop using a vintage. Returns what that does to today's figures, with notes on what is left."""
        return self._mark(vintage, withdrawn=True)

    def reinstate(self, vintage: int) -> Changes:
        """Undo `withdraw`."""
        return self._mark(vintage, withdrawn=False)

    def coverage(self, vintage: int | None = None) -> pd.DataFrame:
        """One row for every series of the catalogue. Where `figures` is 0, the later columns are missing."""
        with self._database.reading() as db:
            in_force = _in_force(db, vintage)
            figures = _figures(db, in_force)
            latest = db.execute(
                "SELECT series, arg_max(source, id), max(id), arg_max(created_at, id) "
                f"FROM ({_DELIVERIES}) JOIN vintages ON id = vintage GROUP BY series",
                [list(in_force)],
            ).fetchall()
        held = {
            name: (len(figures[name]), *map(str, figures[name].index[[0, -1]]), *origin)
            for name, *origin in map(stamps.localised, latest)
            if name in figures
        }
        rows = [
            (name, entry.title, entry.unit, entry.frequency, *held.get(name, (0, *[None] * 5)))
            for name, entry in CATALOGUE.items()
        ]
        columns = "series title unit frequency figures first last source vintage updated".split()  # noqa: SIM905
        return pd.DataFrame(rows, columns=columns).astype({"vintage": "Int64"})

    def _mark(self, vintage: int, withdrawn: bool) -> Changes:
        with self._database.writing() as db:
            _in_force(db, vintage)  # refuses an unknown one
            old = _in_force(db)
            db.execute("UPDATE vintages SET withdrawn = ? WHERE id = ?", [withdrawn, vintage])
            new = _in_force(db)
            before, after = _figures(db, old), _figures(db, new)
            repeats = _repeats(db, vintage, after) if withdrawn and vintage in old else []
        changes = _between(old, new, before, after)
        left = [doubt.message for doubt in checks.inconsistencies(before, after)]
        return replace(changes, notes=(*changes.notes, *repeats, *left))


@dataclass(frozen=True)
class _Delivery:
    figures: dict[str, pd.Series]
    sources: Mapping[str, str]
    synthetic: bool
    replaced: Collection[str]


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _delivery(
    series: checks.Figures, source: str | Mapping[str, str], synthetic: bool, replaced: bool | Collection[str]
) -> _Delivery:
    figures = {
        name: checks.validated(name, values) for name, values in series.items() if values.notna().any()
    }
    if not figures:
        raise WarehouseError("There are no figures to store. Check that the file is not empty.")
    if isinstance(replaced, bool):
        replaced = figures if replaced else ()
    sources = dict.fromkeys(figures, source) if isinstance(source, str) else source
    return _Delivery(figures, sources, synthetic, _listed(replaced))


def _in_force(
    db: Connection, upto: int | None = None, even_if_withdrawn: int | None = None
) -> dict[int, bool]:
    """The vintages that count, and whether each is synthetic. One real vintage hides all synthetic ones."""
    rows = db.execute("SELECT id, synthetic, withdrawn FROM vintages ORDER BY id").fetchall()
    if upto is not None and upto not in [id for id, *_ in rows]:
        known = f"Choose one from 1 to {len(rows)}" if rows else "Import some data first"
        raise WarehouseError(f"There is no vintage {upto}. {known}.")
    live = {
        id: synthetic
        for id, synthetic, withdrawn in rows
        if (upto is None or id <= upto) and (not withdrawn or id == even_if_withdrawn)
    }
    return {id: False for id, synthetic in live.items() if not synthetic} or live


def _figures(db: Connection, vintages: Iterable[int]) -> dict[str, pd.Series]:
    table = db.execute(_FIGURES, [list(vintages)]).fetchnumpy()
    names, starts = np.unique(table["series"], return_index=True)
    dates, values = (np.split(table[column], starts[1:]) for column in ("period_start", "value"))
    return {
        name: pd.Series(values[i], _periods(dates[i], CATALOGUE[name].frequency), name=name)
        for i, name in enumerate(names)
        if name in CATALOGUE  # a colleague's later release may know more series
    }


def _periods(starts: np.ndarray, frequency: str) -> pd.PeriodIndex:
    months = starts.astype("datetime64[M]").astype(np.int64)
    return pd.PeriodIndex.from_ordinals(months // {"M": 1, "Q": 3, "Y": 12}[frequency], freq=frequency)


def _assess(db: Connection, delivery: _Delivery, force: bool) -> Changes:
    in_force, notes = _in_force(db), []
    if in_force and any(in_force.values()) != delivery.synthetic:
        if delivery.synthetic:
            raise WarehouseError(
                "This warehouse holds real data, which practice data must not be mixed with. "
                "Practise in another warehouse file."
            )
        in_force, notes = {}, ["These are the first real figures, so all the practice data is set aside."]
    before, given = _figures(db, in_force), delivery.figures
    after = before | {
        name: _overlaid(before[name], new) if name in before and name not in delivery.replaced else new
        for name, new in given.items()
    }
    doubts = checks.doubts(before, given, after, delivery.replaced)
    if doubts and not force:
        raise checks.refusal(doubts)
    notes += [f"Accepted despite a check: {doubt.message}" for doubt in doubts]
    old = {name: before[name] for name in given if name in before}
    changed = differences(old, {name: after[name] for name in given})
    # Only the figures that were given count as unchanged.
    counted = {
        name: replace(change, unchanged=len(given[name]) - len(change.added) - len(change.revised))
        for name, change in changed.items()
    }
    return Changes(counted, notes=(*notes, *checks.remarks(before, after)))


def _overlaid(old: pd.Series, new: pd.Series) -> pd.Series:
    return pd.concat([old[~old.index.isin(new.index)], new]).sort_index()


def _write(db: Connection, delivery: _Delivery, changes: Changes, note: str) -> Changes:
    id, figures = next_id(db, "vintages"), delivery.figures
    note = " ".join([note, *changes.notes]).strip()
    made = (id, stamps.now(), stamps.user(), delivery.synthetic, False)
    insert(db, "vintages", (*made, changes.added, changes.revised, note))
    db.execute(
        "INSERT INTO deliveries SELECT ?, unnest(?), unnest(?), unnest(?)",
        [
            id,
            list(figures),
            [delivery.sources[n] for n in figures],
            [n in delivery.replaced for n in figures],
        ],
    )
    rows = {
        "series": pd.Series(list(chain(*([name] * len(new) for name, new in figures.items()))), dtype=object),
        "period_start": np.concatenate([new.index.to_timestamp() for new in figures.values()]),
        "value": np.concatenate(list(figures.values())),
    }
    db.register("incoming", pd.DataFrame(rows))
    db.execute("INSERT INTO observations SELECT ?, * FROM incoming", [id])
    return replace(changes, vintage=id)


def _between(
    old: dict[int, bool], new: dict[int, bool], before: checks.Figures, after: checks.Figures
) -> Changes:
    notes = ()
    if any(new.values()) != any(old.values()):
        notes = (f"The {'new' if any(new.values()) else 'old'} figures are synthetic practice data.",)
    return Changes(differences(before, after), notes=notes)


def _repeats(db: Connection, withdrawn: int, current: checks.Figures) -> list[str]:
    """A bad figure outlives its vintage if a later file held it too."""
    earlier = _figures(db, _in_force(db, withdrawn))
    brought = differences(earlier, _figures(db, [withdrawn]))
    names = []
    for name, change in brought.items():
        own = pd.concat([change.added, change.revised["new"]])
        if name in current and same(*own.align(current[name], join="inner")).any():
            names.append(name)
    if not names:
        return []
    return [
        f"A later vintage repeats figures that vintage {withdrawn} brought, so they stay in use: "
        f"{', '.join(names)}. If they are wrong, withdraw that vintage too, or import the right ones."
    ]
