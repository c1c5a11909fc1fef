"""The web of a pier: its shear, and the least steel and widest spacing that go with that."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pyxl.calc import Indices, Quantity, given
from pyxl.calc.units import MM_PER_M
from pyxl.codes.jackets import jacketed_shear
from pyxl.codes.sni2847 import columns, frames, walls
from pyxl.codes.sni2847.basis import SHEAR_PHI, kn, knm, mm, mm2, mpa, section, shear_yield
from pyxl.project.reinforcement import WallBars
from pyxl.structure.elements import M3, V2, P
from pyxl.studies.members.criteria import CAPACITY_DESIGN, Criterion
from pyxl.studies.members.design_model import DesignPier
from pyxl.studies.members.wall_checks import CoreCheck, steel_ratio


def web_criteria(check: CoreCheck, index: int, bars: WallBars) -> Iterator[Criterion]:
    """`bars` may differ from the pier's own, so that design can try other curtains."""
    pier, placed = check.piers[index], {"vertical": bars.vertical, "horizontal": bars.horizontal}
    ratios = {
        "vertical": steel_ratio("ρ_l", bars.vertical, pier),
        "horizontal": steel_ratio("ρ_t", bars.horizontal, pier),
    }
    aspect = given("(h_w/l_w)", pier.height / check.whole_length(index).value, "", 2)
    area, shear = pier.thickness * check.length(index).value, float(pier.forces.magnitudes[..., V2].max())
    criteria, light = (_special if pier.special else _ordinary)(check, index, bars, aspect)
    if pier.old:
        criteria = [
            replace(e, capacity=jacketed_shear(e.capacity), source=e.clause) if e.name == "shear" else e
            for e in criteria
        ]
    yield from criteria
    for place, own in placed.items():
        least = walls.least_ratio(light, own.size.diameter, check.detailing.fy(own.size), place == "vertical")
        yield Criterion("least_steel", least, ratios[place], place)
        yield Criterion(
            "bar_spacing", mm("s", own.spacing, 0), walls.most_spacing(mm("t_w", pier.thickness, 0)), place
        )
    curtains = walls.least_curtains(shear, area, pier.fc, aspect.value, pier.thickness, pier.special)
    yield Criterion("curtains", curtains, given("n", min(bars.vertical.count, bars.horizontal.count), "", 0))
    untied = given("ρ_max", walls.MOST_UNTIED_STEEL, "", 4, section("11.7.4.1"))
    yield Criterion("untied_steel", ratios["vertical"], untied, "vertical").unless_proven("web_ties")


def _needed_ratio(bars_alone: float, area: float, fy: Quantity) -> Quantity:
    return given("ρ_t,req", max(1e3 * bars_alone / (area * fy.value), walls.FULL_STEEL), "", 5)


def _special(check: CoreCheck, index: int, bars: WallBars, aspect: Quantity) -> tuple[list[Criterion], bool]:
    pier, horizontal, found = check.piers[index], bars.horizontal, []
    shears, area = pier.forces.magnitudes[..., V2].max(axis=1), pier.thickness * check.length(index).value
    demand, by = kn("V_u", shears.max()), int(shears.round(6).argmax())
    if check.is_wall_pier(index):
        model, moment = check.demands.model, knm("M_pr", check.strongest(index, probable=True))
        hinging = frames.sway_shear(moment, moment, mm("h_u", pier.clear_height, 0), "18.10.8.1")
        amplified = pier.forces.amplified(model.overstrength, model.combinations.amplified)[:, V2].max()
        design = columns.capacity_shear(hinging, kn("V_Ω", amplified), demand)
        demand, by = replace(design, clause=section("18.10.8.1")), CAPACITY_DESIGN
        found.append(
            Criterion("hoop_spacing", mm("s", horizontal.spacing, 0), walls.WALL_PIER_SPACING, "horizontal")
        )
    nominal = check.nominal_shear(index, horizontal)
    capacity = walls.special_design_shear(nominal, check.shear_at_yield(index))
    # A typed moment and shear need not act together, so their ratio cannot earn the higher factor.
    unproven = pier.forces.typed and 0.6 * nominal.value < demand.value <= capacity.value
    found.insert(0, Criterion("shear", demand, capacity, by=by, known=not unproven, doubt="typed_ratio"))
    light, fy = (
        walls.lightly_sheared(demand.value, area, pier.fc),
        shear_yield(check.detailing.fy(horizontal.size)),
    )
    concrete = check.nominal_shear(index, replace(horizontal, count=0)).value
    needed = _needed_ratio(demand.value * nominal.value / capacity.value - concrete, area, fy)
    vertical, squat = steel_ratio("ρ_l", bars.vertical, pier), aspect.value <= walls.SLENDER and not light
    found.append(
        Criterion("squat_steel", needed, vertical, "vertical", applies=squat, source=section("18.10.4.3"))
    )
    return found, bool(light)


