"""The quantities of work in a whole structure, as if built new. Foundations are not in the model."""

import math
from collections.abc import Collection

import shapely

from pyxl.calc import GRAVITY
from pyxl.calc.units import MM_PER_M
from pyxl.project.geometry import length, middle
from pyxl.project.prices import Bill, total
from pyxl.structure.model import Model
from pyxl.structure.overlaps import unshared
from pyxl.studies.members.gussets import connection_bill, undesigned_ends
from pyxl.studies.members.takeoff import concrete_volumes
from pyxl.studies.results import Results

_KG_PER_TONNE = 1000
# With bars in fewer of a kind's members than this, they say too little of the rest.
_LEAST_BARRED = 0.5


def structure_bill(results: Results, without_bars: Collection[str] = (), connected: bool = True) -> Bill:
    """The bars of the kinds of member in `without_bars` are left out, and unless `connected` so are
    the connections of braces and of added walls.

    Members of the other kinds that have no bars count as having the mean of those that do.
    """
    model, members = results.solved.gravity.model, results.members
    quantities = members.quantities if members else {}
    # The take-off also has the landing beams, which are not in the model.
    volumes = concrete_volumes(model) | {kind: each.concrete for kind, each in quantities.items()}
    own = {
        "concrete": sum(volumes.values()),
        "rebar": sum(
            quantities[kind].steel / share
            for kind, share in _barred(results).items()
            if share and kind not in without_bars
        ),
        "formwork": formwork(model),
        "steel": section_steel(results, connected),
    }
    return total(own, connections_bill(results)) if connected else total(own)


def connections_bill(results: Results) -> Bill:
    """Of the braces and the added walls."""
    if not (members := results.members):
        return {}
    joints = (each.check.joint for each in members.of_kind("wall") if each.check)
    return total(connection_bill(members), *(each.bill() for each in joints if each))


def unknown_connections(results: Results) -> bool:
    """Whether it has braces whose connections have no design to price."""
    if results.members is None:
        return bool(results.project.building.braces)
    return bool(undesigned_ends(results.members))


def _barred(results: Results) -> dict[str, float]:
    """By kind of concrete member, the share that has bars."""
    members = results.members
    if members is None:
        return {
            kind: 0.0 for kind, volume in concrete_volumes(results.solved.gravity.model).items() if volume
        }
    shares = {}
    for kind in (kind for kind, each in members.quantities.items() if each.concrete):
        groups = members.with_bars(kind)
        shares[kind] = sum(len(each.members) for each in groups if each.check) / sum(
            len(each.members) for each in groups
        )
    return shares


def unknown_bars(results: Results) -> list[str]:
    return [kind for kind, share in _barred(results).items() if share < _LEAST_BARRED]


def partly_barred(results: Results, without_bars: Collection[str]) -> bool:
    return any(share < 1 for kind, share in _barred(results).items() if kind not in without_bars)


def section_steel(results: Results, connected: bool = True) -> float:
    """In kg, from joint to joint; but a brace that is `connected` ends on its gussets."""
    lengths, members = results.solved.structure.solver.elements.length, results.members
    cut = {
        each: group.check.context.bays.own_length(each) / MM_PER_M
        for group in (members.of_kind("brace") if members and connected else ())
        if group.check
        for each in group.check.members
    }
    weights = (
        each.section.weight_per_length * cut.get(each, lengths[list(each.elements)].sum())
        for each in results.solved.gravity.model.members
        if each.section.material.kind == "steel"
    )
    return float(sum(weights)) / GRAVITY * _KG_PER_TONNE


def formwork(model: Model) -> float:
    """In m²: the soffits of floors and stairs, and the faces of the members below them."""
    building = model.building
    area = sum(each.outline.area for each in building.slabs)
    area += sum(
        each.outline.area * math.hypot(each.riser, each.going) / each.going for each in building.stairs
    )
    floors = [
        shapely.union_all([each.outline for each in building.slabs if each.storey == storey])
        for storey in range(len(building.storeys))
    ]
    for member, share in unshared(model).items():
        section, height = member.section, building.storeys[member.storey].height
        if member.kind == "beam":
            # A floor's soffit already holds that of the beams under it.
            bare = not shapely.dwithin(floors[member.storey], shapely.Point(middle(member.segment)), 1e-3)
            area += share * length(member.segment) * (2 * section.depth + bare * section.width)
        elif member.kind == "wall":
            area += share * height * 2 * length(member.segment)
        else:
            area += share * height * member.footprint().length
    return float(area)
