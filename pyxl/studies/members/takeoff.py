"""Concrete volume and steel weight. Steel is net: no laps, hooks, anchorages or waste."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.structure import plan
from pyxl.structure.loading import extent
from pyxl.studies.loads.gravity import flight_weight
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.wall_checks import CoreCheck, pier_bars

_KG_PER_MM3 = 7850e-9


@dataclass(frozen=True)
class Quantities:
    """In m³ and kg. `complete`: every member of the kind has bars, so the steel is all there."""

    concrete: float
    steel: float
    complete: bool


def take_off(
    context: Context, groups: Sequence[MemberGroup], cells: dict[DesignMember, list[tuple[int, int]]]
) -> dict[str, Quantities]:
    """A slab counts whole, and the members under it only below its soffit; a joint counts with its column."""
    building, grid = context.building, context.building.grid
    soffits = [
        float(np.mean([s.thickness for s in building.slabs if s.storey == k] or [0.0]))
        for k in range(len(building.storeys))
    ]
    volumes: dict[str, float] = defaultdict(float)
    stations = context.solved.structure.solver.elements.stations
    for member in context.solved.gravity.model.members:
        section, slab = member.section, soffits[member.storey]
        if section.material.kind != "concrete" or member.kind == "brace":
            continue
        if member.kind == "beam":
            clear = (
                plan.length(grid, member.edge)
                - stations[member.elements[0], 1]
                - np.diff(stations[member.elements[-1], -2:])[0]
            )
            volumes["beam"] += (
                clear * section.properties.area * max(1 - slab / section.depth, 0) if section.depth else 0.0
            )
        else:
            volumes[member.kind] += section.properties.area * (building.storeys[member.storey].height - slab)
    volumes["slab"] = sum(each.thickness * plan.area(grid, each.cell) for each in building.slabs)
    for stair in building.stairs:
        depth = flight_weight(stair).value / (stair.material.unit_weight or math.inf)
        volumes["stair"] += depth * sum(plan.area(grid, cell) for cell in stair.cells)

    steel: dict[str, float] = defaultdict(float)
    for group in groups:
        if group.criteria:
            steel[group.kind] += _steel_volume(context, group, cells) * _KG_PER_MM3
    return {
        kind: Quantities(
            float(volumes[kind]), steel[kind], all(group.criteria for group in groups if group.kind == kind)
        )
        for kind in dict.fromkeys(group.kind for group in groups)
    }


def _steel_volume(
    context: Context, group: MemberGroup, cells: dict[DesignMember, list[tuple[int, int]]]
) -> float:
    building, grid = context.building, context.building.grid
    heights = np.array([building.storeys[member.storey].height for member in group.members]) * MM_PER_M
    if group.kind == "beam":
        return _beam(group.figure)
    if group.kind == "column":
        return _column(group.figure, heights)
    if group.kind == "wall":
        return _wall(*group.figure) * heights[0]
    per_area = {name: bars.area / bars.spacing for name, bars in vars(group.bars).items()}
    if group.kind == "stair":
        return (
            sum(per_area.values())
            * sum(extent(grid, member.start, member.end) for member in group.members)
            * MM_PER_M**2
        )
    # Top bars reach a quarter of the span from each support.
    layers = sum(value / (2 if name.startswith("top") else 1) for name, value in per_area.items())
    return (
        layers
        * sum(plan.area(grid, cell) for member in group.members for cell in cells[member])
        * MM_PER_M**2
    )


def _beam(check: BeamCheck) -> float:
    bars, demands = check.bars, check.demands
    width, depth = (size - 2 * check.detailing.beam_cover for size in (check.shape.width, check.shape.depth))
    total = bars.side.area * demands.axis_span.sum() if bars.side else 0.0
    for zone, length in (
        (bars.support, demands.axis_span - demands.span / 2),
        (bars.midspan, demands.span / 2),
    ):
        total += sum(each.area for each in (*zone.top, *zone.bottom)) * length.sum()
        total += (
            zone.hoops.size.area
            * (zone.hoops.count * depth + 2 * width)
            * demands.span.sum()
            / 2
            / zone.hoops.spacing
        )
    return float(total)


def _column(check: ColumnCheck, heights: np.ndarray) -> float:
    bars, clear = check.bars, np.minimum(check.demands.clear_height, heights)
    depth, width = (size - 2 * check.detailing.column_cover for size in check.sizes)
    middle = np.maximum(clear - 2 * check.hinge_length.value, 0)
    total = bars.bars.area * heights.sum()
    for ties, length in ((bars.end_ties, heights - middle), (bars.middle_ties, middle)):
        legs = check.legs(ties, bars.legs_across)
        one_set = math.pi * depth if check.shape.circular else legs[0] * depth + legs[1] * width
        total += ties.size.area * one_set * length.sum() / ties.spacing
    return float(total)


def _wall(check: CoreCheck, index: int) -> float:
    """For each mm of height."""
    pier, bars = check.demands.piers[index], check.bars[index]
    total = sum(bar.area for bar in pier_bars(pier, bars, check.detailing))
    total += bars.horizontal.area * pier.length / bars.horizontal.spacing
    if boundary := bars.boundary:
        one_set = 2 * boundary.length + boundary.hoops.count * (
            pier.thickness - 2 * check.detailing.wall_cover
        )
        total += 2 * boundary.hoops.size.area * one_set / boundary.hoops.spacing
    return total
