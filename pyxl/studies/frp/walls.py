"""FRP on a wall: horizontal strips on both faces, for shear, anchored at their ends."""

import math
from dataclasses import dataclass, replace

from pyxl.calc import derive
from pyxl.codes.sni2847.basis import mm, mm2, mpa
from pyxl.codes.sni8971 import anchors, seismic, shear
from pyxl.codes.sni8971.basis import section
from pyxl.project.strengthening import Layout
from pyxl.structure.elements import V2
from pyxl.studies.frp.bonding import curable, limit, sound_concrete
from pyxl.studies.frp.layouts import (
    anchor_spacing,
    frp_bill,
    laminate_of,
    spaced_strips,
    strip_spacing,
    with_plies,
)
from pyxl.studies.members.criteria import Criterion, all_pass
from pyxl.studies.members.wall_design import PierCheck
from pyxl.studies.retrofit.existing import ExistingPier
from pyxl.studies.retrofit.remedy import Measure, Remedy

_WIDEST = 450.0


@dataclass(frozen=True)
class WallFrp:
    layout: Layout
    thickness = 0.0

    def on(self, existing: ExistingPier) -> Remedy:
        measure, group = _measure(existing, replace(self.layout, scheme="sides")), existing.bare
        criteria = (measure.criteria[0] if each is _shear(existing) else each for each in group.criteria)
        return Remedy(replace(group, criteria=(*criteria, *measure.criteria[1:])), "frp", (measure,))


def frp_on_wall(wall: ExistingPier) -> list[WallFrp]:
    choices = wall.terms.choices
    if typed := wall.request.layout("shear"):
        return [WallFrp(typed)]
    options = list(with_plies(choices, spaced_strips(choices, _widest(wall), "sides")))
    return [WallFrp(next((e for e in options if all_pass(curable(_measure(wall, e).criteria))), options[-1]))]


def _shear(wall: ExistingPier) -> Criterion:
    return next(each for each in wall.bare.criteria if each.name == "shear")


def _widest(wall: ExistingPier) -> float:
    pier = wall.check.pier
    return float(min(pier.web_length / 5, 3 * pier.thickness, _WIDEST))


def clear_webs(check: PierCheck) -> list[tuple[float, float]]:
    """The stretches between its columns, with any jackets that those have, from the pier's start."""
    pier, start, found = check.pier, 0.0, []
    for low, high in (*sorted(check.core.shape.reach(pier, k) for k in pier.columns), (pier.web_length,) * 2):
        if low > start + 1:
            found.append((start, low))
        start = max(start, high)
    return found


def _measure(wall: ExistingPier, layout: Layout) -> Measure:
    pier, bare, fc = wall.check.pier, _shear(wall), mpa("f'_c", wall.check.pier.fc)
    width, spacing = mm("w_f", layout.width, 0), mm("s_f", layout.spacing, 0)
    webs = clear_webs(wall.check)
    length = mm("l_wf", max(sum(high - low for low, high in webs), 1.0), 0)
    # The anchors keep its ends from peeling, and earn no more strain.
    depth = derive("d_fv", 0.8 * length, "mm", 0, section("13.7.3"))
    sheet = shear.sheet_shear(laminate_of(layout), "sides", fc, depth, width, spacing)
    area = mm2("A_cv", pier.thickness * wall.check.core.length(wall.check.index).value)
    capacity = shear.wall_design_shear(bare.capacity.named("ϕV_n,0"), sheet, area, fc, pier.special)
    most = mm("s_f,max", max(_widest(wall), layout.width), 0)
    criteria = (
        replace(bare, capacity=capacity),
        limit(bare.capacity, wall.service[0, 0, V2], wall.service[0, 1, V2], "", wall.stored[0]),
        sound_concrete(fc),
        strip_spacing(layout, most, source=section("13.7.3")),
        anchor_spacing(layout),
    )
    room = pier.clear_height - 2 * seismic.GAP
    strips = (room - layout.width) // layout.spacing + 1
    height = strips * layout.width if layout.spacing > layout.width else room
    count = 4 * len(webs) * math.ceil(height / anchors.held_width(layout.width, layout.spacing) - 1e-9)
    bill = frp_bill(layout, 2 * length.value * height, count)
    return Measure("shear", "", layout, bill, criteria, bare.factor, {"length": length.value})
