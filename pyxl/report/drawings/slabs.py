"""A panel of each type of slab: its bars in plan, and a section through a support each way."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import shapely

from pyxl.project.geometry import direction, outline_points, polygons
from pyxl.project.reinforcement import Spaced
from pyxl.report.drawings.chords import chord_drawings
from pyxl.report.drawings.member_types import bar_notes, by_type, located
from pyxl.report.drawings.sketch import circle, concrete, cropped, dot, leaders, marked, sheets
from pyxl.report.figures import Dimension, Drawing, Label, LabelKind, Pen, Point, Shape, View
from pyxl.report.views import rectangle
from pyxl.studies.rebar.bars import FIRST_BAR, Batch, BentBar, hook_side, spaced
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.rebar.slabs import SlabLayout, TopBars
from pyxl.wording import Text, say

# In points on the page: the room of the plan, and the width of the sections.
_PLAN, _SECTION = (235.0, 250.0), 300.0
# How much a section shows of the next panel, and of what lies under the slab.
_NEXT_PANEL, _UNDER = 300.0, 220.0


def slab_drawings(rebar: Rebar) -> Iterator[Drawing]:
    views, marks, has_skew = [], rebar.marks["slab"], False
    for title, own in by_type(rebar, rebar.members.of_kind("slab"), ((e.group, e) for e in rebar.slabs)):
        # A rectangle is the more typical, and goes before a larger panel that is none.
        panel = max(own, key=lambda each: (_is_rectangle(each), round(each.member.outline.area, 3)))
        has_skew |= not _is_rectangle(panel)
        views += [_plan(located(title, panel.member, rebar), panel, marks), _sections(panel, marks)]
    notes = (
        bar_notes(rebar, rebar.detailing.slab_cover, "slab_note") + [say("stairs.drawing.skew")] * has_skew
    )
    notes += [say("stairs.drawing.tied")] * any(each.is_tied for each in rebar.slabs)
    yield from sheets("slab_detail", views, 2, 1, *notes, largest_scale=1.1)
    yield from chord_drawings(rebar)


def _is_rectangle(panel: SlabLayout) -> bool:
    return panel.filled > 0.99


def _top(panel: SlabLayout, axis: int, end: int) -> TopBars | None:
    own = (each for each in panel.top if (each.edge.axis, each.edge.end) == (axis, end))
    return max(own, key=lambda each: each.length, default=None)


def _cut_end(panel: SlabLayout, axis: int) -> int:
    """Along X an outer support is shown if there is one, and along Y an inner."""
    tops = [_top(panel, axis, end) for end in (0, 1)]
    ranks = [(each is not None, each is not None and bool(each.beyond) == bool(axis)) for each in tops]
    return int(ranks[1] > ranks[0])


def _named(face: str, bars: Spaced, count: int, batches: list[Batch], marks: Mapping[BentBar, int]) -> Text:
    own = marked(f"{count} × {bars}", marks, *(each.bar for each in batches))
    return say(f"drawing.{face}", bars=own)


def _plan(title: Text, panel: SlabLayout, marks: Mapping[BentBar, int]) -> View:
    """From the faces of its supports. One bar stands for each set, on a line across all that it covers."""
    clear = panel.clear(0), panel.clear(1)
    tops = {(axis, end): _top(panel, axis, end) for axis in (0, 1) for end in (0, 1)}
    beyond = {
        (axis, end): panel.widths[axis][end] + max(each.far if each else 0.0, 0.0)
        for (axis, end), each in tops.items()
    }
    point = max((clear[axis] + beyond[axis, 0] + beyond[axis, 1]) / _PLAN[axis] for axis in (0, 1))
    shapes = _floor(panel, beyond)
    labels, dimensions = list[Label](), list[Dimension]()
    for axis in (0, 1):
        drawn, notes, edges = _bars_in_plan(panel, axis, point, marks)
        out = beyond[1 - axis, 1 - axis]
        line = -out if axis else clear[1] + out
        chain = [(a, b, 9) for a, b in edges] + [(0.0, clear[axis], 20)]
        # Cut B keeps to the side away from cut A, or one letter would hide the other.
        share = 0.3 if axis and _cut_end(panel, 0) else 0.78
        level, inward = share * clear[1 - axis], 1 - 2 * _cut_end(panel, axis)
        face = _faces(panel, axis, level)[_cut_end(panel, axis)]
        cut = [(face + inward * at, level) for at in (0.0, min(clear[axis] / 4, 900))]
        drawn.append(Shape(Pen.GRID, cut))
        shapes += [replace(each, points=[_turned(at, axis) for at in each.points]) for each in drawn]
        labels.append(
            Label("AB"[axis], _turned(cut[1], axis), LabelKind.BUBBLE, (0, inward) if axis else (inward, 0))
        )
        dimensions += [
            Dimension(_turned((a, line), axis), _turned((b, line), axis), row * point) for a, b, row in chain
        ]
        turned = [(text, _turned(at, axis)) for text, at in notes]
        if axis:
            labels += leaders(turned, clear[0] + beyond[0, 1] + 6 * point)
        else:
            labels += _under(turned, -beyond[1, 0] - 6 * point, 19 * point)
    return View(title, shapes, labels, dimensions, zoom=1 / point)


def _under(notes: list[tuple[Text, Point]], top: float, row: float) -> list[Label]:
    """In steps, each straight under its bar, so that no leader strays across the dimensions."""
    ordered = sorted(notes, key=lambda each: -each[1][0])
    return [
        Label(text, (tip[0], top - (k + 0.2) * row), side=(1, 0), points_to=tip)
        for k, (text, tip) in enumerate(ordered)
    ]


def _turned(at: Point, axis: int) -> Point:
    """From along and across the bars of an axis, to X and Y."""
    return (at[1], at[0]) if axis else at


def _floor(panel: SlabLayout, beyond: Mapping[tuple[int, int], float]) -> list[Shape]:
    """The panel on its supports, with as much of its neighbours as its top bars enter."""
    clear, low, high = (panel.clear(0), panel.clear(1)), list[float](), list[float]()
    slab, window = [0.0] * 4, [0.0] * 4
    for (axis, end), reach in beyond.items():
        face, sign, goes_on = end * clear[axis], 2 * end - 1, reach > panel.widths[axis][end]
        slab[2 * end + axis] = face + sign * (reach + 200 * goes_on)
        window[2 * end + axis] = face + sign * (reach + (100 if goes_on else 1))
        (high if end else low).append(face + sign * panel.widths[axis][end])
    faces = [rectangle(0, 0, *clear), rectangle(low[0], low[1], high[0], high[1])]
    edge = rectangle(*slab)
    if not _is_rectangle(panel):
        faces = [outline_points(_offset(panel, side)) for side in (-1, 1)]
        edge = outline_points(_trimmed(panel, shapely.box(*slab)))
    outline = cropped([Shape(Pen.CONCRETE, edge, True)], *window)
    return [*outline, *(Shape(Pen.HIDDEN, [*each, each[0]]) for each in faces)]


def _offset(panel: SlabLayout, side: int) -> shapely.Polygon:
    """A panel of any shape, to its supports' inner faces for a `side` of -1 and their outer ones for +1."""
    axes = shapely.Polygon(
        [(x - panel.widths[0][0] / 2, y - panel.widths[1][0] / 2) for x, y in panel.corners]
    )
    moved = axes.buffer(side * max(map(max, panel.widths)) / 2, join_style="mitre")
    return max(polygons(moved), key=lambda each: each.area, default=axes)


