"""The details of FRP: each gives a member's side, and a section through it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from pyxl.codes.sni8971 import anchors, seismic
from pyxl.project import geometry
from pyxl.project.strengthening import Layout
from pyxl.report.drawings import bodies
from pyxl.report.drawings.bodies import STUB, chain, filled
from pyxl.report.drawings.sketch import break_line, concrete, leaders
from pyxl.report.figures import Dimension, Pen, Point, Shape, View
from pyxl.report.strengthening.marks import described
from pyxl.report.views import rectangle
from pyxl.studies.frp.layouts import anchor_of
from pyxl.studies.frp.walls import clear_webs
from pyxl.studies.jackets.jacketed_column import JacketedColumn
from pyxl.studies.members.findings import Findings
from pyxl.studies.members.wall_design import PierCheck
from pyxl.studies.rebar.bars import spaced
from pyxl.studies.retrofit.remedy import Measure, Repair
from pyxl.wording import Text, say

# How far a sheet is drawn off the concrete, so that it shows.
PROUD = 14.0
_FAN = 150.0

Notes = list[tuple[Text, Point]]


def bands_along(start: float, end: float, width: float, spacing: float) -> list[tuple[float, float]]:
    """Strips that are centred in a length; or all of it."""
    if spacing <= width:
        return [(start, end)]
    count = max(int((end - start - width) // spacing) + 1, 1)
    width = min(width, max(end - start, 0.0))
    first = (start + end - (count - 1) * spacing - width) / 2
    return [(first + k * spacing, first + k * spacing + width) for k in range(count)]


def _strips(start: float, end: float, layout: Layout) -> list[tuple[float, float]]:
    return bands_along(start, end, layout.width, layout.spacing)


def _stretches(measure: Measure, span: float) -> list[tuple[float, float]]:
    zone, length, start = (
        measure.place.partition("_")[0],
        measure.sizes["length"],
        measure.sizes.get("start", 0.0),
    )
    left, right = (0.0, length), (span - length, span)
    middle = start, span - start
    return {"support": [left, right], "left": [left], "right": [right], "midspan": [middle]}[zone]


def on_beam(repair: Repair, found: Findings) -> tuple[View, View]:
    beam, row = repair.after.check, repair.index
    span, depth, slab = float(beam.demands.span[row]), beam.shape.depth, float(beam.demands.slab[row])
    is_roof = repair.member.storey == len(found.project.building.storeys) - 1
    shapes, under, over, stops = bodies.beam_side(beam, row, is_roof), Notes(), Notes(), {0.0, span}
    dimensions = []
    for measure in repair.measures:
        stretches = _stretches(measure, span)
        if measure.use == "flexure":
            on_top = measure.place.endswith("top")
            y = depth + PROUD if on_top else -PROUD
            for low, high in stretches:
                beyond = STUB * (not measure.place.startswith("midspan"))
                shapes.append(Shape(Pen.FRP, [(low or -beyond, y), (high + beyond * (high == span), y)]))
                ends = (
                    x for x in (low + 75, high - 75) if 100 < x < span - 100 or measure.place == "midspan_top"
                )
                shapes += [
                    Shape(Pen.ANCHOR, [(x, y), (x, y + (-100 if on_top else 100))])
                    for x in ends
                    if measure.bill["frp_anchor"]
                ]
            name = (
                say("retrofit.drawing.with_anchors", layout=described(measure, "beam"))
                if measure.bill["frp_anchor"]
                else described(measure, "beam")
            )
            (over if on_top else under).append((name, (float(np.mean(stretches[-1])) + 200, y)))
            dimensions += [Dimension((stretches[0][0], depth), (stretches[0][1], depth), 170)] * on_top
            if width := measure.sizes.get("end_wrap"):
                shapes += [filled(Pen.FRP, x, 0, x + width, depth - slab) for x in (0, span - width)]
                under.append((bodies.measured("end_wrap", width), (width / 2, depth / 4)))
            continue
        top = depth if measure.layout.scheme == "full" else depth - slab
        for low, high in stretches:
            shapes += [filled(Pen.FRP, a, 0, b, top) for a, b in _strips(low, high, measure.layout)]
            held = anchors.held_width(measure.layout.width, measure.layout.spacing)
            bands = _strips(low, high, measure.layout) if measure.layout.scheme == "anchored" else []
            pins = [x for a, b in bands for x in spaced(a + 50, b - 50, held) or [(a + b) / 2]]
            shapes += [Shape(Pen.ANCHOR, [(x, top - _FAN), (x, depth)]) for x in pins]
            stops |= {low, high}
        bands = _strips(*stretches[0], measure.layout)
        under.append((described(measure, "beam"), (float(np.mean(bands[len(bands) // 2])), depth / 4)))
    dimensions += chain([(x, depth) for x in sorted(stops)], STUB + 120)
    # A row for each, as they are long.
    labels = [
        e
        for k, own in enumerate(sorted(under, key=lambda each: each[1]))
        for e in leaders([own], -STUB - 80 - 200 * k, (0, -1))
    ]
    labels += leaders(over, depth + STUB + 450, (0, 1))
    return View(None, shapes, labels, dimensions), _beam_cut(repair)


def _anchor(layout: Layout) -> Text:
    held, area, _ = anchor_of(layout)
    form = "strip_anchor" if held.value == layout.width < layout.spacing else "fibre_anchor"
    return say(f"retrofit.drawing.{form}", area=float(np.ceil(area.value)), spacing=float(held.value))


def _beam_cut(repair: Repair) -> View:
    beam, wraps = repair.after.check, [each for each in repair.measures if each.use != "flexure"]
    width, depth, slab = beam.shape.width, beam.shape.depth, float(beam.demands.slab[repair.index])
    shapes, notes = bodies.beam_cut(beam, repair.index), Notes()
    west, east, low, web, top = -PROUD, width + PROUD, -PROUD, depth - slab, depth + PROUD
    wraps.sort(key=lambda each: each.layout.scheme != "anchored")
    for measure in wraps[:1]:
        scheme, u = measure.layout.scheme, [(west, web), (west, low), (east, low), (east, web)]
        lap = (width - anchors.OVERLAP) / 2, (width + anchors.OVERLAP) / 2
        lines = {
            "sides": [u[:2], u[2:]],
            "full": [[(lap[1], top), (west, top), *u, (east, top + PROUD), (lap[0], top + PROUD)]],
        }
        shapes += [Shape(Pen.FRP, each) for each in lines.get(scheme, [u])]
        notes.append((say(f"frp.scheme.{scheme}"), (east, web / 3)))
        if scheme == "anchored":
            for x, y, end in ((west - PROUD, top, lap[1]), (east + PROUD, top + PROUD, lap[0])):
                shapes.append(Shape(Pen.ANCHOR, [(x, web - _FAN), (x, y), (end, y)]))
            fan = say("frp.with_scheme", layout=_anchor(measure.layout), scheme=bodies.measured("fan", _FAN))
            notes.append((fan, (east + PROUD, web - _FAN / 2)))
            notes.append(
                (bodies.measured("hole", anchor_of(measure.layout)[2]), (east + PROUD, depth - slab / 2))
            )
        if measure.sizes["pinned"]:
            shapes.append(Shape(Pen.ANCHOR, [(west, web - 15), (anchors.EMBEDMENT, web - 15)]))
            notes.append((bodies.measured("pin", anchors.EMBEDMENT), (anchors.EMBEDMENT, web - 15)))
        if scheme == "full" and slab:
            notes.append((bodies.measured("slot", measure.layout.width), (east, depth - slab / 2)))
        if scheme in ("full", "anchored"):
            notes.append((bodies.measured("overlap", anchors.OVERLAP), (width / 2, top + PROUD)))
    for measure in (each for each in repair.measures if each.use == "flexure"):
        half, on_top = measure.layout.width / 2, measure.place.endswith("top")
        y = (
            (depth + PROUD / 2 if slab else top + 2 * PROUD * bool(wraps))
            if on_top
            else low * (1 + bool(wraps))
        )
        strips = (
            [(-STUB + 40, half - STUB + 40), (width + STUB - 40 - half, width + STUB - 40)]
            if on_top and slab
            else [(width / 2 - half, width / 2 + half)]
        )
        if strips[1:] and bodies.is_at_edge(beam, repair.index):
            strips = [(width + STUB - 40 - 2 * half, width + STUB - 40)]
        shapes += [Shape(Pen.FRP, [(a, y), (b, y)]) for a, b in strips]
        if on_top and measure.bill["frp_anchor"]:
            hole = min(anchors.EMBEDMENT, round(0.7 * slab, -1) or depth)
            shapes += [
                Shape(Pen.ANCHOR, [(sum(each) / 2, y), (sum(each) / 2, depth - hole)]) for each in strips
            ]
            notes.append((bodies.measured("end_anchor", hole), (sum(strips[-1]) / 2, depth - hole)))
        notes.append(
            (
                bodies.measured("beside_column" if on_top and slab else "sheet", 2 * half),
                (strips[-1][1], y),
            )
        )
    title = (
        say("retrofit.drawing.cut_at", place=say(f"members.place.{wraps[0].place}"))
        if wraps
        else say("retrofit.drawing.cut")
    )
    return View(
        title, shapes, leaders(notes, width + STUB + 80), bodies.sides(0, 0, width, depth, 110), zoom=2.5
    )


def _heights(measure: Measure, clear: float) -> list[tuple[float, float]]:
    """Short of the floor and of the beams."""
    foot, head, low, high = (
        measure.sizes.get("foot", 0.0),
        measure.sizes["length"],
        seismic.GAP,
        clear - seismic.GAP,
    )
    return [(low, foot), (clear - head, high)] if measure.place == "ends" else [(low, high)]


def wrapped_zones(repair: Repair, clear: float) -> Iterator[tuple[Measure, list[tuple[float, float]]]]:
    ends = next((each for each in repair.measures if each.place == "ends"), None)
    for measure in repair.measures:
        if measure.place == "middle":
            start = ends.sizes["foot"] if ends else (clear - measure.sizes["length"]) / 2
            yield measure, [(start, clear - ends.sizes["length"] if ends else clear - start)]
        else:
            yield measure, _heights(measure, clear)


def column_view(repair: Repair, shapes: list[Shape], notes: Notes, clear: float) -> View:
    half = repair.after.check.shape.width / 2
    stops = {
        0.0,
        clear,
        *(
            y
            for _, own in wrapped_zones(repair, clear)
            for each in own
            for y in each
            if seismic.GAP < y < clear - seismic.GAP
        ),
    }
    notes = [*notes, (bodies.measured("gap", seismic.GAP), (half, seismic.GAP / 2))]
    return View(
        None,
        shapes,
        leaders(notes, half + 1.5 * STUB + 80),
        chain([(-half, y) for y in sorted(stops)], 1.5 * STUB + 120),
    )


def _short(measure: Measure) -> Text:
    return described(replace(measure, layout=replace(measure.layout, scheme="")), "column")


def on_column(repair: Repair, found: Findings) -> tuple[View, View]:
    column, radius = repair.after.check, found.project.strengthening.corner_radius
    (shapes, clear, _), notes, (x, y) = (
        bodies.column_side(column, repair.index),
        Notes(),
        (each / 2 for each in column.sizes[::-1]),
    )
    for measure, stretches in wrapped_zones(repair, clear):
        bands = [each for own in stretches for each in _strips(*own, measure.layout)]
        shapes += [filled(Pen.FRP, -x - PROUD, low, x + PROUD, high) for low, high in bands]
        tips = [bands[0], bands[-1]] if measure.place == "ends" else [bands[len(bands) // 2]]
        notes += [(_short(measure), (x, float(np.mean(each)))) for each in tips]
    wrap = shapely.Polygon(bodies.outline(column)).buffer(-radius).buffer(radius + PROUD)
    # The lap climbs off the ply under it, and follows the face.
    outer = shapely.LineString(wrap.buffer(PROUD).exterior.coords)
    over = shapely.clip_by_rect(outer, -anchors.OVERLAP / 2, 0, anchors.OVERLAP / 2, 2 * y)
    lap = sorted((a, b) for a, b in shapely.get_coordinates(over).tolist())
    lap.insert(0, (lap[0][0] - 3 * PROUD, lap[0][1] - PROUD * (1 + 1.5 * column.shape.circular)))
    cut = [*bodies.column_cut(column), Shape(Pen.FRP, list(wrap.exterior.coords)), Shape(Pen.FRP, lap)]
    above: Notes = [(bodies.measured("overlap", anchors.OVERLAP), lap[-1])]
    above += [(bodies.measured("rounded", radius), (x, -y))] * (not column.shape.circular)
    section = View(
        say("retrofit.drawing.cut"), cut, leaders(above, x + 90), bodies.sides(-x, -y, x, y, 160), zoom=2.5
    )
    return column_view(repair, shapes, notes, clear), section


def on_wall(repair: Repair, found: Findings) -> tuple[View, View]:
    """With its columns as they are once jacketed."""
    (measure,), check = repair.measures, repair.after.check
    pier, layout, shape = check.pier, measure.layout, check.core.shape
    (west, east), height, webs = shape.extent(pier), pier.clear_height, clear_webs(check)
    bands, held = _strips(seismic.GAP, height - seismic.GAP, layout), anchor_of(layout)[0].value
    floors = [rectangle(west - STUB, y, east + STUB, y + 150) for y in (-150.0, height)]
    reaches = [shape.reach(pier, each) for each in pier.columns]
    pens = [Pen.JACKET if _jacket(check, each) else Pen.CONCRETE for each in pier.columns]
    shapes = [
        *concrete(rectangle(0, 0, pier.web_length, height), *floors),
        *(filled(pen, low, 0, high, height) for pen, (low, high) in zip(pens, reaches, strict=True)),
        *(filled(Pen.FRP, low, a, high, b) for low, high in webs for a, b in bands),
    ]
    levels = [y for a, b in bands for y in spaced(a + 50, b - 50, held) or [(a + b) / 2]]
    # From the fan on the strip, into a column, or else straight through the wall.
    ends = [
        (x - way * _FAN, x + way * anchors.EMBEDMENT * any(low <= x + way <= high for low, high in reaches))
        for web in webs
        for x, way in zip(web, (-1, 1), strict=True)
    ]
    shapes += [Shape(Pen.ANCHOR, [(a, y), (b, y)]) for a, b in ends for y in levels]
    note = leaders(
        [(described(measure, "wall"), (pier.web_length / 2, float(np.mean(bands[-1]))))], height + 450, (0, 1)
    )
    stops = sorted({west, east, *(x for web in webs for x in web)})
    dimensions = [*chain([(x, -150) for x in stops], -250), Dimension((west, 0), (west, height), STUB + 200)]
    return View(None, shapes, note, dimensions), _wall_end(check, layout)


def _jacket(check: PierCheck, column: int) -> float:
    """The thickness of new concrete on one of its core's columns."""
    own = check.core.columns[column]
    return own.thickness if isinstance(own, JacketedColumn) else 0.0


