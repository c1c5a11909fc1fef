"""What each column must carry, and the beams that meet its ends.

Pairs are for bending about axis 3, with the shear along the section's depth, and then about axis 2.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.calc.units import MM_PER_M, Flags
from pyxl.codes.sni2847.columns import sway_magnifier
from pyxl.project.building import Crossing
from pyxl.structure import plan
from pyxl.structure.elements import END_FACE, M2, M3, START_FACE, V2, V3, P
from pyxl.structure.members import Member
from pyxl.studies.loads.design_forces import SEISMIC_CASES
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.braces import column_loads
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import MemberGroup, PerMember

_ENDS = np.array([START_FACE, END_FACE])
_LATERAL = (*SEISMIC_CASES, "W", "WX", "WY")
_DUCTILITIES = ("ordinary", "intermediate", "special")


@dataclass(frozen=True, eq=False)
class Joints(PerMember):
    """The frame beams at one end of each column, for sway along X and along Y: every field is (columns, 2).

    Sums are for the worse sense of sway. They are NaN where a beam's bars are not known.
    """

    beams: Indices
    nominal: Array
    probable: Array
    steel: Array
    fy: Array
    bar: Array
    width: Array
    height: Array
    spans: Indices


@dataclass(frozen=True, eq=False)
class ColumnDemands(PerMember):
    """`axial` is (columns, combinations, most and least); compression is positive.

    `steady` and `swaying` moments are (columns, combinations, pair, foot and head): the second acts either
    way, with the shape of a lateral load. `turn` is (columns, pair, X and Y): the share of each axis.
    """

    clear_height: Array
    storey_height: Array
    ductility: Array
    axial: Array
    seismic_axial: Array
    gravity_axial: Array
    from_braces: Array
    sustained: Array
    steady: Array
    swaying: Array
    sway_magnifier: Array
    shear: Array
    shear_by: Indices
    overstrength_shear: Array
    turn: Array
    moment_shares: Array
    strong_column: Flags
    along_wall: Flags
    above: Indices
    head: Joints
    foot: Joints


def column_demands(context: Context, members: list[Member], beams: list[MemberGroup]) -> ColumnDemands:
    structure, which = context.solved.structure, np.array([member.elements[0] for member in members])
    elements, count = structure.solver.elements, len(members)
    index = {(member.storey, member.start): k for k, member in enumerate(members)}
    above, below = (
        np.array([index.get((m.storey + step, m.start), -1) for m in members]) for step in (1, -1)
    )
    turn = elements.axes[which, 1:, :2]
    ends = np.ix_(which, _ENDS)

    def moments(forces: Array) -> Array:
        return forces[ends][:, :, [M3, M2]].transpose(0, 2, 1)

    # An envelope has no signs; the static lateral load that bends the column most lends it its shape.
    static = np.array([moments(context.forces.cases[case].centre.forces) for case in ("EX", "EY")])
    shape = np.where(
        np.abs(static[0]).sum(-1, keepdims=True) >= np.abs(static[1]).sum(-1, keepdims=True), *static
    )
    axial, steady, swaying = [], [], []
    for combination, forces in context.combined:
        applies = combination.elements[which].astype(float)
        centre, spread = -forces.centre.forces[ends][:, :, P], forces.spread.forces[which, 0, P]
        axial.append(
            applies[:, None] * np.column_stack([centre.max(axis=1) + spread, centre.min(axis=1) - spread])
        )
        lateral = moments(
            context.forces.combined(tuple(f for f in combination.factors if f[0] in _LATERAL)).centre.forces
        )
        steady.append(applies[:, None, None] * (moments(forces.centre.forces) - lateral))
        swaying.append(
            applies[:, None, None]
            * (np.abs(lateral) + moments(forces.spread.forces))
            * np.where(shape < 0, -1, 1)
        )
    loads = np.stack(axial, axis=1)
    seismic = np.array([each.seismic & each.elements[which] for each in context.forces.combinations]).T
    dead = np.array([dict(each.factors).get("D", 0.0) for each in context.forces.combinations])
    dead_load = -context.forces.cases["D"].centre.forces[which, START_FACE, P]
    magnitude, magnitude_by = context.magnitudes
    omega = max(each.factors.omega0.value for each in context.solved.lateral)
    heights, clear = (
        elements.length[which],
        elements.stations[which, END_FACE] - elements.stations[which, START_FACE],
    )
    joints = _joints(context, beams)
    walled = np.array([[(m.storey, m.start, axis) in context.in_walls for axis in (0, 1)] for m in members])
    ductility = max((context.frame_ductility(axis) for axis in (0, 1)), key=_DUCTILITIES.index)
    return ColumnDemands(
        clear_height=_unbraced(context, members, clear, above) * MM_PER_M,
        storey_height=(heights + np.where(above < 0, 0.0, heights[above])) / 2 * MM_PER_M,
        ductility=np.full(count, ductility),
        axial=loads,
        seismic_axial=np.column_stack(
            [
                np.where(seismic, loads[..., 0], -np.inf).max(1),
                np.where(seismic, loads[..., 1], np.inf).min(1),
            ]
        ),
        gravity_axial=np.column_stack(
            [
                -context.seismic_gravity[which, START_FACE, P],
                dead.min(where=dead > 0, initial=0.9) * dead_load,
            ]
        ),
        from_braces=column_loads(context, members),
        sustained=(np.outer(dead_load, dead) / np.maximum(loads[..., 0], 1e-9)).clip(0, 1),
        steady=np.stack(steady, axis=1),
        swaying=np.stack(swaying, axis=1),
        sway_magnifier=(np.abs(turn) > 0.01)
        * _sway_magnifiers(context)[[m.storey for m in members], None, :],
        shear=magnitude[which, 0][:, [V2, V3]],
        shear_by=magnitude_by[which, 0][:, [V2, V3]],
        overstrength_shear=context.enlarged(omega)[which, 0][:, [V2, V3]],
        turn=turn,
        moment_shares=_moment_shares(members, heights, above, below),
        strong_column=~walled & [each.system.frame == "special" for each in context.solved.lateral],
        along_wall=(np.abs(turn) * walled[:, None, :]).max(axis=2) > 0.99,
        above=above,
        head=Joints.stack([_joint(joints, m.storey, m.start) for m in members]),
        foot=Joints.stack([_joint(joints, m.storey - 1, m.start) for m in members]),
    )


def _sway_magnifiers(context: Context) -> Array:
    """(storeys, 2): what 1/(1 − Q) under the factored load adds to the P-delta already analysed."""
    solved, columns = context.solved, []
    factored = 1.2 + 0.2 * solved.site.parameters.sds.value
    for lateral in solved.lateral:
        theta = lateral.stability.checked.value
        analysed = 1 / (1 - theta) if solved.project.settings.modelling.p_delta else lateral.second_order
        columns.append(np.maximum(sway_magnifier(factored * theta) / analysed, 1.0))
    return np.column_stack(columns)


def _unbraced(context: Context, members: list[Member], clear: Array, above: Indices) -> Array:
    """A column that passes a floor without touching it buckles over both storeys."""
    model = context.solved.gravity.model
    held = {node for floor in model.floors for node in floor}
    passing = [k for k, each in enumerate(members) if model.frame.elements[each.elements[0]].end not in held]
    lengths = clear.copy()
    for stack in plan.pieces([k, int(above[k])] for k in passing):
        lengths[stack] = clear[stack].sum()
    return lengths


def _moment_shares(members: list[Member], heights: Array, above: Indices, below: Indices) -> Array:
    """(columns, foot and head): its share of the beams' moments at either joint, by stiffness."""
    stiffness = (
        np.array([np.sqrt(m.section.properties.i33 * m.section.properties.i22) for m in members]) / heights
    )
    return np.column_stack(
        [stiffness / (stiffness + np.where(other < 0, 0.0, stiffness[other])) for other in (below, above)]
    )


