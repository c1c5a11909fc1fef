"""A drawing: views to one scale, with labels that never overlap or leave the picture."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from matplotlib.path import Path

from pyxl.calc import Array
from pyxl.figures.canvas import Canvas, area, line, rectangle
from pyxl.figures.inks import BLACK, PENS, WHITE, Ink
from pyxl.figures.legend import Legend
from pyxl.figures.lettering import SMALL, TINY, TITLE, Letterer, Lettering
from pyxl.figures.page import Page
from pyxl.report.drawings.sketch import unmarked
from pyxl.report.figures import Drawing, Label, LabelKind, Pen, Point, Shape, View
from pyxl.report.leaders import Lines, slides
from pyxl.wording import Number, Text, say

_MARGIN, _BUBBLE_RADIUS = 3.0, 7.0
# Of the height allowed, so that two drawings share a page; only a slender or busy one needs it all.
_USUAL_HEIGHT = 0.5
_BUSY, _WORTH_A_PAGE = 400, 1.4
# Points to the metre, at which a bay has room for its labels.
_AMPLE_SCALE = 10
_BUBBLE, _PATCH = Ink(width=0.5, fill=WHITE), Ink(WHITE, 0.1, fill=WHITE)
# In points. Numbers in one line that stand closer would read as one.
_BETWEEN_LABELS, _BETWEEN_VALUES = (1.0, 0.0), 5.0
_DRAWN_AREA_EDGE = 0.5
# In points: a label as narrow as this still holds a section's size on one line.
_NARROWEST = 45.0
_SHEET_TEXT, _SHEET_GAP = 8.0, 6.0
# A leader, and the widest label beside a view, in points.
_LANDING, _ARROW, _BESIDE = 3.0, 3.6, 92.0
_LEADER, _ARROWHEAD = Ink(width=0.3), Ink(width=0.1, fill=BLACK)


@dataclass(frozen=True)
class Tag:
    """A label's box: `half` its size, with its middle `offset` from the point that it names."""

    label: Label
    text: Lettering
    offset: Array
    half: Array
    others: tuple["Tag", ...] = ()

    def middle(self, scale: float) -> Array:
        return scale * np.array(self.label.at) + self.offset


@dataclass(frozen=True)
class _Extent:
    """Points in metres, and how far in points the ink reaches below and above each."""

    points: Array
    below: Array
    above: Array

    def corners(self, scale: float) -> tuple[Array, Array]:
        scaled = scale * self.points
        return (scaled + self.below).min(axis=0) - _MARGIN, (scaled + self.above).max(axis=0) + _MARGIN

    def size(self, scale: float) -> Array:
        low, high = self.corners(scale)
        return high - low

    def largest_scale(self, width: float, height: float) -> float:
        low, high = 0.0, max(width, height) / max(float(np.ptp(self.points, axis=0).max()), 1e-6)
        for _ in range(16):
            middle = (low + high) / 2
            low, high = (middle, high) if (self.size(middle) <= (width, height)).all() else (low, middle)
        return low


