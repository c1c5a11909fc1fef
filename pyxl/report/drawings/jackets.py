"""New concrete on beams, walls and plates: each detail gives a member's side, and a section through it."""

from collections.abc import Iterator

import numpy as np

from pyxl.project import geometry
from pyxl.project.building import Stair
from pyxl.project.stairs import stair_layouts
from pyxl.report.drawings import bodies
from pyxl.report.drawings.at_stairs import arriving_flight
from pyxl.report.drawings.bodies import STUB, chain, filled
from pyxl.report.drawings.sketch import break_line, concrete, dot, leaders
from pyxl.report.figures import Dimension, Pen, Point, Shape, View
from pyxl.report.strengthening.marks import dowels, hoop_name
from pyxl.report.views import rectangle
from pyxl.studies.jackets import plates
from pyxl.studies.jackets.concrete import DOWEL, EMBEDMENT
from pyxl.studies.members.arrangement import wall_cage
from pyxl.studies.members.findings import Findings
from pyxl.studies.rebar.bars import spaced
from pyxl.studies.retrofit.remedy import Measure, Repair
from pyxl.studies.retrofit.stairs import meets_flights
from pyxl.wording import Text, say

HOLE = float(DOWEL * EMBEDMENT)
THIN_BAR = f"D{DOWEL}"

Notes = list[tuple[Text, Point]]


def dowel(face: Point, outwards: Point, reach: float, hole: float = HOLE) -> Shape:
    """From the bottom of its hole, through the old face, to a bend among the new bars."""
    (x, y), (dx, dy) = face, outwards
    end = x + dx * reach, y + dy * reach
    return Shape(Pen.ANCHOR, [(x - dx * hole, y - dy * hole), end, (end[0] - dy * 60, end[1] + dx * 60)])


def _welded_hoop(west: float, south: float, east: float, north: float, lap: float = 30.0) -> list[Shape]:
    """The old member leaves no room for hooks, so its two halves are lapped and welded."""
    laps = [segment(Pen.WELD, x, lap, x, min(lap + 100, north)) for x in (west, east)]
    return [Shape(Pen.HOOP, [*rectangle(west, south, east, north), (west, south)]), *laps]


def segment(pen: Pen, west: float, south: float, east: float, north: float) -> Shape:
    return Shape(pen, [(west, south), (east, north)])


def plate_name(measure: Measure) -> str:
    return "{plate:.0f}×{plate:.0f}×{plate_thickness:.0f}".format(**measure.sizes)


