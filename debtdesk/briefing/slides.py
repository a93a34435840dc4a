"""A briefing as PowerPoint slides: a chart or a table a slide, and as many slides of words as they need."""

import io
from collections.abc import Iterator, Sequence
from itertools import groupby
from textwrap import wrap
from typing import Any, TypeVar

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from debtdesk.briefing.blocks import SHADE, Points, Section, Table, Text
from debtdesk.briefing.briefing import Briefing
from debtdesk.briefing.office import picture
from debtdesk.briefing.sections import sections
from debtdesk.briefing.slide_layouts import (
    content_layout,
    cover_layout,
    house_presentation,
    opened,
    subtitle_of,
)
from debtdesk.charts.fan import Fan
from debtdesk.charts.style import INK, MEDIAN, WARNING

Item = TypeVar("Item")

BODY, TABLE, SMALL = 17, 13, 10  # sizes of type, in points, on a slide 880 points across
CHART_WIDTH, CHART_DPI = 700, 220  # drawn small and enlarged, so that its words carry across a room
LONGEST_POINT = 600  # letters; a longer one goes on as a further point


def write(briefing: Briefing, template: bytes | None = None) -> bytes:
    deck = Deck(house_presentation() if template is None else opened(template), briefing)
    deck.cover()
    for section in sections(briefing, chart_in_summary=False):
        deck.section(section)
    return deck.content()


class Deck:
    """Everything goes inside the box that the layout gives to content, so it keeps off a template's logos."""

    def __init__(self, presentation: Any, briefing: Briefing) -> None:
        self._deck, self._briefing = presentation, briefing
        self._layout = content_layout(presentation)
        box = subtitle_of(self._layout)
        self._scale = min(box.width.pt / 880, box.height.pt / 424) ** 0.5
        self._left, self._top, self._width = box.left.pt, box.top.pt, box.width.pt
        self._height = box.height.pt - 20  # the last line is the stamp's

    def cover(self) -> None:
        briefing, slide = self._briefing, self._deck.slides.add_slide(cover_layout(self._deck))
        slide.shapes.title.text = briefing.heading
        names = " | ".join(run.name for run in briefing.runs)
        self._fill(subtitle_of(slide), [("", names), ("", briefing.dateline), ("", briefing.stamp)], 16)
        for shape in list(slide.placeholders):
            if not (shape.has_text_frame and shape.text):
                _remove(shape)

    def section(self, section: Section) -> None:
        for role, blocks in groupby(section.blocks, lambda block: getattr(block, "role", None)):
            if role:
                title = self._briefing.say("Warnings") if role == "warning" else section.title
                self._points(title, [("", block.text) for block in blocks if isinstance(block, Text)])
                continue
            for block in blocks:
                match block:
                    case Points():
                        self._points(block.title, block.items)
                    case Table():
                        self._table(block)
                    case Fan():
                        self._chart(block)

    def content(self) -> bytes:
        about, file = self._deck.core_properties, io.BytesIO()
        about.title, about.comments = self._briefing.heading, self._briefing.stamp
        about.author = about.last_modified_by = "Debtdesk"
        self._deck.save(file)
        return file.getvalue()

    def _slide(self, title: str, keep_body: bool = False) -> Any:
        slide = self._deck.slides.add_slide(self._layout)
        heading = slide.shapes.title
        heading.text = title
        # A template's title may be set for a few words: shrink it until the finding fits.
        fitting = (
            size
            for size in range(26, 9, -2)
            if _height(title, heading.width.pt, size * 1.1) <= heading.height.pt
        )
        heading.text_frame.paragraphs[0].runs[0].font.size = Pt(next(fitting, 10))
        if not keep_body:
            _remove(subtitle_of(slide))
        stamp = f"{self._briefing.stamp}  |  {len(self._deck.slides)}"
        self._caption(slide, stamp, self._height, SMALL, WARNING if self._briefing.synthetic else None)
        return slide

    def _points(self, title: str, items: Sequence[tuple[str, str]]) -> None:
        pieces = [
            (lead * (n == 0), piece)
            for lead, text in items
            for n, piece in enumerate(wrap(text, LONGEST_POINT, break_on_hyphens=False))
        ]
        size = BODY * self._scale
        heights = [_height(" ".join(piece), self._width - 30, size) + size / 2 for piece in pieces]
        for page in _pages(pieces, heights, self._height):
            self._fill(subtitle_of(self._slide(title, keep_body=True)), page, BODY)

    def _chart(self, fan: Fan) -> None:
        figure = fan.figure()
        slide = self._slide(figure.title)
        drop = self._caption(slide, figure.subtitle, 0, TABLE)
        size = (CHART_WIDTH, round(CHART_WIDTH * (self._height - drop) / self._width))
        drawn = slide.shapes.add_picture(
            picture(figure, size, CHART_DPI), *self._box(drop, self._height - drop)
        )
        drawn._element.nvPicPr.cNvPr.set("descr", f"{figure.title}. {figure.source}")

    def _table(self, block: Table) -> None:
        header, *rows = block.written(self._briefing.say)
        widths, size = [share * self._width for share in block.shares], TABLE * self._scale

        def height(row: list[str]) -> float:
            return (
                max(_height(text, width, size) for text, width in zip(row, widths, strict=True)) + size * 0.9
            )

        note = _height(block.note, self._width, SMALL * self._scale) + 12
        for page in _pages(rows, list(map(height, rows)), self._height - height(header) - note):
            slide, heights = self._slide(block.title), [height(row) for row in (header, *page)]
            table = slide.shapes.add_table(len(heights), len(header), *self._box(0, sum(heights))).table
            for column, width in zip(table.columns, widths, strict=True):
                column.width = Pt(width)
            for n, (row, texts) in enumerate(zip(table.rows, (header, *page), strict=True)):
                row.height = Pt(heights[n])
                for column, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                    _cell(cell, text, size, n, right=bool(column) and block.of_numbers)
            if block.note:
                self._caption(slide, block.note, sum(heights) + 6, SMALL)

    def _caption(self, slide: Any, text: str, drop: float, size: int, colour: str | None = None) -> float:
        """Returns its height."""
        height = _height(text, self._width, size * self._scale) + 7
        shape = slide.shapes.add_textbox(*self._box(drop, height))
        shape.text_frame.word_wrap = True
        self._fill(shape, [("", text)], size)
        if colour:
            shape.text_frame.paragraphs[0].runs[0].font.color.rgb = RGBColor.from_string(colour[1:])
        return height

    def _fill(self, shape: Any, items: Sequence[tuple[str, str]], size: int) -> None:
        frame = shape.text_frame
        for n, (lead, text) in enumerate(items):
            line = frame.add_paragraph() if n else frame.paragraphs[0]
            line.space_before, line.line_spacing = Pt(size * self._scale / 2 * bool(n)), 1.0
            for words, bold in [(f"{lead} ", True)] * bool(lead) + [(text, False)]:
                run = line.add_run()
                run.text, run.font.bold, run.font.size = words, bold, Pt(round(size * self._scale, 1))

    def _box(self, drop: float, height: float) -> list[Pt]:
        return [Pt(each) for each in (self._left, self._top + drop, self._width, height)]


