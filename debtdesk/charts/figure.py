"""A chart with the numbers behind it, and the files that it can become."""

from dataclasses import dataclass
from pathlib import Path
from textwrap import wrap
from typing import Any

import altair as alt
import pandas as pd

from debtdesk.charts.style import CONFIG, MUTED, WARNING
from debtdesk.errors import DeskError
from debtdesk.files import write_bytes
from debtdesk.run import SYNTHETIC
from debtdesk.tables import to_csv

PRINT_SIZE = (760, 400)
PRINT_DPI = 300


@dataclass(frozen=True, eq=False)
class Figure:
    chart: Any  # an Altair chart with no title, size or configuration
    title: str  # the finding
    subtitle: str  # what is drawn, in which units
    table: pd.DataFrame
    source: str = ""
    synthetic: bool = False

    def screen_spec(self) -> dict[str, Any]:
        """Vega-Lite for the plot alone: on a page the words around it wrap with the window."""
        return self._spec(self.chart)

    def print_spec(self, size: tuple[int, int] = PRINT_SIZE) -> dict[str, Any]:
        width, height = size
        plot = (
            self.chart
            if isinstance(self.chart, alt.FacetChart)
            else self.chart.properties(width=width, height=height)
        )
        heading = alt.Title(
            wrap(self.title, width // 8), subtitle=wrap(self.subtitle, width // 6), frame="bounds"
        )
        notes = [(SYNTHETIC, WARNING)] * self.synthetic + [(self.source, MUTED)]
        page = plot.properties(title=heading)
        for text, colour in notes:
            footer = alt.Title(
                wrap(text, width // 5),
                orient="bottom",
                fontSize=11,
                fontWeight="normal",
                color=colour,
                offset=8,
                frame="bounds",
            )
            page = alt.vconcat(page, title=footer)
        return self._spec(page) | {"padding": 16}

    def png(self) -> bytes:
        import vl_convert

        return vl_convert.vegalite_to_png(self.print_spec(), ppi=PRINT_DPI, allowed_base_urls=[])

    def svg(self) -> bytes:
        import vl_convert

        return vl_convert.vegalite_to_svg(self.print_spec(), allowed_base_urls=[]).encode()

    def pdf(self) -> bytes:
        import vl_convert

        return vl_convert.vegalite_to_pdf(self.print_spec(), allowed_base_urls=[])

    def csv(self, italian: bool = False) -> bytes:
        """With a byte-order mark, without which Excel misreads accents."""
        source = f"{SYNTHETIC} {self.source}" if self.synthetic else self.source
        return to_csv(self.table.assign(source=source), italian).encode("utf-8-sig")

    def save(self, path: str | Path) -> Path:
        """The file's ending picks the format."""
        formats = {".png": self.png, ".svg": self.svg, ".pdf": self.pdf, ".csv": self.csv}
        if Path(path).suffix.lower() not in formats:
            raise DeskError(
                f"A chart cannot be saved as {Path(path).name}. End the name with {', '.join(formats)}."
            )
        return write_bytes(path, formats[Path(path).suffix.lower()]())

    @staticmethod
    def _spec(chart: Any) -> dict[str, Any]:
        return chart.to_dict(validate=False) | {"config": CONFIG}