def _at_critical_section(pier: DesignPier, length: float) -> tuple[Quantity, Quantity, Quantity, Indices]:
    """Mu, Vu and Nu, with the combination of each.

    Near its base, the section half a length or half a height up stands for all that is below (11.5.4.7).
    """
    forces, up = pier.forces, max(min(length, pier.height) / 2 - pier.rise, 0.0) / MM_PER_M
    foot, head = forces.magnitudes[:, 0, M3], forces.magnitudes[:, -1, M3]
    shear, axial = forces.magnitudes[..., V2].max(axis=1) + 1e-9, -forces.largest[..., P].max(axis=1)
    by: Indices = np.arange(len(shear))
    if np.array_equal(forces.magnitudes[:, 0], forces.magnitudes[:, -1]):
        # One set of forces for both ends is the foot's, and its moment may act with a lesser shear.
        by, shares = np.tile(by, 51), np.linspace(1.0, 0.5, 51).repeat(len(by))
        shear, axial = shares * shear[by], axial[by]
        moment = (foot[by] - up * shear).clip(min=0)
    else:
        moment = np.maximum(foot + min(up / float(np.ptp(forces.stations)), 1.0) * (head - foot), head)
    return knm("M_u", moment), kn("V_u", shear), kn("N_u", axial), by


def _ordinary(check: CoreCheck, index: int, bars: WallBars, aspect: Quantity) -> tuple[list[Criterion], bool]:
    pier, length = check.piers[index], check.length(index)
    fc, fy = mpa("f'_c", pier.fc), shear_yield(check.detailing.fy(bars.horizontal.size))
    area, ratio = mm2("A_cv", pier.thickness * length.value), steel_ratio("ρ_t", bars.horizontal, pier)
    moment, shear, axial, by = _at_critical_section(pier, length.value)
    concrete = walls.ordinary_concrete_shear(length, mm("t_w", pier.thickness, 0), fc, axial, moment, shear)
    capacity = walls.ordinary_design_shear(area, fc, ratio, fy, concrete)
    worst = int((shear.value / capacity.value).round(9).argmax())
    found = [Criterion("shear", shear.at(worst), capacity.at(worst), by=int(by[worst]))]
    light = bool((shear.value <= SHEAR_PHI.value * concrete.value / 2 + 1e-6).all())
    bars_alone = float((shear.value / SHEAR_PHI.value - concrete.value).max())
    least = walls.ordinary_vertical_ratio(aspect, ratio, _needed_ratio(bars_alone, 0.8 * area.value, fy))
    vertical = steel_ratio("ρ_l", bars.vertical, pier)
    found.append(Criterion("squat_steel", least, vertical, "vertical", applies=not light))
    for place, own in (
        (("vertical", bars.vertical), ("horizontal", bars.horizontal)) if bars_alone > 1e-6 else ()
    ):
        limit = walls.shear_bar_spacing(check.whole_length(index), place == "vertical")
        found.append(Criterion("bar_spacing", mm("s", own.spacing, 0), limit, place))
    return found, light
