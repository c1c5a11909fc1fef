"""What each column must carry.

Pairs are for bending about axis 3, with the shear along the section's depth, and then about axis 2.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.calc.units import MM_PER_M, Flags
from pyxl.codes.sni2847 import columns
from pyxl.project import geometry
from pyxl.structure.elements import M2, M3, V2, V3, P
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.column_torsion import counted_torsion
from pyxl.studies.members.criteria import Each, MemberGroup, PerMember
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.design_model import DesignColumn, DesignModel, in_plane
from pyxl.studies.members.gusset_design import MOST_OF_A_COLUMN
from pyxl.studies.members.joint_demands import Joint, JointDemands, joint_beams, joint_demands


@dataclass(frozen=True, eq=False)
class ColumnDemands(PerMember):
    """`axial` is (combinations, most and least), and `seismic_axial` the same over those with earthquake.

    Compression is positive. `steady` and `swaying` moments are (combinations, pair, foot and head): the
    second acts either way, with the shape of a lateral load. `turn` and `sway_magnifier` are (pair, X and Y).
    `delivered` (pair, foot and head) is its share of the beams' probable moments; NaN where they are not
    known.
    `foot_directions` are those of the joint under it, as `head.directions` are of its own.
    `swayed_axial` is `seismic_axial` under the earthquake along X and along Y. `induced` are the corners
    (P, Mx, My) of its forces at the design displacement. `under_wall`: it must be confined over its height.
    """

    clear_height: Each
    height: Each
    unbraced: Each
    storey_height: Each
    carried: Each
    ductility: Each
    cast_in: Each
    in_special_wall: Each
    frame_across: Each
    axial: Each
    seismic_axial: Each
    swayed_axial: Each
    induced: Each
    imported: Each
    under_wall: Each
    in_system: Each
    gravity_axial: Each
    from_braces: Each
    gussets: Each
    sustained: Each
    steady: Each
    swaying: Each
    sway_magnifier: Each
    shear: Each
    shear_by: Each
    torsion: Each
    overstrength_shear: Each
    turn: Each
    delivered: Each
    along_wall: Each
    above: Each
    foot_directions: Each
    head: JointDemands
    landing: Each
    is_new: Each

    @property
    def is_short(self) -> Flags:
        """A landing halves it, so that it may hinge at any height."""
        found: Flags = self.landing > 0
        return found

    @property
    def under_braces(self) -> Array:
        """Gravity with the compression that its braces can deliver; nil outside a braced bay."""
        return np.where(self.from_braces.any(axis=1), self.from_braces[:, 0] + self.gravity_axial[:, 0], 0.0)

    @property
    def confined_axial(self) -> Array:
        """The compression for which its core is confined: the analysed one, or the braces' if greater."""
        analysed = self.seismic_axial[:, 0]
        return np.where(self.from_braces.any(axis=1), np.maximum(analysed, self.under_braces), analysed)


def column_demands(model: DesignModel, beams: Sequence[MemberGroup]) -> ColumnDemands:
    """Of all the columns, beside these beams. A later group overrides an earlier one."""
    checks: dict[DesignMember, tuple[BeamCheck | None, int]] = {
        member: (group.check, row) for group in beams for row, member in enumerate(group.members)
    }
    heads = [joint_beams(model, column.head, checks) for column in model.columns]
    count = max(len(Joint(each).directions) for each in heads)
    joints = [
        joint_demands(Joint(head), column, count) for head, column in zip(heads, model.columns, strict=True)
    ]
    return ColumnDemands.stack([_one(model, k, checks, Joint(heads[k]), joints) for k in range(len(heads))])


def _stiffness(column: DesignColumn) -> float:
    return float(np.sqrt(column.section.properties.i33 * column.section.properties.i22)) / column.height


def joint_shares(model: DesignModel, column: DesignColumn) -> list[float]:
    """Of the beams' moments at its foot and at its head, beside the next column there."""
    others = (_stiffness(model.columns[k]) if k >= 0 else 0.0 for k in (column.below, column.above))
    return [_stiffness(column) / (_stiffness(column) + each) for each in others]


def _induced(model: DesignModel, column: DesignColumn) -> Array:
    which = model.combinations.amplified
    found = np.zeros((int(which.sum()), 2, 3))
    if column.ductility == "gravity":
        forces, bounds = column.forces, column.forces.enlarged(model.drift_factor, which)
        # An axial force that cannot be parted into gravity and earthquake is left as it is.
        axial = (bounds if forces.separable else forces.enlarged(1.0, which))[..., P]
        found[..., 0] = -np.column_stack([axial[0].min(axis=1), axial[1].max(axis=1)])
        found[..., 1:] = np.abs(bounds[..., [M3, M2]]).max(axis=(0, 2))[:, None]
    return found.reshape(-1, 3)