def _wall_end(check: PierCheck, layout: Layout) -> View:
    """In plan, where the strips begin."""
    pier, shape = check.pier, check.core.shape
    half, (start, end) = pier.thickness / 2, next(iter(clear_webs(check)), (0.0, pier.web_length))
    end, column = min(end, start + 700), shape.end_column(pier, 0)
    outlines = [rectangle(0, -half, end, half)]
    if column is not None:
        offsets = shapely.get_coordinates(shape.columns[column]) - pier.segment[0]
        (dx, dy) = pier.along
        outlines.append([(x * dx + y * dy, y * dx - x * dy) for x, y in offsets.tolist()])
    cut = [*concrete(*outlines), break_line((end, -half), (end, half))]
    if column is not None and (thickness := _jacket(check, column)):
        whole = shapely.Polygon(outlines[1])
        old = whole.buffer(-thickness, join_style="mitre") | shapely.Polygon(outlines[0])
        cut.insert(0, Shape(Pen.JACKET, outlines[1], True))
        cut[1:-1] = concrete(shapely.get_coordinates(old).tolist())
    for y in (-half - PROUD, half + PROUD):
        fan, far = (start + _FAN, y + np.sign(y) * PROUD), start - anchors.EMBEDMENT
        path = [(far, fan[1])] if column is not None else [(start + 50, fan[1]), (start + 50, 0.0)]
        cut += [Shape(Pen.FRP, [(start, y), (end, y)]), Shape(Pen.ANCHOR, [fan, *path])]
    ending = (
        say("retrofit.drawing.through_web")
        if column is None
        else bodies.measured("into_column", anchors.EMBEDMENT)
    )
    notes: Notes = [
        (say("retrofit.drawing.both_faces"), (end - 100, half + PROUD)),
        (
            say("frp.with_scheme", layout=_anchor(layout), scheme=ending),
            (start + _FAN / 2, -half - 2 * PROUD),
        ),
    ]
    labels = [*leaders(notes[:1], half + 450, (0, 1)), *leaders(notes[1:], -half - 450, (0, -1))]
    return View(
        say("retrofit.drawing.wall_end_plan"),
        cut,
        labels,
        [Dimension((end, -half), (end, half), -120)],
        zoom=2.0,
    )