class _Grid:
    """The views in rows. A sheet's columns are as wide as their views need; other drawings' are equal."""

    def __init__(self, drawing: Drawing, letterer: Letterer, width: float, foot: float) -> None:
        unit, count = drawing.views[0].unit if drawing.views else 1.0, len(drawing.views)
        self.views = [_zoomed(_with_dimensions(each), each.zoom * each.unit / unit) for each in drawing.views]
        self.across, self.is_sheet = max(1, min(drawing.across, count)), drawing.is_sheet
        self.rows = [range(start, min(start + self.across, count)) for start in range(0, count, self.across)]
        self.width, self.foot, cell = width, foot, width / self.across
        self.titles = [
            letterer.set(view.title or "", SMALL if self.is_sheet else TITLE, cell - 2 * _MARGIN, bold=True)
            for view in self.views
        ]
        widest = (
            0.9 * cell if self.is_sheet or np.isfinite(drawing.largest_scale) else max(cell / 3, _NARROWEST)
        )
        size = _SHEET_TEXT if self.is_sheet else SMALL
        self._unmoved = self.tags = [tags_for(view.labels, letterer, widest, size) for view in self.views]
        self.extents = list(map(_extent, self.views, self.tags))

    def slide(self, scale: float) -> None:
        self.tags = [_slid(each, scale) for each in self._unmoved]
        self.extents = list(map(_extent, self.views, self.tags))

    def heights(self, scale: float) -> list[float]:
        heading = max((title.height for title in self.titles), default=0.0) + _SHEET_GAP * self.is_sheet
        return [heading + max(self.extents[at].size(scale)[1] for at in row) for row in self.rows]

    def widths(self, scale: float) -> list[float]:
        own = [
            max(extent.size(scale)[0], title.width + 2 * _MARGIN)
            for extent, title in zip(self.extents, self.titles, strict=True)
        ]
        if not self.is_sheet:
            return [max(own, default=0.0)] * self.across
        return [max(own[column :: self.across], default=0.0) + _SHEET_GAP for column in range(self.across)]

    def scale_within(self, height: float) -> float:
        room = self.width if self.is_sheet else self.width / self.across
        high = min((extent.largest_scale(room, height) for extent in self.extents), default=1.0)
        low = high / 8
        for _ in range(12):
            middle = (low + high) / 2
            fits = sum(self.heights(middle)) + self.foot <= height
            fits = fits and sum(self.widths(middle)) <= self.width + 1e-6
            low, high = (middle, high) if fits else (low, middle)
        return low


def _scale(grid: _Grid, drawing: Drawing, height: float) -> float:
    # A diagram that has no scale is laid out for its lettering, and shrinks only if it must.
    if drawing.is_sheet or not drawing.to_scale:
        return min(grid.scale_within(height), drawing.largest_scale)
    scale, cell = grid.scale_within(_USUAL_HEIGHT * height), grid.width / grid.across
    is_slender = scale < _AMPLE_SCALE and all(extent.size(scale)[0] < 0.5 * cell for extent in grid.extents)
    is_busy = any(len(view.shapes) >= _BUSY for view in grid.views)
    if is_slender or is_busy or np.isfinite(drawing.largest_scale):
        largest = min(grid.scale_within(height), drawing.largest_scale)
        # A little larger is not worth leaving the other half of the page empty.
        return scale if scale < largest < _WORTH_A_PAGE * scale else largest
    return scale


def is_tall(drawing: Drawing) -> bool:
    """Whether it is one view that an upright page shows larger, such as a tower's elevation."""
    if len(drawing.views) != 1 or np.isfinite(drawing.largest_scale) or not drawing.views[0].shapes:
        return False
    width, height = np.ptp(
        np.vstack([each.points for each in drawing.views[0].shapes if each.points]), axis=0
    )
    return bool(height > width)


def draw_views(drawing: Drawing, letterer: Letterer, room: Page) -> Canvas:
    drawing = drawing if drawing.prints_marks else unmarked(drawing)
    used = {(shape.pen, shape.filled) for view in drawing.views for shape in view.shapes}
    # A page takes the picture at whatever size fits. The DXF file has true scales.
    unscaled = [say("drawing.unscaled")] * (drawing.is_sheet and drawing.to_scale)
    entries = [(_ink(pen, (pen, True) in used), text) for pen, text in drawing.legend]
    lines = {_ink(pen, True): _ink(pen, False) for pen, filled in used if not filled and (pen, True) in used}
    legend = Legend(entries, letterer, room.width, lines)
    notes = letterer.set(
        "; ".join(letterer.wording.plain(each).rstrip(".") for each in (*drawing.notes, *unscaled)),
        _SHEET_TEXT if drawing.is_sheet else SMALL,
        room.width,
    )
    grid = _Grid(drawing, letterer, room.width, legend.height + notes.height)
    scale = _scale(grid, drawing, room.height)
    if any(label.points_to for view in drawing.views for label in view.labels):
        # Labels that slide apart take more room, and at the smaller scale they slide a little further.
        grid.slide(scale)
        scale = _scale(grid, drawing, room.height)
        grid.slide(scale)
    heights, widths = grid.heights(scale), np.array(grid.widths(scale))
    widths += (room.width - widths.sum()) / grid.across
    canvas = Canvas(room.width, max(sum(heights) + grid.foot, 1.0))
    top = canvas.height
    for row, height in zip(grid.rows, heights, strict=True):
        middles = np.cumsum(widths) - widths / 2 + widths[len(row) :].sum() / 2
        for at, middle in zip(row, middles, strict=False):
            low, high = grid.extents[at].corners(scale)
            origin = np.array([middle - (low[0] + high[0]) / 2, top - height - low[1]])
            if drawing.is_sheet:
                origin[1] = top - max(grid.titles[each].height for each in row) - high[1]
            canvas.write(grid.titles[at], middle, top, (0, -1))
            _draw(canvas, grid.views[at], grid.tags[at], origin, scale)
        top -= height
    canvas.write(notes, room.width / 2, legend.height, (0, 1))
    legend.draw(canvas)
    return canvas


