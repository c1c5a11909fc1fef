"""Small parts that the details share. Lengths are in mm."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from pyxl.codes.sni2847.hooks import seismic_tail
from pyxl.project.geometry import outline_points, polygons
from pyxl.report.figures import Dimension, Drawing, Label, Pen, Point, Shape, View
from pyxl.studies.rebar.bars import BentBar
from pyxl.wording import Message, Text, say

# Points to the mm on a page: a cross-section is drawn no larger than about 1:10.
SECTION_SCALE = 0.3


def _arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """From one angle to the other, in degrees."""
    steps = max(math.ceil(abs(end - start) / 22.5), 1)
    turns = (math.radians(start + (end - start) * k / steps) for k in range(steps + 1))
    return [(centre[0] + radius * math.cos(turn), centre[1] + radius * math.sin(turn)) for turn in turns]


def _onward(start: Point, degrees: float, length: float) -> Point:
    turn = math.radians(degrees)
    return start[0] + length * math.cos(turn), start[1] + length * math.sin(turn)


def circle(x: float, y: float, diameter: float, steps: int = 12) -> list[Point]:
    return [_onward((x, y), 360 * k / steps, diameter / 2) for k in range(steps + 1)]


def hoop(west: float, south: float, east: float, north: float, size: float, bar: float) -> Shape:
    """A closed hoop of diameter `size` on that centre line, with 135° hooks round its north-west `bar`."""
    radius = min((size + bar) / 2, (east - west) / 2, (north - south) / 2)
    left, low, right, high = west + radius, south + radius, east - radius, north - radius
    points = [
        *_arc((left, high), radius, 45, 180),
        *_arc((left, low), radius, 180, 270),
        *_arc((right, low), radius, 270, 360),
        *_arc((right, high), radius, 0, 90),
        *_arc((left, high), radius, 90, 225),
    ]
    first, last = (_onward(points[end], -45, seismic_tail(size)) for end in (0, -1))
    return Shape(Pen.HOOP, [first, *points, last])


def round_hoop(centre: Point, diameter: float, size: float, bar: float, hooked: Sequence[float]) -> Shape:
    """Its ends overlap between the bars at the two `hooked` angles, in degrees, and hook round them."""
    radius, (first, last) = (size + bar) / 2, hooked
    start, end = (_onward(centre, each, diameter / 2 - radius) for each in hooked)
    points = [
        *_arc(start, radius, first - 135, first),
        *(_onward(centre, each, diameter / 2) for each in np.linspace(first, last + 360, 64)),
        *_arc(end, radius, last, last + 135),
    ]
    tail = seismic_tail(size)
    return Shape(
        Pen.HOOP, [_onward(points[0], first + 135, tail), *points, _onward(points[-1], last - 135, tail)]
    )


def crosstie(start: Point, end: Point, size: float, bar: float) -> Shape:
    """With 135° hooks round the two bars whose centres are given. It passes them on the right."""
    way, radius = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])), (size + bar) / 2
    points = [*_arc(start, radius, way - 225, way - 90), *_arc(end, radius, way - 90, way + 45)]
    tail = seismic_tail(size)
    return Shape(
        Pen.HOOP, [_onward(points[0], way + 45, tail), *points, _onward(points[-1], way + 135, tail)]
    )


def break_line(start: Point, end: Point) -> Shape:
    """Across a member that goes on beyond the view, from one face to the other."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    zig = min(0.15, 60 / math.hypot(dx, dy))
    middle = (0.5 - zig * 0.6, 0), (0.5 - zig * 0.3, zig), (0.5 + zig * 0.3, -zig), (0.5 + zig * 0.6, 0)
    path = (-zig, 0), *middle, (1 + zig, 0)
    return Shape(Pen.BREAK, [(start[0] + u * dx - v * dy, start[1] + u * dy + v * dx) for u, v in path])


def leaders(notes: Iterable[tuple[Text, Point]], at: float, side: tuple[int, int] = (1, 0)) -> list[Label]:
    """Each text with an arrow to its point: a column at x = `at`, or with a `side` up or down a row at y.

    They keep the order of their points, so no two leaders cross, and slide apart where they would overlap.
    """
    along = int(side[0] != 0)
    ordered = sorted(notes, key=lambda note: (note[1][along], note[1][1 - along]))
    return [
        Label(text, (at, tip[1]) if along else (tip[0], at), side=side, points_to=tip)
        for text, tip in ordered
    ]