def _is_heavy(column: DesignColumn, load: float, model: DesignModel) -> bool:
    combinations, section = model.combinations, column.section
    with_overstrength = (column.forces.applies & combinations.overstrength).any()
    gross = section.properties.area * MM_PER_M**2
    limit = columns.load_under_wall(gross, section.material.strength, with_overstrength)
    return column.ductility == "gravity" or bool(load > limit)


def _in_special_wall(model: DesignModel, column: DesignColumn) -> bool:
    special = (each.member for core in model.cores for each in core.piers if each.special)
    return any(geometry.lies_on(at, each.ends) for each in special for at in column.member.points)


def _shears(column: DesignColumn, sizes: Array) -> Array:
    """Along its depth and its width. A round one has no axes, and takes their resultant."""
    both = sizes[..., [V2, V3]]
    if column.section.shape != "circle":
        return both
    return np.broadcast_to(np.linalg.norm(both, axis=-1, keepdims=True), both.shape)


def _one(
    model: DesignModel,
    index: int,
    checks: Mapping[DesignMember, tuple[BeamCheck | None, int]],
    head: Joint,
    joints: list[JointDemands],
) -> ColumnDemands:
    column, combinations = model.columns[index], model.combinations
    forces, ends = column.forces, [0, -1]
    least, largest, steady = (each[:, ends] for each in (forces.least, forces.largest, forces.steady))
    axial = np.column_stack([-least[..., P].min(axis=1), -largest[..., P].max(axis=1)])
    seismic, shears = combinations.seismic & forces.applies, _shears(column, forces.magnitudes).max(axis=1)
    amplified = np.abs(forces.enlarged(model.overstrength, combinations.amplified)).max(axis=0)
    dead = np.inf if forces.dead is None else -forces.dead[0, P]
    dead_factors = combinations.dead_factors
    swaying = np.maximum(largest - steady, steady - least)[..., [M3, M2]].swapaxes(1, 2)
    below, above = (model.columns[k] if k >= 0 else None for k in (column.below, column.above))
    shares = joint_shares(model, column)
    foot = Joint(joint_beams(model, column.foot, checks))
    return ColumnDemands(
        clear_height=column.clear_height,
        height=column.height,
        unbraced=column.unbraced or (column.clear_height,) * 2,
        storey_height=(column.height + (above.height if above else 0.0)) / 2,
        carried=column.carried,
        ductility=column.ductility,
        cast_in=column.cast_in,
        in_special_wall=column.cast_in and _in_special_wall(model, column),
        frame_across=column.frame_across,
        axial=axial,
        seismic_axial=(axial[seismic, 0].max(), axial[seismic, 1].min()),
        swayed_axial=[
            (axial[own, 0].max(), axial[own, 1].min())
            for leading in combinations.leading.T
            for own in [seismic & leading if (seismic & leading).any() else seismic]
        ],
        induced=_induced(model, column),
        imported=not forces.separable,
        under_wall="under_wall" in column.traits and _is_heavy(column, axial[seismic, 0].max(), model),
        in_system="in_system" in column.traits,
        gravity_axial=(
            -steady[seismic, 0, P].min(),
            dead_factors.min(where=dead_factors > 0, initial=0.9) * dead,
        ),
        from_braces=column.from_braces,
        # Those that do not fit fail for that, and must leave the column a length.
        gussets=np.minimum(column.gussets, MOST_OF_A_COLUMN * column.clear_height / 2),
        sustained=np.where(
            dead_factors > 0, np.maximum(dead_factors, 1e-9) * dead / np.maximum(axial[:, 0], 1e-9), 0.0
        ).clip(0, 1),
        steady=steady[..., [M3, M2]].swapaxes(1, 2),
        swaying=swaying * column.shape,
        sway_magnifier=(np.abs(column.turn) > 0.01) * column.sway_magnifiers,
        shear=shears.max(axis=0),
        shear_by=shears.round(6).argmax(axis=0),
        overstrength_shear=_shears(column, amplified).max(axis=(0, 1), initial=0.0),
        torsion=counted_torsion(column),
        turn=column.turn,
        delivered=[
            [
                share * joint.sway_sum(tuple(direction), "probable")
                for share, joint in zip(shares, (foot, head), strict=True)
            ]
            for direction in column.turn
        ],
        along_wall=[in_plane(tuple(direction), column.walls) for direction in column.turn],
        above=column.above,
        foot_directions=joints[column.below if below else index].directions,
        head=joints[index],
        landing=column.landing,
        is_new=model.reinforcement.mode == "design",
    )
