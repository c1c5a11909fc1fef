"""Concrete volume and steel weight. Steel is net: no laps, hooks, anchorages or waste."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.project.geometry import length
from pyxl.project.stairs import margins, stair_layouts
from pyxl.structure.model import Model
from pyxl.structure.overlaps import unshared
from pyxl.studies.loads.gravity import flight_weight
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.context import Context
from pyxl.studies.members.core_section import web_bars
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import stair_member
from pyxl.studies.members.diaphragms import DiaphragmCheck
from pyxl.studies.members.subtypes import KG_PER_MM3
from pyxl.studies.members.wall_design import PierCheck


@dataclass(frozen=True)
class Quantities:
    """In m³ and kg. `complete`: every member of the kind has bars, so the steel is all there."""

    concrete: float
    steel: float
    complete: bool


def concrete_volumes(model: Model) -> defaultdict[str, float]:
    """A slab counts whole, and the members under it only below its soffit; a joint counts with its column."""
    building = model.building
    volumes = defaultdict[str, float](float)
    for member, share in unshared(model).items():
        run = length(member.segment) if member.kind == "beam" else building.storeys[member.storey].height
        volumes[member.kind] += share * member.section.properties.area * run
    volumes["slab"] = sum(each.thickness * each.outline.area for each in building.slabs)
    for stair in building.stairs:
        volumes["stair"] += (
            flight_weight(stair).value / (stair.material.unit_weight or math.inf) * stair.outline.area
        )
    return volumes


def take_off(
    context: Context,
    groups: Sequence[MemberGroup],
    landings: Sequence[MemberGroup],
    floors: Sequence[DiaphragmCheck],
) -> dict[str, Quantities]:
    """The landing beams count with their stairs, and the chords with the slabs."""
    volumes, steel = concrete_volumes(context.model), defaultdict[str, float](float)
    for group in groups:
        if group.check:
            steel[group.kind] += _steel_volume(context, group) * KG_PER_MM3
    for concrete, bars in (each.check.volumes() for each in landings if each.check):
        volumes["stair"] += concrete
        steel["stair"] += bars * KG_PER_MM3
    steel["slab"] += sum(2 * each.added.area * each.length * KG_PER_MM3 for each in floors if each.added)
    return {
        kind: Quantities(
            float(volumes[kind]), steel[kind], all(group.check for group in groups if group.kind == kind)
        )
        for kind in dict.fromkeys(group.kind for group in groups)
    }


def steel_of(group: MemberGroup) -> float:
    """A measure of a beam's, a column's or a slab's bars, by which subtypes are put in order."""
    bars = group.bars
    if group.kind == "beam":
        return sum(each.area for zone in bars.zones.values() for each in (*zone.top, *zone.bottom))
    if group.kind == "column":
        return float(bars.bars.area + sum(each.area / each.spacing for each in bars.ties.values()))
    return sum(each.area / each.spacing for each in vars(bars).values())


def _steel_volume(context: Context, group: MemberGroup) -> float:
    building = context.building
    heights = np.array([building.storeys[member.storey].height for member in group.members]) * MM_PER_M
    if group.kind == "beam":
        return _beam(group.check)
    if group.kind == "column":
        return _column(group.check, heights)
    if group.kind == "wall":
        return _wall(group.check) * heights[0]
    per_area = {name: bars.area / bars.spacing for name, bars in vars(group.bars).items()}
    # A slab's top bars reach a quarter of the span from each support.
    layers = sum(value / (2 if name.startswith("top_") else 1) for name, value in per_area.items())
    areas = {member: member.outline.area for member in group.members}
    for each in stair_layouts(building) if group.kind == "stair" else ():
        if (member := stair_member(each.stair)) in areas:
            areas[member] *= 1 - sum(margins(building, each)) / each.width
    return layers * sum(areas.values()) * MM_PER_M**2


def _beam(check: BeamCheck) -> float:
    """A beam that is part of its girder has its share of each zone."""
    bars, demands = check.bars, check.demands
    width, depth = (size - 2 * check.detailing.beam_cover for size in (check.shape.width, check.shape.depth))
    share = demands.length / demands.axis_span
    total = bars.side.area * demands.length.sum() if bars.side else 0.0
    if bars.diagonal and check.has_diagonals:
        total += 2 * bars.diagonal.area * np.hypot(demands.span, depth).sum()
    close = np.clip(bars.hoop_length or 0.0, demands.span / 4, demands.span / 2)
    ends, level = (bars.support, bars.right or bars.support), 2 + check.level_crossties
    lengths = [(zone, (demands.axis_span - demands.span / 2) / 2, close) for zone in ends]
    for zone, main, tied in (*lengths, (bars.midspan, demands.span / 2, demands.span - 2 * close)):
        total += sum(each.area for each in (*zone.top, *zone.bottom)) * share @ main
        total += (
            zone.hoops.size.area
            * (zone.hoops.count * depth + level * width)
            / zone.hoops.spacing
            * share
            @ tied
        )
    return float(total)


def _column(check: ColumnCheck, heights: np.ndarray) -> float:
    bars, clear = check.bars, np.minimum(check.demands.clear_height, heights)
    depth, width = (size - 2 * check.detailing.column_cover for size in check.sizes)
    middle = np.maximum(clear - 2 * check.hinge_length.value, 0)
    total = bars.bars.area * heights.sum()
    for ties, tied in ((bars.end_ties, heights - middle), (bars.middle_ties, middle)):
        legs = check.hoops.legs(ties, bars.legs_across)
        one_set = math.pi * depth if check.shape.circular else legs[0] * depth + legs[1] * width
        total += ties.size.area * one_set * tied.sum() / ties.spacing
    return float(total)


def _wall(own: PierCheck) -> float:
    """For each mm of height."""
    check, pier, bars = own.core, own.pier, own.core.bars[own.index]
    total = sum(size.area for *_, size in web_bars(check.shape, pier, bars, check.detailing))
    total += bars.horizontal.area * pier.web_length / bars.horizontal.spacing
    if boundary := bars.boundary:
        into_columns = float(check.length(own.index).value) - pier.web_length
        one_set = (
            boundary.legs_along * boundary.length
            + into_columns
            + boundary.hoops.count * (pier.thickness - 2 * check.detailing.wall_cover)
        )
        total += 2 * boundary.hoops.size.area * one_set / boundary.hoops.spacing
    return total
