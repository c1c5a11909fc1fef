"""The chord bars of the diaphragms: where they run, and how they lie in the slab. Lengths are in mm."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.geometry import outline_points, polygons
from pyxl.report.drawings.sketch import concrete, cropped, dot, leaders, marked
from pyxl.report.figures import Dimension, Drawing, Label, Pen, Shape, View
from pyxl.report.parts import storey_range
from pyxl.report.views import rectangle
from pyxl.studies.members.chords import CHORD_PITCH
from pyxl.studies.rebar.bars import BentBar
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.rebar.slabs import Chords
from pyxl.studies.seismic.static import AXES
from pyxl.wording import say

# In points on the page: the room of a plan, and the width of a section.
_PLAN, _SECTION = (230.0, 130.0), 200.0


def chord_drawings(rebar: Rebar) -> Iterator[Drawing]:
    views, marks = list[View](), rebar.marks["slab"]
    for axis in (1, 0):
        if own := [each for each in rebar.chords if each.floor.axis == axis]:
            heaviest = max(own, key=lambda each: each.bars.area)
            views += [_plan(rebar.building, own, heaviest, marks), _section(rebar.building, heaviest)]
    if views:
        notes = [say("stairs.drawing.chord_note"), say("drawing.millimetres")]
        yield Drawing(
            "slab_chords", say("stairs.drawing.chord_caption"), views, 2, notes=notes, largest_scale=1.1
        )


def _plan(building: Building, own: Sequence[Chords], drawn: Chords, marks: Mapping[BentBar, int]) -> View:
    """Of one floor, with the bars of them all."""
    slabs = (each.outline for each in building.slabs if each.storey == drawn.floor.storey)
    floor = shapely.transform(shapely.union_all(list(slabs)), lambda points: MM_PER_M * points)
    (west, south, east, north), axis = floor.bounds, drawn.floor.axis
    point = max((east - west) / _PLAN[0], (north - south) / _PLAN[1])
    shapes = [Shape(Pen.CONCRETE, outline_points(each), True) for each in polygons(floor)]
    for part in polygons(floor.buffer(-3 * point, join_style="mitre")):
        edges = pairwise(part.exterior.coords)
        shapes += [
            Shape(Pen.REBAR, [a, b]) for a, b in edges if (abs(b[0] - a[0]) > abs(b[1] - a[1])) == axis
        ]
    alike = defaultdict(list)
    for each in own:
        alike[each.bars].append(each)
    labels = [
        Label(
            say(
                "stairs.drawing.chord_bars",
                floors=storey_range(building, (each.floor.storey for each in some)),
                bars=marked(str(bars), marks, *(batch.bar for each in some for batch in each.batches())),
                lap=f"{max(each.lap for each in some):.0f}",
            ),
            (west, south - (10 + 11 * row) * point),
            side=(1, 0),
        )
        for row, (bars, some) in enumerate(alike.items())
    ]
    floors = storey_range(building, (each.floor.storey for each in own))
    title = say("stairs.drawing.chord_plan", axis=AXES[1 - axis], floors=floors)
    along = ((west, north), (east, north)) if axis else ((west, south), (west, north))
    return View(title, shapes, labels, [Dimension(*along, 8 * point)], zoom=1 / point)


def _section(building: Building, chords: Chords) -> View:
    thickness, bars = float(chords.panel.member.name), chords.bars
    width, shown = max(map(max, chords.panel.widths)) or 300.0, (bars.count + 2) * CHORD_PITCH
    point, under = (shown + width) / _SECTION, thickness + 200
    parts = rectangle(-width, -thickness, 2 * shown, 0), rectangle(-width, -2 * under, 0, 0)
    places = [(CHORD_PITCH * (k + 1), -thickness / 2) for k in range(bars.count)]
    shapes = cropped(concrete(*parts), -width - 1, -under, shown, 1)
    shapes += [dot(*each, bars.size.diameter) for each in places]
    labels = leaders([(str(bars), places[-1])], -thickness - 8 * point, (0, -1))
    labels.append(Label(say("stairs.drawing.chord_edge"), (-width / 2, -under - 14 * point), side=(0, -1)))
    spread = f"{bars.count} × {CHORD_PITCH:g}"
    dimensions = [
        Dimension((0, 0), (places[-1][0], 0), 8 * point, spread),
        Dimension((shown, -thickness), (shown, 0), -18 * point),
    ]
    title = say("stairs.drawing.chord_section", floors=building.storeys[chords.floor.storey].label)
    return View(title, shapes, labels, dimensions, zoom=1 / point)