# By storey, crossing and axis: the beam on the low side and the one on the high side.
_Meeting = dict[tuple[int, Crossing, int], list[dict[str, float] | None]]


def _joints(context: Context, beams: list[MemberGroup]) -> _Meeting:
    members = {(m.storey, *m.edge): m for m in context.members("beam")}
    meeting: _Meeting = {}
    for group in beams:
        check: BeamCheck | None = group.figure
        for k, piece in enumerate(group.members):
            member = members[piece.storey, piece.start, piece.end]
            if context.is_hinged(member):
                continue
            end = {
                "width": member.section.width * MM_PER_M,
                "height": member.section.depth * MM_PER_M,
                "in_frame": context.in_frame(member),
            }
            end |= _beam_end(check, k, len(group.members)) if check else {}
            for side, at in ((1, piece.start), (0, piece.end)):
                meeting.setdefault((piece.storey, at, plan.along(member.edge)), [None, None])[side] = end
    return meeting


def _beam_end(check: BeamCheck, row: int, count: int) -> dict[str, float]:
    values = {
        "nominal_top": check.hogging_with_slab,
        "nominal_bottom": check.strengths["support", "bottom"].nominal,
        **{f"probable_{face}": moment for face, moment in check.probable.items()},
        "fy": check.highest_fy,
    }
    own = {name: float(np.broadcast_to(each.value, count)[row]) for name, each in values.items()}
    steel = {f"steel_{face}": check.steel_in_joint(face) for face in check.probable}
    return own | steel | {"bar": max(check.diameters)}


def _joint(meeting: _Meeting, storey: int, at: Crossing) -> dict[str, Any]:
    row: dict[str, list[float]] = {name: [] for name in Joints.__dataclass_fields__}
    for axis in (0, 1):
        sides = meeting.get((storey, at, axis), [None, None])
        present = [end for end in sides if end]
        # Sway hogs the beam on one side and sags the other. A cantilever takes no part in it.
        swaying = [end if end and end["in_frame"] else None for end in sides]
        for name in ("nominal", "probable", "steel"):
            senses = [
                sum(
                    end.get(f"{name}_{face}", np.nan) for end, face in zip(swaying, faces, strict=True) if end
                )
                for faces in (("top", "bottom"), ("bottom", "top"))
            ]
            row[name].append(np.max(senses))
        for name in ("fy", "bar", "height"):
            row[name].append(max((end.get(name, 0.0) for end in present), default=0.0))
        row["width"].append(min((end["width"] for end in present), default=0.0))
        row["beams"].append(len(present))
        row["spans"].append(sum(end is not None for end in swaying))
    return row