def on_plate(repair: Repair, found: Findings) -> tuple[View, View]:
    """A panel as its bounding rectangle.

    The strips on top are drawn between those below, so that all show.
    """
    width, length = (1e3 * each for each in geometry.extents(repair.member.outline))
    thickness = next(iter(repair.after.check.values())).thickness
    shapes, notes = [filled(Pen.CONCRETE, 0, 0, width, length)], Notes()
    cut, cut_notes = (
        [
            *concrete(rectangle(0, 0, 1500, thickness), rectangle(-300, -250, 0, thickness)),
            break_line((1500, 0), (1500, thickness)),
        ],
        Notes(),
    )
    dimensions = bodies.sides(0, 0, width, length, 400)
    for measure in repair.measures:
        side, _, direction = measure.place.partition("_")
        along_x = direction == "x" or (not direction and width >= length)
        run, across = (width, length) if along_x else (length, width)
        reach = min(measure.sizes["length"], run / 2)
        stretches = [(0.0, reach), (run - reach, run)] if side == "top" else [(0.0, run)]
        bands, shift = _strips(0, across, measure.layout), measure.layout.spacing / 2
        if side == "top" and bands[1:]:
            bands = [(low + shift, high + shift) for low, high in bands[:-1]]
        for low, high in bands:
            for start, end in stretches:
                corners = rectangle(start, low, end, high) if along_x else rectangle(low, start, high, end)
                shapes.append(Shape(Pen.STEEL if side == "top" else Pen.FRP, corners, True))
        tip = (run - reach / 2, float(np.mean(bands[0] if side == "top" else bands[-1])))
        name = say("frp.for", use=say(f"members.place.{measure.place}"), layout=described(measure, "slab"))
        notes.append((name, tip if along_x else tip[::-1]))
        y = thickness + PROUD if side == "top" else -PROUD
        cut.append(Shape(Pen.FRP, [(-300 if side == "top" else 0, y), (1500, y)]))
        if side == "top":
            dimensions.append(
                Dimension((0, length), (reach, length), 300)
                if along_x
                else Dimension((width, 0), (width, reach), -300)
            )
        cut_notes.append(
            (
                say("retrofit.drawing.over_support" if side == "top" else "retrofit.drawing.to_support"),
                (400, y),
            )
        )
    above, below = (
        [each for each in dict(cut_notes).items() if (each[1][1] > 0) == top] for top in (True, False)
    )
    labels = [*leaders(above, thickness + 200, (0, 1)), *leaders(below, -400, (0, -1))]
    section = View(
        say("retrofit.drawing.cut"), cut, labels, [Dimension((1500, 0), (1500, thickness), -120)], zoom=2.0
    )
    if repair.member.kind == "stair":
        steps, line = bodies.flight(repair, found.project.building)
        section = View(say("retrofit.drawing.cut"), [*steps, Shape(Pen.FRP, line(-PROUD))], zoom=2.0)
    return View(None, shapes, leaders(notes, width + 700), dimensions), section
