"""Whether a dual system's frames carry the combinations that they have by themselves (SNI 1726, 7.2.5.1)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Array, Indices, Status, at_most, worst
from pyxl.calc.units import Flags
from pyxl.codes.sni2847.basis import SHEAR_PHI, kn
from pyxl.project.geometry import direction
from pyxl.structure.elements import V2, V3
from pyxl.studies.loads.design_forces import DesignCombination
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import BeamDemands, beam_demands
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import Criterion, MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.ductility import swaying_axes


def frames_alone(context: Context, model: DesignModel, groups: Sequence[MemberGroup], axis: int) -> Status:
    """A member that fails some other combination, or a rule of detailing, has no say in this."""
    own = own_combinations(context.forces.combinations, axis)
    if not own.any():
        return Status.NOT_CHECKED
    statuses = [Status.OK]
    for group, rows, indices in _frame_members(model, groups, axis):
        suspect = ~at_most(1.0, group.strength_factors[rows])
        if group.check is None:
            statuses.append(Status.NOT_CHECKED)
        elif suspect.any():
            factors = _factors(model, group, rows[suspect], indices[suspect], own)
            statuses.append(Status.of(at_most(1.0, factors).all()))
    return worst(statuses)


def own_combinations(combinations: Sequence[DesignCombination], axis: int) -> Flags:
    return np.array([f"F{'XY'[axis]}" in dict(each.factors) for each in combinations])


def frame_factors(
    model: DesignModel, groups: Sequence[MemberGroup], own: Flags, axis: int, failing: bool = False
) -> dict[DesignMember, float]:
    """The safety factor under the `own` combinations, of each member of the frames that has bars.

    With `failing`, only of those that fail some combination, which is much quicker.
    """
    found: dict[DesignMember, float] = {}
    for group, own_rows, places in _frame_members(model, groups, axis):
        wanted = ~(at_most(1.0, group.strength_factors[own_rows]) & failing)
        rows, indices = own_rows[wanted], places[wanted]
        if group.check and len(rows):
            factors, overall = _factors(model, group, rows, indices, own), group.strength_factors[rows]
            # One that carries all the combinations carries these.
            factors = np.where(at_most(1.0, overall), np.maximum(factors, overall), factors)
            found |= zip((group.members[k] for k in rows), factors.tolist(), strict=True)
    return found


def _frame_members(
    model: DesignModel, groups: Sequence[MemberGroup], axis: int
) -> Iterator[tuple[MemberGroup, Indices, Indices]]:
    """Each group with their rows in it, and their places among the model's beams or columns."""
    places = {each.member: k for k, each in enumerate(model.columns)} | {
        each.member: k
        for k, each in enumerate(model.beams)
        if "framed" in each.traits and axis in swaying_axes(direction(each.member.ends))
    }
    for group in (each for each in groups if each.kind in ("beam", "column")):
        if pairs := [(row, places[member]) for row, member in enumerate(group.members) if member in places]:
            rows, indices = np.transpose(pairs)
            yield group, rows, indices


def weakest_criterion(
    model: DesignModel, groups: Sequence[MemberGroup], own: Flags, axis: int, member: DesignMember
) -> Criterion:
    """What governs one member of the frames under the `own` combinations, as arrays of one."""
    group, rows, indices = next(
        (group, rows[mine], indices[mine])
        for group, rows, indices in _frame_members(model, groups, axis)
        if (mine := np.array([group.members[k] == member for k in rows])).any()
    )
    return min(criteria_under(model, group, rows, indices, own), key=lambda each: each.factor.min())


def _factors(model: DesignModel, group: MemberGroup, rows: Indices, indices: Indices, own: Flags) -> Array:
    factors = [each.factor for each in criteria_under(model, group, rows, indices, own)]
    return np.asarray(np.min(np.broadcast_arrays(np.full(len(indices), np.inf), *factors), axis=0))


def criteria_under(
    model: DesignModel, group: MemberGroup, rows: Indices, indices: Indices, own: Flags
) -> list[Criterion]:
    if group.kind == "beam":
        bare = _beams(model, group.check, indices.tolist(), own)
        return bare if type(group.check) is BeamCheck else _as_strengthened(bare, group, rows.tolist())
    return _columns(model, group.check, rows.tolist(), indices.tolist(), own)


def _beams(model: DesignModel, check: BeamCheck, indices: list[int], own: Flags) -> list[Criterion]:
    beams = (
        replace(model.beams[k], forces=model.beams[k].forces.only(own), ductility="ordinary") for k in indices
    )
    demands = BeamDemands.stack(
        [beam_demands(beam, k, model) for k, beam in zip(indices, beams, strict=True)]
    )
    alone = BeamCheck(check.shape, check.bars, demands, check.detailing)
    return [each for each in alone.all() if each.name in ("flexure", "shear")]


def _as_strengthened(bare: list[Criterion], group: MemberGroup, rows: list[int]) -> list[Criterion]:
    """The same demands against the strengths with a wrap or a jacket, which may divide midspan in two."""
    loads = {(each.name, each.place): each for each in bare}
    return [
        replace(each.of_members(rows), demand=load.demand, by=load.by, known=True)
        for each in group.criteria
        if (load := loads.get((each.name, each.place)) or loads.get((each.name, "midspan")))
    ]


def _columns(
    model: DesignModel, check: ColumnCheck, rows: list[int], indices: list[int], own: Flags
) -> list[Criterion]:
    demands, numbers = check.demands[rows], np.flatnonzero(own)
    kept = {name: getattr(demands, name)[:, own] for name in ("axial", "sustained", "steady", "swaying")}
    alone = ColumnCheck(check.shape, check.bars, replace(demands, **kept), check.detailing)
    shears = np.array([model.columns[k].forces.magnitudes[own][..., [V2, V3]].max(axis=1) for k in indices])
    strengths = np.broadcast_to(SHEAR_PHI.value * check.nominal_shears(), (len(check.demands.axial), 2))[rows]
    interaction = alone.interaction
    each_has = interaction.points.shape[1] // len(numbers)
    if (confined := check.interaction).cap is not None:
        # A wrap has a diagram of its own, which the bare section knows nothing of.
        mine = np.ix_(rows, np.flatnonzero(np.repeat(own, each_has)).tolist())
        interaction = replace(confined, points=confined.points[mine], ratios=confined.ratios[mine])
    return [
        interaction.criterion(np.repeat(numbers, each_has)),
        *(
            Criterion(
                "shear", kn("V_u", each.max(axis=1)), kn("ϕV_n", strength), by=numbers[each.argmax(axis=1)]
            )
            for each, strength in zip(np.moveaxis(shears, -1, 0), strengths.T, strict=True)
        ),
    ]
