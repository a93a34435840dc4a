"""Labels at the ends of lines, kept apart at any size of chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from textwrap import wrap

LINE_HEIGHT, GAP = 13, 3  # pixels
LOWEST_PLOT = 160  # pixels: labels that are clear of each other here are clear on any taller plot
LETTERS_ACROSS = 17


@dataclass(frozen=True)
class Label:
    level: float  # where its line ends, in the units of the axis
    figure: str
    lines: tuple[str, ...]
    colour: str
    dash: Sequence[int] = (1, 0)

    @property
    def height(self) -> int:
        return LINE_HEIGHT * len(self.lines) + GAP


@dataclass(frozen=True)
class Placed:
    label: Label
    anchor: float  # in the units of the axis
    drop: float  # pixels from the anchor down to the middle of the label

    def clears(self, level: float, span: float) -> bool:
        """Whether one more line of text at `level` stays off this label, however tall the plot."""
        distance = (self.anchor - level) * LOWEST_PLOT / span
        beyond = distance - self.drop if distance > 0 else self.drop - distance
        return beyond >= (self.label.height + LINE_HEIGHT) / 2


def in_lines(names: Sequence[str]) -> list[tuple[str, ...]]:
    """Long names keep their first and last lines, unless that would make two of them alike."""
    whole = [tuple(wrap(name, LETTERS_ACROSS)) for name in names]
    short = [lines if len(lines) <= 2 else (f"{lines[0]}…", lines[-1]) for lines in whole]
    return short if len(set(short)) == len(set(whole)) else whole


def placed(labels: Sequence[Label], span: float) -> list[Placed]:
    """Labels that would touch form a stack, in the order of their lines, around the lines' mean level."""
    stacks: list[list[Label]] = []
    for label in sorted(labels, key=lambda label: -label.level):
        stacks.append([label])
        while len(stacks) > 1 and _touch(stacks[-2], stacks[-1], span):
            stacks[-2:] = [stacks[-2] + stacks[-1]]
    return [
        Placed(label, _level(stack), _height(stack[:n]) + (label.height - _height(stack)) / 2)
        for stack in stacks
        for n, label in enumerate(stack)
    ]


def _touch(upper: list[Label], lower: list[Label], span: float) -> bool:
    return (_level(upper) - _level(lower)) * LOWEST_PLOT / span < _height(upper + lower) / 2


def _level(stack: list[Label]) -> float:
    return fmean(label.level for label in stack)


def _height(stack: list[Label]) -> int:
    return sum(label.height for label in stack)