def dimensioned(view: View) -> View:
    """With the width of its concrete above, and its depth on the left."""
    points = np.vstack([each.points for each in view.shapes if each.pen is Pen.CONCRETE])
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    step = 0.06 * float(np.ptp(points, axis=0).max()) + 40
    sides = Dimension((west, north), (east, north), step), Dimension((west, south), (west, north), step)
    return replace(view, dimensions=[*view.dimensions, *sides])


def cropped(shapes: Iterable[Shape], west: float, south: float, east: float, north: float) -> list[Shape]:
    """The parts inside a window, with a break line wherever it cuts through concrete."""
    window, found, breaks = shapely.box(west, south, east, north), [], []
    for shape in shapes:
        whole = shapely.Polygon(shape.points) if shape.filled else shapely.LineString(shape.points)
        if window.covers(whole):
            found.append(shape)
        elif not shape.round:
            parts = [each for each in shapely.get_parts(whole & window) if each.length]
            found += [replace(shape, points=shapely.get_coordinates(each).tolist()) for each in parts]
            if shape.pen is Pen.CONCRETE:
                for edge in pairwise(window.exterior.coords):
                    cuts = (
                        each for each in shapely.get_parts(whole & shapely.LineString(edge)) if each.length
                    )
                    breaks += [break_line(each.coords[0], each.coords[-1]) for each in cuts]
    return [*found, *breaks]


def concrete(*outlines: Sequence[Point]) -> list[Shape]:
    """Cast as one, with no line between the parts."""
    whole = shapely.union_all([shapely.Polygon(each) for each in outlines], grid_size=0.01)
    return [Shape(Pen.CONCRETE, outline_points(each.simplify(0.1)), True) for each in polygons(whole)]


def stacked(lengths: Iterable[tuple[float, float]]) -> list[int]:
    """For each stretch the first row in which it overlaps no earlier one."""
    rows: list[list[tuple[float, float]]] = []
    found = []
    for start, end in lengths:
        free = (k for k, row in enumerate(rows) if all(end <= a or b <= start for a, b in row))
        found.append(next(free, len(rows)))
        rows += [[]] * (found[-1] == len(rows))
        rows[found[-1]].append((start, end))
    return found


def measured(key: str, length: float) -> Text:
    """A named length. Like every figure of a drawing, it has no mark between its thousands."""
    return say(f"drawing.{key}", length=f"{length:.0f}")


def marked(bars: Text, marks: Mapping[BentBar, int], *own: BentBar) -> Text:
    """With the marks under which the bar schedule lists them."""
    numbers = sorted({marks[each] for each in own if each in marks})
    return say("drawing.marked", bars=bars, marks=", ".join(map(str, numbers))) if numbers else bars


def unmarked(drawing: Drawing) -> Drawing:
    """For a reader who has no bar schedule."""

    def bare(text: Any) -> Any:
        if not isinstance(text, Message):
            return text
        values = {name: bare(each) for name, each in dict(text.values).items()}
        return values["bars"] if text.key == "drawing.marked" else say(text.key, **values)

    views = [
        replace(
            view,
            labels=[replace(each, text=bare(each.text)) for each in view.labels],
            dimensions=[replace(each, text=bare(each.text)) for each in view.dimensions],
        )
        for view in drawing.views
    ]
    return replace(
        drawing, views=views, notes=[each for each in drawing.notes if each != say("drawing.marks")]
    )


def dot(x: float, y: float, diameter: float) -> Shape:
    return Shape(Pen.BAR, circle(x, y, diameter), True, round=True)


def sheets(
    key: str, views: Sequence[View], across: int, rows: int, *notes: Text, largest_scale: float = math.inf
) -> Iterator[Drawing]:
    """As many drawings as the views need, shared out evenly. A row's views stay together."""
    count, step = math.ceil(len(views) / (across * rows)), across if rows > 1 else 1
    starts = [step * math.ceil(k * math.ceil(len(views) / step) / count) for k in range(count)]
    for number, (start, end) in enumerate(pairwise([*starts, len(views)]), 1):
        caption = say(f"drawing.{key}")
        caption = (
            say("drawing.part", text=caption, number=number, count=len(starts))
            if len(starts) > 1
            else caption
        )
        yield Drawing(
            f"{key}_{number}",
            caption,
            views[start:end],
            across,
            notes=[*notes, say("drawing.millimetres")],
            largest_scale=largest_scale,
        )