def _trimmed(panel: SlabLayout, slab: shapely.Polygon) -> shapely.Polygon:
    """Less what lies past the edges that have no panel beyond them."""
    outer = _offset(panel, 1)
    is_convex = outer.convex_hull.area < 1.001 * outer.area
    open_ends = {(e.axis, e.end) for e in panel.edges} - {(e.axis, e.end) for e in panel.neighbours}
    for start, end in pairwise(shapely.orient_polygons(outer).exterior.coords) if is_convex else ():
        dx, dy = direction((start, end))
        if ((0, int(dy > 0)) if abs(dy) > abs(dx) else (1, int(dx < 0))) in open_ends:
            line = [(start[0] + far * dx, start[1] + far * dy) for far in (-outer.length, outer.length)]
            slab -= shapely.LineString(line).buffer(-outer.length, single_sided=True)
    return max(polygons(slab), key=lambda each: each.area, default=outer)


def _faces(panel: SlabLayout, axis: int, across: float) -> tuple[float, float]:
    """Where a bar along an axis, at this place across it, meets the faces of the supports."""
    clear = panel.clear(axis)
    line = shapely.LineString([_turned((each, across), axis) for each in (-clear, 2 * clear)])
    if _is_rectangle(panel) or (inside := line & _offset(panel, -1)).is_empty:
        return 0.0, clear
    return inside.bounds[axis], inside.bounds[axis + 2]