def _zoomed(view: View, zoom: float) -> View:
    def moved(at: Point) -> Point:
        return zoom * at[0], zoom * at[1]

    if zoom == 1:
        return view
    return replace(
        view,
        shapes=[replace(each, points=list(map(moved, each.points))) for each in view.shapes],
        labels=[
            replace(
                each,
                at=moved(each.at),
                points_to=each.points_to and moved(each.points_to),
                elsewhere=tuple((moved(at), side) for at, side in each.elsewhere),
            )
            for each in view.labels
        ],
    )


def _slid(tags: Sequence[Tag], scale: float) -> list[Tag]:
    moves = slides([each.label for each in tags], [each.half for each in tags], scale, 2.0)
    return [replace(tag, offset=tag.offset + move) for tag, move in zip(tags, moves, strict=True)]


def _with_dimensions(view: View) -> View:
    shapes = list(view.shapes)
    for each in view.dimensions:
        ends = np.array(each.line)
        reach = ends - [each.start, each.end]
        shapes += [
            Shape(Pen.DIMENSION, each.line),
            *(
                Shape(Pen.DIMENSION, [end - 0.6 * way, end + 0.15 * way])
                for end, way in zip(ends, reach, strict=True)
            ),
        ]
    figures = [replace(each.label(view.unit), kind=LabelKind.VALUE) for each in view.dimensions]
    return replace(view, shapes=shapes, labels=[*figures, *view.labels])


def tags_for(labels: Sequence[Label], letterer: Letterer, widest: float, size: float = SMALL) -> list[Tag]:
    @cache
    def lettered(text: Text, kind: LabelKind, upright: bool, room: float) -> Lettering:
        lettering = letterer.set(text, TINY if kind is LabelKind.VALUE else size, room)
        return lettering.upright() if upright else lettering

    def tag(label: Label) -> Tag:
        room = min(widest, _BESIDE) if label.points_to and label.side[0] else widest
        text = lettered(label.text, label.kind, label.upright, room)
        half, side = np.array([text.width, text.height]) / 2, np.sign(label.side)
        if label.slope:
            along = np.maximum(half[0] * np.abs(label.up[::-1]), half[1])
            return Tag(label, text.turned(label.slope), (half[1] + 1) * np.array(label.up), along)
        if label.kind is LabelKind.BUBBLE:
            half = np.maximum(np.add(half, (2.5, 1.0)), _BUBBLE_RADIUS)
            clear = 0.0
        else:
            # A label set diagonally names a joint, and must clear the column drawn there.
            clear = _LANDING + 1.5 if label.points_to else 2.5 if side.all() else 1.0
        return Tag(label, text, side * (half + clear), half, tuple(map(tag, label.places[1:])))

    return list(map(tag, labels))


def _is_result(tag: Tag) -> bool:
    return tag.label.kind is LabelKind.VALUE and isinstance(tag.label.text, Number)


