"""Strengthening where a stair is in its way. Lengths are in mm."""

import math

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Stair
from pyxl.project.geometry import outline_points
from pyxl.report.drawings import bodies
from pyxl.report.drawings.bodies import STUB, filled
from pyxl.report.drawings.sketch import break_line, leaders
from pyxl.report.figures import Pen, Shape, View
from pyxl.studies.retrofit.remedy import Repair
from pyxl.wording import say

# The hanger is drawn at its usual size, and is not dimensioned.
_HANGER, _TO_BAR, _PROUD = 200.0, 50.0, 14.0


def arriving_flight(stair: Stair, floor: float, reach: float) -> list[Shape]:
    """Its last tread, west of a beam's face at x = 0."""
    going, riser, waist = (MM_PER_M * each for each in (stair.going, stair.riser, stair.waist))
    tread = floor - riser
    soffit = tread - waist * math.hypot(going, riser) / going
    far = [(-reach, soffit - reach * riser / going), (-reach, tread)]
    return [Shape(Pen.CONCRETE, [(0.0, tread), (0.0, soffit), *far], True), break_line(*far)]


def cut_landing(repair: Repair, gap: float) -> View:
    """In plan, at a jacketed column."""
    column, t = repair.after.check, repair.measures[0].layout.thickness
    half, side = column.shape.width / 2, _HANGER / 2
    edge, far = column.shape.depth / 2 + gap, column.shape.depth / 2 + gap + _HANGER + STUB / 2
    east = half + gap + STUB
    landing = shapely.box(-side, 0, east, far) - shapely.box(-east, -far, half + gap, edge)
    shapes = [
        Shape(Pen.CONCRETE, outline_points(landing), True),
        Shape(Pen.JACKET, bodies.outline(column), True, round=column.shape.circular),
        *bodies.column_cut(column.old),
        filled(Pen.JACKET, -side, edge, side, edge + _HANGER),
        Shape(
            Pen.HIDDEN, [(-side, edge), (-side, edge - t), (half + gap - t, edge - t), (half + gap - t, 0.0)]
        ),
    ]
    notes = [
        (say("retrofit.stairs.drawing.moved", length=t), (0.0, edge + side)),
        (say("retrofit.stairs.drawing.old_edge"), (half + gap - t, edge - t)),
        (bodies.measured("gap", gap), (half + gap / 2, gap)),
        (say("retrofit.stairs.drawing.jacket", length=t), (half - t / 2, -half / 2)),
    ]
    return View(say("retrofit.stairs.drawing.gap"), shapes, leaders(notes, east + 80))


def at_hanger(repair: Repair) -> View:
    """A section of the beam from which it hangs."""
    is_jacket = repair.method == "concrete"
    old = (repair.after.check.old if is_jacket else repair.after.check).shape
    t = repair.measures[0].layout.thickness if is_jacket else _PROUD
    west, east, low = (old.width - _HANGER) / 2, (old.width + _HANGER) / 2, -t - 1.5 * STUB
    wrap = [(-t, old.depth), (-t, -t), (old.width + t, -t), (old.width + t, old.depth)]
    shapes = [
        Shape(Pen.JACKET, wrap, True) if is_jacket else Shape(Pen.FRP, wrap),
        filled(Pen.CONCRETE, 0, 0, old.width, old.depth),
        filled(Pen.CONCRETE, west, low, east, -t - STUB / 2),
        filled(Pen.JACKET, west, -t - STUB / 2, east, -t),
        break_line((west, low), (east, low)),
        *(Shape(Pen.REBAR, [(x, low), (x, old.depth - _TO_BAR)]) for x in (west + _TO_BAR, east - _TO_BAR)),
    ]
    notes = [
        (say(f"retrofit.stairs.drawing.{repair.method}"), (old.width + t / (1 + is_jacket), old.depth / 3)),
        (say("retrofit.stairs.drawing.recast"), (east - 20, -t - STUB / 4)),
        (say("retrofit.stairs.drawing.bars"), (east - _TO_BAR, low + STUB / 4)),
    ]
    title = say(f"retrofit.stairs.drawing.under_{repair.method}")
    return View(title, shapes, leaders(notes, old.width + t + 80))