def _bars_in_plan(
    panel: SlabLayout, axis: int, point: float, marks: Mapping[BentBar, int]
) -> tuple[list[Shape], list[tuple[Text, Point]], list[tuple[float, float]]]:
    """Along the bars and across them. With them come the stretches that the top bars reach."""
    clear, across, embedded = panel.clear(axis), panel.clear(1 - axis), panel.embedments(axis)

    def spread(x: float, y: float) -> list[Shape]:
        first, last = _faces(panel, 1 - axis, x)
        low, high, tick = first + FIRST_BAR, last - FIRST_BAR, 1.8 * point
        ticks = [[(x - tick, at - tick), (x + tick, at + tick)] for at in (low, high)]
        return [
            Shape(Pen.DIMENSION, each) for each in ([(x, low), (x, high)], *ticks, circle(x, y, 4 * point))
        ]

    shapes, notes, reaches = list[Shape](), list[tuple[Text, Point]](), []
    for name, pen, share, at in (("bottom", Pen.REBAR, 0.45, 0.5), ("top", Pen.TOP_BAR, 0.15, 0.2)):
        if own := panel.through(name, axis):
            y = share * across
            first, last = _faces(panel, axis, y)
            shapes += [
                Shape(pen, [(first - embedded[0], y), (last + embedded[1], y)]),
                *spread((at + 0.04) * clear, y),
            ]
            notes.append((_named(name, panel.bars(name, axis), own[0].count, own, marks), (at * clear, y)))
    for end, inward in ((0, 1), (1, -1)):
        if top := _top(panel, axis, end):
            face = _faces(panel, axis, y := (0.6 + 0.04 * end) * across)[end]
            back = face - inward * (panel.widths[axis][end] + top.far)
            hook = [(back, y - hook_side(top.bars.size))] * (not top.beyond)
            tip, at = face + inward * top.near, face + inward * min(top.near, clear / 2) * 0.3
            shapes += [Shape(Pen.TOP_BAR, [*hook, (back, y), (tip, y)]), *spread(at, y)]
            own = [e.batch for e in panel.top if (e.edge.axis, e.edge.end, e.bars) == (axis, end, top.bars)]
            notes.append(
                (
                    _named("top", top.bars, sum(each.count for each in own), own, marks),
                    (face + (at - face) * (3 if axis else 2), y),
                )
            )
            reaches += [(face, tip), *[(back + inward * top.far, back)] * bool(top.beyond)]
    return shapes, notes, [(min(each), max(each)) for each in reaches]


def _sections(panel: SlabLayout, marks: Mapping[BentBar, int]) -> View:
    """One above the other, each from the face of its support."""
    tops = [_top(panel, axis, _cut_end(panel, axis)) for axis in (0, 1)]
    shown = [
        min((each.near if each else 1200) + 300, panel.clear(k) + 1, 2400) for k, each in enumerate(tops)
    ]
    widest = max(max(each) for each in panel.widths)
    point = max((max(shown) + widest + _NEXT_PANEL) / _SECTION, 5.0)
    shapes, labels, dimensions = list[Shape](), list[Label](), list[Dimension]()
    for axis in (0, 1):
        level = -axis * (float(panel.member.name) + _UNDER + 85 * point)
        view = _section(panel, axis, shown[axis], level, point, marks)
        shapes, labels = [*shapes, *view.shapes], [*labels, *view.labels]
        dimensions += view.dimensions
    return View(say("drawing.sections"), shapes, labels, dimensions, zoom=1 / point)