def uncrowded(tags: Sequence[Tag], scale: float, shapes: Sequence[Shape] = ()) -> list[Tag]:
    """Those that cover no other, each at its clearest place.

    Bubbles come first and values last; otherwise the earlier label stays.
    """
    kept, lines = list[Tag](), Lines(shapes, scale)
    middles, halves = np.empty((len(tags), 2)), np.empty((len(tags), 2))

    def is_free(tag: Tag) -> bool:
        apart, along = np.abs(middles[: len(kept)] - tag.middle(scale)), int(tag.label.upright)
        clear = apart - halves[: len(kept)] - tag.half
        runs_on = (apart[:, 1 - along] < tag.half[1 - along]) & (clear[:, along] < _BETWEEN_VALUES)
        return not ((clear < _BETWEEN_LABELS).all(axis=1) | (runs_on & _is_result(tag))).any()

    for tag in sorted(tags, key=lambda tag: list(LabelKind).index(tag.label.kind)):
        if free := [each for each in (tag, *tag.others) if each.label.points_to or is_free(each)]:
            best = free[lines.clearest([(each.middle(scale), each.half) for each in free])]
            middles[len(kept)], halves[len(kept)] = best.middle(scale), best.half
            kept.append(best)
    return kept


def _extent(view: View, tags: Sequence[Tag]) -> _Extent:
    drawn = np.array([point for shape in view.shapes for point in shape.points], dtype=float).reshape(-1, 2)
    corners = [drawn.min(axis=0), drawn.max(axis=0)] if len(drawn) else [] if tags else [np.zeros(2)]
    tags = [each for tag in tags for each in (tag, *tag.others)]
    bare = [np.zeros(2)] * len(corners)
    return _Extent(
        np.array([*corners, *(tag.label.at for tag in tags)], dtype=float),
        np.array([*bare, *(tag.offset - tag.half for tag in tags)]),
        np.array([*bare, *(tag.offset + tag.half for tag in tags)]),
    )


@cache
def _ink(pen: Pen, filled: bool, weight: float = 1.0) -> Ink:
    ink = PENS[pen]
    if filled:
        fill = ink.colour if ink.fill == "none" else ink.fill
        return replace(ink, fill=fill, width=min(ink.width, _DRAWN_AREA_EDGE))
    return replace(ink, fill="none", width=weight * ink.width)


def _draw(canvas: Canvas, view: View, tags: Sequence[Tag], origin: Array, scale: float) -> None:
    # Full-weight lines would blacken a large building.
    weight = 1.0 if len(view.shapes) < _BUSY else 0.75 if len(view.shapes) < 3 * _BUSY else 0.5
    shapes = []
    for shape in view.shapes:
        if len(shape.points):
            points = origin + scale * np.array(shape.points, dtype=float)
            shapes.append(
                (area(points) if shape.filled else line(*points), _ink(shape.pen, shape.filled, weight))
            )
    circle, ruled = (
        Path.unit_circle(),
        Lines([each for each in view.shapes if each.pen is Pen.DIMENSION], scale),
    )
    for tag in uncrowded(tags, scale, view.shapes):
        middle = origin + tag.middle(scale)
        is_bubble = tag.label.kind is LabelKind.BUBBLE
        if tag.label.points_to:
            shapes += _leader(tag, middle, origin + scale * np.array(tag.label.points_to))
        if is_bubble:
            shapes.append(
                (Path(middle + tag.half * np.asarray(circle.vertices, dtype=float), circle.codes), _BUBBLE)
            )
        elif _is_result(tag) or (not tag.label.slope and ruled.strike(tag.middle(scale), tag.half)):
            # A member's line would pass for a minus sign, or swallow one. A dimension's is broken for a text.
            patch = tag.half + np.array([1.0, -0.7][:: -1 if tag.label.upright else 1])
            shapes.append((rectangle(*(middle - patch), *(middle + patch)), _PATCH))
        canvas.write(tag.text, middle[0], middle[1], halo=not is_bubble)
    canvas.paint(shapes)


def _leader(tag: Tag, middle: Array, tip: Array) -> list[tuple[Path, Ink]]:
    side = -np.sign(tag.label.side) * (1, not tag.label.side[0])
    start = middle + side * (tag.half + 1.5)
    knee = start + side * _LANDING
    way = (knee - tip) / max(float(np.hypot(*(knee - tip))), 1e-9)
    base, barb = tip + _ARROW * way, _ARROW / 4 * np.array([-way[1], way[0]])
    return [(line(start, knee, tip), _LEADER), (area([tip, base + barb, base - barb]), _ARROWHEAD)]