def _cell(cell: Any, text: str, size: float, row: int, right: bool) -> None:
    cell.vertical_anchor, cell.margin_left, cell.margin_right = MSO_ANCHOR.MIDDLE, Pt(4), Pt(4)
    cell.fill.solid()
    cell.fill.fore_color.rgb = RGBColor.from_string(
        (MEDIAN if row == 0 else "#ffffff" if row % 2 else SHADE)[1:]
    )
    line = cell.text_frame.paragraphs[0]
    line.alignment = PP_ALIGN.RIGHT if right else PP_ALIGN.LEFT
    run = line.add_run()
    run.text, run.font.size = text or " ", Pt(round(size, 1))
    run.font.color.rgb = RGBColor.from_string("ffffff" if row == 0 else INK[1:])


def _height(text: str, width: float, size: float) -> float:
    """Of wrapped text, in points: an estimate on the safe side, since only PowerPoint can measure it."""
    return max(len(wrap(text, max(int((width - 10) / (0.52 * size)), 1))), 1) * 1.2 * size


def _pages(items: Sequence[Item], heights: Sequence[float], room: float) -> Iterator[list[Item]]:
    page: list[Item] = []
    used = 0.0
    for item, height in zip(items, heights, strict=True):
        if page and used + height > room:
            yield page
            page, used = [], 0.0
        page.append(item)
        used += height
    yield page


def _remove(shape: Any) -> None:
    shape._element.getparent().remove(shape._element)
