"""A drawing: views to one scale, with labels that never overlap or leave the picture."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from matplotlib.path import Path

from pyxl.calc import Array
from pyxl.figures.canvas import Canvas, area, line, rectangle
from pyxl.figures.inks import PENS, WHITE, Ink
from pyxl.figures.legend import Legend
from pyxl.figures.lettering import SMALL, TINY, TITLE, Letterer, Lettering
from pyxl.figures.page import Page
from pyxl.report.figures import Drawing, Label, LabelKind, Pen, Shape, View
from pyxl.wording import Number, Text

_MARGIN, _BUBBLE_RADIUS = 3.0, 7.0
# Of the height allowed, so that two drawings share a page; only a slender or busy one needs it all.
_USUAL_HEIGHT = 0.5
_BUSY, _WORTH_A_PAGE = 400, 1.4
# Points to the metre, at which a bay has room for its labels.
_AMPLE_SCALE = 10
_BUBBLE, _PATCH = Ink(width=0.5, fill=WHITE), Ink(WHITE, 0.1, fill=WHITE)
_DRAWN_AREA_EDGE = 0.5


@dataclass(frozen=True)
class Tag:
    """A label's box: `half` its size, with its middle `offset` from the point that it names."""

    label: Label
    text: Lettering
    offset: Array
    half: Array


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


def draw_views(drawing: Drawing, letterer: Letterer, room: Page) -> Canvas:
    views = list(map(_with_dimensions, drawing.views))
    across = max(1, min(drawing.across, len(drawing.views)))
    rows = [range(start, min(start + across, len(views))) for start in range(0, len(views), across)]
    filled = {shape.pen for view in views for shape in view.shapes if shape.filled}
    legend = Legend([(_ink(pen, pen in filled), text) for pen, text in drawing.legend], letterer, room.width)
    notes = letterer.set(
        "; ".join(letterer.wording.plain(each).rstrip(".") for each in drawing.notes), SMALL, room.width
    )
    is_diagram = np.isfinite(drawing.largest_scale)
    width, foot = room.width / across, legend.height + notes.height
    titles = [letterer.set(view.title or "", TITLE, width - 2 * _MARGIN, bold=True) for view in views]
    heading = max((title.height for title in titles), default=0.0)
    tags = [
        tags_for(view.labels, letterer, width * (0.9 if drawing.is_sheet or is_diagram else 1 / 3))
        for view in views
    ]
    extents = list(map(_extent, views, tags))

    def heights_at(scale: float) -> list[float]:
        return [heading + max(extents[at].size(scale)[1] for at in row) for row in rows]

    def scale_within(height: float) -> float:
        low, high = 0.0, min((extent.largest_scale(width, height) for extent in extents), default=1.0)
        least = high / 8
        for _ in range(12):
            middle = (low + high) / 2
            low, high = (middle, high) if sum(heights_at(middle)) + foot <= height else (low, middle)
        return max(low, least)

    scale = scale_within(_USUAL_HEIGHT * room.height)
    is_slender = scale < _AMPLE_SCALE and all(extent.size(scale)[0] < 0.5 * width for extent in extents)
    if is_slender or is_diagram or drawing.is_sheet or any(len(view.shapes) >= _BUSY for view in views):
        largest = min(scale_within(room.height), drawing.largest_scale)
        # A little larger is not worth leaving the other half of the page empty.
        scale = scale if scale < largest < _WORTH_A_PAGE * scale else largest
    heights = heights_at(scale)
    canvas = Canvas(room.width, max(sum(heights) + foot, 1.0))
    top = canvas.height
    for row, height in zip(rows, heights, strict=True):
        for column, at in enumerate(row):
            middle = (column + 0.5 + (across - len(row)) / 2) * width
            low, high = extents[at].corners(scale)
            origin = np.array([middle - (low[0] + high[0]) / 2, top - height - low[1]])
            canvas.write(titles[at], middle, top, (0, -1))
            _draw(canvas, views[at], tags[at], origin, scale)
        top -= height
    canvas.write(notes, room.width / 2, legend.height, (0, 1))
    legend.draw(canvas)
    return canvas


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


def tags_for(labels: Sequence[Label], letterer: Letterer, widest: float) -> list[Tag]:
    @cache
    def lettered(text: Text, kind: LabelKind, upright: bool) -> Lettering:
        lettering = letterer.set(text, TINY if kind is LabelKind.VALUE else SMALL, widest)
        return lettering.upright() if upright else lettering

    tags = []
    for label in labels:
        text = lettered(label.text, label.kind, label.upright)
        half, side = np.array([text.width, text.height]) / 2, np.sign(label.side)
        if label.kind is LabelKind.BUBBLE:
            half = np.maximum(np.add(half, (2.5, 1.0)), _BUBBLE_RADIUS)
            clear = 0.0
        else:
            # A label set diagonally names a joint, and must clear the column drawn there.
            clear = 2.5 if side.all() else 1.0
        tags.append(Tag(label, text, side * (half + clear), half))
    return tags


def uncrowded(tags: Sequence[Tag], scale: float) -> list[Tag]:
    """Those that cover no other. Bubbles come first and values last; otherwise the earlier label stays."""
    kept: list[Tag] = []
    middles, halves = np.empty((len(tags), 2)), np.empty((len(tags), 2))
    for tag in sorted(tags, key=lambda tag: list(LabelKind).index(tag.label.kind)):
        middle, count = scale * np.array(tag.label.at) + tag.offset, len(kept)
        if not (np.abs(middles[:count] - middle) < halves[:count] + tag.half + (1.0, 0.0)).all(axis=1).any():
            middles[count], halves[count] = middle, tag.half
            kept.append(tag)
    return kept


def _extent(view: View, tags: Sequence[Tag]) -> _Extent:
    drawn = np.array([point for shape in view.shapes for point in shape.points], dtype=float).reshape(-1, 2)
    corners = [drawn.min(axis=0), drawn.max(axis=0)] if len(drawn) else [] if tags else [np.zeros(2)]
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
    circle = Path.unit_circle()
    for tag in uncrowded(tags, scale):
        middle = origin + scale * np.array(tag.label.at) + tag.offset
        is_bubble = tag.label.kind is LabelKind.BUBBLE
        if is_bubble:
            shapes.append(
                (Path(middle + tag.half * np.asarray(circle.vertices, dtype=float), circle.codes), _BUBBLE)
            )
        elif tag.label.kind is LabelKind.VALUE and isinstance(tag.label.text, Number):
            # A member's line would pass for a minus sign, or swallow one.
            patch = tag.half + np.array([1.0, -0.7])
            shapes.append((rectangle(*(middle - patch), *(middle + patch)), _PATCH))
        canvas.write(tag.text, middle[0], middle[1], halo=not is_bubble)
    canvas.paint(shapes)
