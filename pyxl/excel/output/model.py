"""A result sheet as cells, styles and plots, whatever writes it. Rows and columns count from 0."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pyxl.wording import Span

ROW_HEIGHT = 18.0  # points
POINTS_PER_CHARACTER = 5.25  # column widths are in characters


class CellStyle(NamedTuple):
    """Colours are RRGGBB. `digits` makes a number format; `rule` is the colour of the cell's borders."""

    size: int = 10
    bold: bool = False
    italic: bool = False
    colour: str = "1F2933"
    fill: str | None = None
    rule: str | None = None
    align: Literal["left", "center", "right"] = "left"
    wrap: bool = True
    digits: int | None = None
    thousands: bool = True

    @property
    def number_format(self) -> str:
        if self.digits is None:
            return "General"
        return ("#,##0" if self.thousands else "0") + ("." + "0" * self.digits) * bool(self.digits)


@dataclass(frozen=True, eq=False)
class Words:
    """Text, never a formula. Cells that repeat a text share one object, so writers can cache by identity."""

    spans: tuple[Span, ...]

    @property
    def plain(self) -> str:
        return "".join(span.text for span in self.spans)


Value = Words | float | int | None


class SheetRow(NamedTuple):
    values: Sequence[Value] = ()
    styles: Sequence[CellStyle] = ()
    height: float = ROW_HEIGHT


class Area(NamedTuple):
    """All four edges are included."""

    top: int
    left: int
    bottom: int
    right: int


class Stroke(NamedTuple):
    colour: str
    width: float
    dash: str = "solid"
    marker: str = "none"


@dataclass(frozen=True)
class ChartLine:
    """`x` and `y` lie on the chart-data sheet. With `labels`, each point shows one on the given `side`."""

    name: str
    x: Area
    y: Area
    stroke: Stroke | None
    in_legend: bool = False
    labels: Sequence[Words] = ()
    side: Literal["l", "r", "b"] = "b"
    upright: bool = False


@dataclass(frozen=True)
class AxisScale:
    """`label_room` characters are kept clear, in place of numbers, for an axis that has named ticks."""

    title: Words
    low: float
    high: float
    step: float | None  # None on a logarithmic axis
    label_room: int = 0


@dataclass(frozen=True)
class Plot:
    """It covers the rows from `top` to before `bottom`; `left` and `right` are in characters."""

    description: str
    title: Words | None
    x: AxisScale
    y: AxisScale
    lines: Sequence[ChartLine]
    top: int
    bottom: int
    left: float
    right: float


@dataclass
class ResultSheet:
    """`header` is the run of rows that stays in view and repeats on every page."""

    name: str
    tab: str
    widths: list[float]
    rows: list[SheetRow] = field(default_factory=list)
    merges: list[Area] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    header: range | None = None
    filter: Area | None = None
    landscape: bool = False
    fit_to_width: bool = True
    page_breaks: list[int] = field(default_factory=list)
