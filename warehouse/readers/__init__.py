"""Files in, catalogue series out."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from warehouse.catalogue import CATALOGUE


@dataclass(frozen=True)
class Published:
    """A series as its file gives it. `frequency` is D, M, Q or Y."""

    key: str
    label: str
    frequency: str
    values: pd.Series


@dataclass(frozen=True)
class Reading:
    series: dict[str, pd.Series]
    unmapped: list[Published]
    notes: list[str]
    layout: str


def read_file(
    source: Path | bytes, name: str | None = None, *, mapping: Mapping[str, str] | None = None
) -> Reading:
    """Read a panel: periods down the first column, one series in each of the others."""
    frame = pd.read_csv(io.BytesIO(source) if isinstance(source, bytes) else source, index_col=0)
    frame.index = pd.PeriodIndex([pd.Period(str(label)) for label in frame.index])
    frame = frame.rename(columns=mapping or {}).astype(float)
    found = {key: frame[key].dropna() for key in frame}
    unmapped = [Published(k, k, v.index.freqstr[0], v) for k, v in found.items() if k not in CATALOGUE]
    return Reading({k: v for k, v in found.items() if k in CATALOGUE}, unmapped, [], "periods down")