def on_beam(repair: Repair, found: Findings) -> tuple[View, View]:
    beam, row, (measure,) = repair.after.check, repair.index, repair.measures
    jacket, old, span = measure.layout, beam.old.shape, float(beam.demands.span[row])
    t, hinge, cover, hoops = (
        jacket.thickness,
        min(measure.sizes["hinge"], span / 2),
        beam.detailing.beam_cover,
        dict(jacket.hoops),
    )
    shapes = [
        *bodies.beam_side(beam.old, row),
        filled(Pen.JACKET, 0, -t, span, old.depth - float(beam.demands.slab[row])),
    ]
    runs = zip(
        (beam.end_zones[0], "midspan", beam.end_zones[1]),
        ((50, hinge), (hinge, span - hinge), (span - hinge, span - 50)),
        strict=True,
    )
    under: Notes = []
    for zone, (low, high) in runs:
        stations = spaced(low, high, hoops[zone].spacing)
        shapes += [segment(Pen.HOOP, x, cover - t, x, old.depth - cover) for x in stations]
        under += [(hoop_name(hoops[zone]), (stations[len(stations) // 2], cover - t))] if stations else []
    low, high = beam.new_layers("bottom")[0].inset - t, old.depth - beam.new_layers("top")[0].inset
    tips, half = [bodies.is_tip(beam, row, end) for end in (0, 1)], measure.sizes["plate"] / 2
    west, east = (-cover if tip else bodies.support_length(beam, row, end) for end, tip in enumerate(tips))
    plates = [
        (x, sense) for x, sense, tip in zip((-west, span + east), (-1, 1), tips, strict=True) if not tip
    ]
    shapes += [
        filled(Pen.STEEL, x, y - half, x + 30 * sense, y + half) for x, sense in plates for y in (low, high)
    ]
    plated = [
        (say("retrofit.drawing.end_plates", plate=plate_name(measure)), (x, low - half))
        for x, _ in plates[-1:]
    ]
    shapes += [segment(Pen.REBAR, -west, y, span + east, y) for y in (low, high)]
    over: Notes = [
        (
            say("retrofit.drawing.through_joints", top=str(jacket.top), bottom=str(jacket.bottom)),
            (hinge + 150, high),
        )
    ]
    labels = [*leaders(under, -STUB - 100, (0, -1)), *leaders(over, old.depth + STUB + 500, (0, 1))]
    labels += leaders(plated, -STUB - 450, (0, -1))
    stops = [(x, old.depth) for x in (0, hinge, span - hinge, span)]
    return View(None, shapes, labels, chain(stops, STUB + 120)), _beam_cut(repair, flights_at(repair, found))


def flights_at(repair: Repair, found: Findings) -> Stair | None:
    layouts = stair_layouts(found.project.building) if repair.member.kind == "beam" else ()
    return next((each.stair for each in layouts if meets_flights(repair.member, each)), None)


def _beam_cut(repair: Repair, stair: Stair | None) -> View:
    beam, jacket = repair.after.check, repair.measures[0].layout
    old, t, slab = beam.old.shape, jacket.thickness, float(beam.demands.slab[repair.index])
    hoops, (bottom,), tops = jacket.hoops[0][1], beam.new_layers("bottom"), beam.new_layers("top")
    edge = bottom.inset - (jacket.bottom.size.diameter + hoops.size.diameter) / 2
    west, east, low = bottom.inset - t, old.width + t - bottom.inset, bottom.inset - t
    zone = beam.sparsest_top if beam.crack_bars else beam.end_zones[0]
    shapes = [
        filled(Pen.JACKET, -t, -t, old.width + t, old.depth - slab),
        *bodies.beam_cut(beam.old, repair.index, t + 150, zone),
        filled(
            Pen.JACKET,
            -t,
            -t if bodies.is_at_edge(beam, repair.index) else old.depth - beam.chase,
            0,
            old.depth,
        ),
        filled(Pen.JACKET, old.width, old.depth - beam.chase, old.width + t, old.depth),
    ]
    shapes += arriving_flight(stair, old.depth, t + 150) if stair else []
    shapes += _welded_hoop(edge - t, edge - t, old.width + t - edge, old.depth - edge, 0.0)
    shapes += [dot(x, low, jacket.bottom.size.diameter) for x in np.linspace(west, east, jacket.bottom.count)]
    shapes += [
        dot(x, old.depth - each.inset, jacket.top.size.diameter) for each in tops for x in (west, east)
    ]
    levels = np.linspace(low, old.depth - max(tops[-1].inset, slab / 2), beam.bars.side.count // 2 + 2)[
        1:-1
    ].tolist()
    shapes += [dot(x, y, DOWEL) for y in levels for x in (west, east)]
    hole, middle = min(HOLE, old.width / 2 - 10), (old.depth - slab) / 2
    shapes += [dowel((x, middle + 15 * i), (i, 0), t - edge, hole) for x, i in ((0, -1), (old.width, 1))]
    notes: Notes = [
        (str(jacket.top), (east, old.depth - tops[0].inset)),
        (str(jacket.bottom), (east, low)),
        *[(say("retrofit.drawing.chase"), (old.width + t - 10, old.depth - 15))] * bool(slab),
        (str(beam.bars.side), (east, levels[-1])),
        (dowels(jacket.dowels), (old.width - 30, middle + 15)),
        (
            say("retrofit.drawing.through_slab" if slab else "retrofit.drawing.closed_hoop"),
            (old.width + t - edge, old.depth - max(slab, 100) - 10),
        ),
    ]
    between = beam.old.layers[zone]["top"][0]
    reach, count = (between.bars.count - 1) * between.pitch / 2, beam.crack_bars + 1
    places = np.linspace(-reach, reach, (between.bars.count - 1) * count + 1).tolist()
    thin = [(old.width / 2 + x, old.depth - between.inset) for k, x in enumerate(places) if k % count]
    shapes += [dot(*each, DOWEL) for each in thin]
    notes += [(say("retrofit.drawing.crack_bars", size=THIN_BAR), each) for each in thin[-1:]]
    held = np.linspace(west, east, beam.hooks + 2)[1:-1].tolist() if beam.special[repair.index] else []
    shapes += [
        dowel((x + DOWEL, y), (0, j), reach)
        for x in held
        for y, j, reach in ((0, -1, t - edge), (old.depth - edge, 1, 0))
    ]
    notes += [(say("retrofit.drawing.hooks", size=THIN_BAR, depth=HOLE), (x + DOWEL, 70)) for x in held[-1:]]
    dimensions = [
        *chain([(x, -t) for x in (-t, 0, old.width, old.width + t)], -80),
        *chain([(-t, y) for y in (-t, 0, old.depth)], 230),
    ]
    if stair:
        notes.append((say("retrofit.drawing.through_flight"), (edge - t, old.depth - 1e3 * stair.riser - 60)))
    return View(
        say("retrofit.drawing.cut"), shapes, leaders(notes, old.width + t + 220), dimensions, zoom=4.0
    )


def on_wall(repair: Repair, found: Findings) -> tuple[View, View]:
    """One end in plan, and a section through a floor."""
    pier, jacket, detailing = (
        repair.after.check.pier,
        repair.measures[0].layout,
        repair.after.check.core.detailing,
    )
    half, old, end = pier.thickness / 2, pier.old.thickness / 2, jacket.bars.boundary
    shown = min((end.length if end else 0.0) + 900, pier.web_length)
    shapes = [
        filled(Pen.JACKET, 0, -half, shown, half),
        filled(Pen.CONCRETE, 0, -old, shown, old),
        break_line((shown, -half), (shown, half)),
    ]
    cage = [
        each
        for each in wall_cage(jacket.bars, pier.web_length, pier.thickness, detailing)
        if each[0] < shown and abs(each[1]) > old
    ]
    edge = half - detailing.wall_cover - jacket.bars.horizontal.size.diameter / 2
    shapes += [segment(Pen.REBAR, 40, j * edge, shown, j * edge) for j in (-1, 1)]
    shapes.append(segment(Pen.REBAR, 40, -edge, 40, edge))
    pins = spaced((end.length if end else 0.0) + 150, shown - 100, jacket.dowels)
    shapes += [*(_through(x, edge) for x in pins), *(dot(x, y, size.diameter) for x, y, size in cage)]
    last = max(cage, key=lambda each: (each[0], each[1]))
    over: Notes = [
        (say("members.placed", name=str(jacket.bars.vertical), place=say("members.place.vertical")), last[:2])
    ]
    under: Notes = [
        (
            say("members.placed", name=str(jacket.bars.horizontal), place=say("members.place.horizontal")),
            (shown - 60, -edge),
        )
    ]
    under += [
        (say("retrofit.drawing.through_ties", size=THIN_BAR, spacing=jacket.dowels), (x, -old))
        for x in pins[:1]
    ]
    under.append((say("retrofit.drawing.wall_end"), (40, -edge)))
    if end:
        legs = np.linspace(40, end.length - 40, end.hoops.count).tolist()
        shapes += [
            *_welded_hoop(legs[0], -edge, legs[-1], edge),
            *(segment(Pen.HOOP, x, -edge, x, edge) for x in legs[1:-1]),
        ]
        over.append(
            (
                say("retrofit.drawing.drilled_boundary", bars=str(end.bars), hoops=str(end.hoops)),
                (legs[0] + 20, edge),
            )
        )
    dimensions = [
        *chain([(0, y) for y in (-half, -old, old, half)], 120),
        *([Dimension((0, -half), (end.length, -half), -70)] if end else []),
    ]
    plan = View(
        None, shapes, [*leaders(over, half + 200, (0, 1)), *leaders(under, -half - 260, (0, -1))], dimensions
    )
    cut = [
        filled(Pen.JACKET, -half, -600, half, 600),
        *concrete(rectangle(-old, -600, old, 600), rectangle(-half - 200, -70, half + 200, 70)),
    ]
    cut += [
        *(segment(Pen.REBAR, i * edge, -600, i * edge, 600) for i in (-1, 1)),
        *(break_line((-half, y), (half, y)) for y in (-600, 600)),
    ]
    cut += [
        segment(Pen.ANCHOR, -edge, j * y, edge, j * y)
        for y in spaced(150, 550, jacket.dowels)
        for j in (-1, 1)
    ]
    notes = leaders(
        [(say("retrofit.drawing.wall_foot"), (edge, 0)), (say("retrofit.drawing.roughened"), (old, 400))],
        half + 260,
    )
    return plan, View(say("retrofit.drawing.cut"), cut, notes)


def _through(x: float, edge: float) -> Shape:
    return Shape(Pen.ANCHOR, [(x + 60, -edge), (x, -edge), (x, edge), (x + 60, edge)])


def on_plate(repair: Repair, found: Findings) -> tuple[View, View]:
    overlay, (width, length) = (
        repair.measures[0].layout,
        (1e3 * each for each in geometry.extents(repair.member.outline)),
    )
    layer = overlay.thickness / len(overlay.faces)
    old = next(iter(repair.after.check.values())).thickness - overlay.thickness
    pins = [
        dot(x, y, 50)
        for x in spaced(250, width - 250, plates.DOWEL_SPACING)
        for y in spaced(250, length - 250, plates.DOWEL_SPACING)
    ]
    note = leaders([(dowels(plates.DOWEL_SPACING), (width - 250, length - 250))], width + 300)
    plan = View(
        None, [filled(Pen.JACKET, 0, 0, width, length), *pins], note, bodies.sides(0, 0, width, length, 400)
    )
    if repair.member.kind == "stair":
        return plan, _flight_cut(repair, found, old, layer)
    cut = [
        *concrete(rectangle(0, 0, 1200, old), rectangle(-300, -300, 0, old)),
        break_line((1200, -layer), (1200, old + layer)),
    ]
    labels = []
    for face in overlay.faces:
        start, sense, west = (old, 1, -300.0) if face == "top" else (0.0, -1, 0.0)
        y = start + sense * (layer - 25)
        cut += [
            filled(Pen.JACKET, west, start, 1200, start + sense * layer),
            segment(Pen.REBAR, -250, y, 1200, y),
        ]
        cut += [dowel((x + 40 * sense, start), (0, sense), layer - 25, 0.6 * old) for x in (250, 750)]
        cut += [dot(x, y - 12 * sense, 12) for x in spaced(100, 1100, overlay.mesh[-1][1].spacing)]
        cut += [segment(Pen.REBAR, -250, y, -250, y - 250)] * (face == "top")
        labels += leaders(_mesh(repair, face, y), start + sense * (layer + 300), (0, sense))
    stops = [-layer] * ("bottom" in overlay.faces) + [0.0, old] + [old + layer] * ("top" in overlay.faces)
    return plan, View(
        say("retrofit.drawing.cut"), cut, labels, chain([(1200, y) for y in stops], -130), zoom=4.0
    )


def _flight_cut(repair: Repair, found: Findings, old: float, layer: float) -> View:
    (shapes, line), overlay, notes = (
        bodies.flight(repair, found.project.building),
        repair.measures[0].layout,
        Notes(),
    )
    under = [Shape(Pen.JACKET, [*line(0), *line(-layer)[::-1]], True), Shape(Pen.REBAR, line(25 - layer))]
    if "top" in overlay.faces:
        # The old steps are cut away, and cast again with the topping.
        steps, rise = shapes[0].points[:-2], line(layer)[0][1] - line(0)[0][1]
        new = Shape(Pen.JACKET, [*((x, y + rise) for x, y in steps), *line(old)[::-1]], True)
        shapes[:1] = Shape(Pen.CONCRETE, [*line(old), *line(0)[::-1]], True), new
        shapes.append(Shape(Pen.REBAR, line(old + layer - 25)))
    for k, (place, bars) in enumerate(overlay.mesh):
        (x0, y0), (x1, y1) = shapes[-1].points if place == "top" else line(25 - layer)
        share = 0.85 - 0.25 * k
        notes.append(
            (
                say("members.placed", name=str(bars), place=say(f"members.place.{place}")),
                (x0 + share * (x1 - x0), y0 + share * (y1 - y0)),
            )
        )
    notes.append(
        (say("members.thickness", size=f"{layer:g}"), (line(-layer)[0][0] + 20, line(-layer)[0][1] + 30))
    )
    return View(say("retrofit.drawing.cut"), [*shapes, *under], leaders(notes, line(0)[1][0] + 150), zoom=2.5)


def _mesh(repair: Repair, face: str, y: float) -> Iterator[tuple[Text, Point]]:
    own = [each for each in repair.measures[0].layout.mesh if each[0].startswith("top") == (face == "top")]
    for k, (place, bars) in enumerate(own):
        yield say("members.placed", name=str(bars), place=say(f"members.place.{place}")), (450 + 550 * k, y)
    yield bodies.measured("into_support", 250), (-250, y - 150) if face == "top" else (-150, y)