def _section(
    panel: SlabLayout, axis: int, shown: float, level: float, point: float, marks: Mapping[BentBar, int]
) -> View:
    """With the top of the slab at `level`."""
    end, cover, soffit = _cut_end(panel, axis), panel.detailing.slab_cover, level - float(panel.member.name)
    top, width, clear = _top(panel, axis, end), panel.widths[axis][end], panel.clear(axis)
    west = -width - _NEXT_PANEL if top and top.beyond else -width - 1
    goes_on = west - 50 if top and top.beyond else -width
    parts = [rectangle(goes_on, soffit, clear + panel.widths[axis][1 - end], level)]
    if top and top.edge.carrier:
        parts.append(rectangle(-width, level - (top.edge.carrier.depth or 1e4), 0, level))
    along, across = panel.bars("bottom", axis), panel.bars("bottom", 1 - axis)
    is_inner = panel.is_inner(axis)
    y = soffit + cover + along.size.diameter / 2 + across.size.diameter * is_inner
    crossing = soffit + cover + across.size.diameter / 2 + along.size.diameter * (not is_inner)
    held, stations = panel.bottom_end(axis, end), spaced(FIRST_BAR, clear - FIRST_BAR, across.spacing)
    # A bottom bar's hook stands inside that of the top bars, and the next panel's bars are drawn just above.
    embedded, beside = held.embedded - 2 * along.size.diameter * held.is_hooked, y + 2 * along.size.diameter
    turned = [(-embedded, y - hook_side(along.size))] * held.is_hooked
    bars = [Shape(Pen.REBAR, [*turned, (-embedded, y), (clear - cover, y)])]
    if top and top.beyond:
        bars.append(Shape(Pen.REBAR, [(west - 50, beside), (embedded - width, beside)]))
    bars += [dot(x, crossing, across.size.diameter) for x in stations if x < shown - FIRST_BAR / 2]
    last = max((x for x in stations if x < shown - FIRST_BAR / 2), default=FIRST_BAR)
    notes = [
        (marked(str(along), marks, *(each.bar for each in panel.through("bottom", axis))), (0.35 * shown, y)),
        (
            marked(str(across), marks, *(each.bar for each in panel.through("bottom", 1 - axis))),
            (last, crossing),
        ),
    ]
    labels = leaders(notes, soffit - 6 * point, (0, -1))
    labels.append(Label("AB"[axis], (west - 14 * point, level + 20 * point), LabelKind.BUBBLE))
    dimensions = [Dimension((shown, soffit), (shown, level), -18 * point)]
    if own := panel.through("top", axis):
        y = level - cover - panel.bars("top", axis).size.diameter * 1.5
        bars.append(Shape(Pen.REBAR, [(cover, y), (clear - cover, y)]))
        text = marked(str(panel.bars("top", axis)), marks, *(each.bar for each in own))
        labels += leaders([(text, (0.5 * shown, y))], level, (0, 1))
    if top:
        y, back = level - cover - top.bars.size.diameter / 2, -width - top.far
        hook = [(back, y - hook_side(top.bars.size))] * (not top.beyond)
        bars.append(Shape(Pen.REBAR, [*hook, (back, y), (top.near, y)]))
        labels += leaders([(marked(str(top.bars), marks, top.batch.bar), (0.5 * shown, y))], level, (0, 1))
        # A lap's name may take two lines.
        row = (30 if held.lap else 20) * point
        reach = Dimension((0, level), (min(top.near, shown), level), row, f"{top.near:.0f}")
        dimensions += [reach, Dimension((-width, level), (0, level), row)]
    if held.lap:
        lap = say("stairs.drawing.lapped", length=f"{held.lap:.0f}")
        dimensions.append(Dimension((-embedded, level), (held.lap - embedded, level), 7 * point, lap))
    elif top and embedded > 0:
        dimensions.append(Dimension((-held.embedded, level), (0, level), 7 * point))
    shapes = cropped([*concrete(*parts), *bars], west, soffit - _UNDER, shown, level + 1)
    return View(None, shapes, labels, dimensions)
