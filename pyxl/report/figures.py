"""Figures as data, so that Word, Excel and JSON show the same one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

from pyxl.calc import Array
from pyxl.wording import Text

Point = tuple[float, float]


class Role(Enum):
    """What a line means. Each format picks strokes that stay apart in greyscale."""

    MARKED = "marked"  # few points, each a result: storeys, modes
    CURVE = "curve"  # a smooth or dense line: a spectrum, a history
    FAINT = "faint"  # background: one record among many, a record before matching
    STRONG = "strong"  # the target or the envelope
    LIMIT = "limit"
    POINTS = "points"  # no line between them: the demands on a section


@dataclass(frozen=True)
class Series:
    """Series with equal labels share one stroke and one legend entry. None has no entry."""

    label: Text | None
    x: Array
    y: Array
    role: Role = Role.CURVE


@dataclass(frozen=True)
class Axis:
    label: Text
    unit: str = ""
    logarithmic: bool = False
    limits: tuple[float, float] | None = None
    ticks: Sequence[tuple[float, Text]] = ()


@dataclass(frozen=True)
class Band:
    """A shaded, named stretch of the horizontal axis."""

    label: Text
    start: float
    end: float


@dataclass(frozen=True)
class ChartPanel:
    title: Text | None
    x: Axis
    y: Axis
    series: Sequence[Series]
    bands: Sequence[Band] = ()


@dataclass(frozen=True)
class Chart:
    """Panels fill rows of `across`; `aspect` is one panel's height over its width.

    A picture shows `printed`, where a reader needs other panels than the data has.
    """

    key: str
    caption: Text
    panels: Sequence[ChartPanel]
    across: int = 1
    aspect: float = 0.55
    in_appendix: bool = False
    printed: "Chart | None" = None


class Pen(Enum):
    """What a shape in a drawing stands for."""

    GRID = "grid"
    SLAB = "slab"
    STAIR = "stair"
    BEAM = "beam"
    SECONDARY_BEAM = "secondary_beam"
    COLUMN = "column"
    WALL = "wall"
    WALL_FACE = "wall_face"  # seen from the side, and pale enough to write on
    BRACE = "brace"
    GROUND = "ground"
    DIAGRAM = "diagram"
    CONCRETE = "concrete"
    HOOP = "hoop"
    BAR = "bar"
    AMPLE = "ample"
    ENOUGH = "enough"
    FAILING = "failing"
    UNCHECKED = "unchecked"
    SECONDARY_GRID = "secondary_grid"
    BEAM_OUTLINE = "beam_outline"
    CUT = "cut"
    VOID = "void"
    REBAR = "rebar"
    TOP_BAR = "top_bar"
    FRP = "frp"
    DIMENSION = "dimension"
    ROOF = "roof"
    JACKET = "jacket"  # new concrete
    STEEL = "steel"  # plates and profiles
    ANCHOR = "anchor"  # dowels, bolts and fibre anchors
    WELD = "weld"
    KEPT = "kept"  # in a variant: as in the building, or changed, or taken out
    CHANGED = "changed"
    REMOVED = "removed"
    TIE = "tie"  # a hoop seen from the side
    BREAK = "break"  # where a view cuts a member short
    HIDDEN = "hidden"  # an edge behind or under what is shown


@dataclass(frozen=True)
class Shape:
    """A line through the points, or with `filled` the area inside them. `round`: they lie on a circle."""

    pen: Pen
    points: Sequence[Point]
    filled: bool = False
    round: bool = False


class LabelKind(Enum):
    BUBBLE = "bubble"  # a grid line's name, in a circle
    NOTE = "note"  # a level or a dimension
    VALUE = "value"  # small; left out where it would cover an earlier label


@dataclass(frozen=True)
class Label:
    """`side` is the direction from `at` in which the text lies; (0, 0) centres it there.

    With `points_to`, a leader runs from the text to an arrow there, and the label is never left out.
    With a `slope`, in degrees, it stands on a line through `at` that slopes so.
    `elsewhere` are other points and sides, for when a line or an earlier label lies on its first place.
    """

    text: Text
    at: Point
    kind: LabelKind = LabelKind.NOTE
    side: tuple[int, int] = (0, 0)
    upright: bool = False
    points_to: Point | None = None
    slope: float = 0.0
    elsewhere: tuple[tuple[Point, tuple[int, int]], ...] = ()

    @property
    def places(self) -> list["Label"]:
        """Itself at each, the best first."""
        return [self, *(replace(self, at=at, side=side, elsewhere=()) for at, side in self.elsewhere)]

    @property
    def up(self) -> Point:
        """The way in which its letters stand."""
        return -math.sin(math.radians(self.slope)), math.cos(math.radians(self.slope))


@dataclass(frozen=True)
class Dimension:
    """Its line lies `offset` to the left of the way from `start` to `end`. `text` replaces the figure."""

    start: Point
    end: Point
    offset: float
    text: Text | None = None

    @property
    def upright(self) -> bool:
        return abs(self.end[1] - self.start[1]) > abs(self.end[0] - self.start[0])

    @property
    def line(self) -> list[Point]:
        (x0, y0), (x1, y1), share = self.start, self.end, self.offset / math.dist(self.start, self.end)
        return [(x - share * (y1 - y0), y + share * (x1 - x0)) for x, y in (self.start, self.end)]

    @property
    def angle(self) -> float:
        """In degrees, and such that its figure reads from the bottom or from the right."""
        turn = math.degrees(math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0]))
        return 90 - (90 - round(turn, 6)) % 180

    def label(self, unit: float) -> Label:
        (x0, y0), (x1, y1) = self.line
        figure = f"{unit * math.dist(self.start, self.end):.0f}"
        text, middle = self.text or figure, ((x0 + x1) / 2, (y0 + y1) / 2)
        if 1 < abs(self.angle) < 89:
            return Label(text, middle, slope=self.angle)
        return Label(text, middle, side=(-1, 0) if self.upright else (0, 1), upright=self.upright)


@dataclass(frozen=True)
class View:
    """Shapes are painted in order, to one scale both ways. `unit` is the mm in one of its units.

    `zoom` draws it that many times as large as the drawing's other views.
    """

    title: Text | None
    shapes: Sequence[Shape]
    labels: Sequence[Label] = ()
    dimensions: Sequence[Dimension] = ()
    unit: float = 1.0
    zoom: float = 1.0


@dataclass(frozen=True)
class Drawing:
    """`is_sheet`: a construction drawing, which goes to the appendix and to a DXF file.

    `largest_scale` is in points to a unit, for a detail or a diagram that need not fill its page.
    A sheet that is not `is_printed` goes to its DXF file alone, and so do the bars' marks unless it
    `prints_marks`.
    """

    key: str
    caption: Text
    views: Sequence[View]
    across: int = 1
    legend: Sequence[tuple[Pen, Text]] = ()
    notes: Sequence[Text] = ()
    is_sheet: bool = False
    largest_scale: float = math.inf
    to_scale: bool = True
    is_printed: bool = True
    prints_marks: bool = True
