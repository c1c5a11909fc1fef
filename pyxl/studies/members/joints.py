"""The joints of special frames. A joint is checked with the column under it."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import Array, derive
from pyxl.codes.sni2847 import development, frames
from pyxl.codes.sni2847.basis import kn, knm, mm, mm2, mpa, section
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.criteria import CAPACITY_DESIGN, Criterion

JOINT_CHECKS = ("strong_column", "joint_shear", "joint_depth")
# A beam confines a face if it covers this much of it.
_CONFINING = 0.75
# The cosine of 15°, within which the 30 % of the other direction covers a skewed line.
_ON_AXIS = 0.966


def _places(check: ColumnCheck) -> Iterator[tuple[int, str]]:
    checked = check.demands.head.checked
    return (
        (k, "xy"[k] if k < 2 else "skew") for k in range(checked.shape[1]) if k < 2 or checked[:, k].any()
    )


def _sways(check: ColumnCheck, directions: Array) -> Iterator[tuple[Array, Array]]:
    """For each of `directions`, its angle on the sections, and their most and least axial force."""
    shares = np.abs(np.einsum("cwk,cdk->wdc", check.demands.turn, directions))
    for angle, own in zip(
        np.arctan2(shares[1], shares[0]).round(9), np.abs(directions).swapaxes(0, 1), strict=True
    ):
        # The axial force is that of the earthquake along the sway; a skewed line feels both (18.7.3.2).
        along = check.demands.swayed_axial[np.arange(len(own)), own.argmax(axis=1)]
        yield angle, np.where(own.max(axis=1, keepdims=True) > _ON_AXIS, along, check.demands.seismic_axial)


def axial_behind(check: ColumnCheck, index: int, direction: Array, moment: float) -> float | None:
    """The end of a column's range of axial force at which it has that strength against the sway."""
    ((angle, axial),) = _sways(check, np.tile(direction, (len(check.demands.turn), 1, 1)))
    ends = (axial[:, [k, k]] for k in (1, 0))
    return next(
        (float(e[index, 0]) for e in ends if np.isclose(check.least_moment(angle, e)[index], moment, 1e-3)),
        None,
    )


def sway_strengths(check: ColumnCheck, directions: Array) -> Array:
    """The least nominal moments against sway along `directions` (columns, any number, X and Y)."""
    found, strengths = dict[bytes, Array](), []
    for angle, axial in _sways(check, directions):
        if (key := angle.tobytes() + axial.tobytes()) not in found:
            found[key] = check.least_moment(angle, axial)
        strengths.append(found[key])
    return np.column_stack(strengths)


def joint_strengths(check: ColumnCheck) -> Array:
    """(columns, head and foot, the directions of the joint there)."""
    both = np.concatenate([check.demands.head.directions, check.demands.foot_directions], axis=1)
    return sway_strengths(check, both).reshape(len(both), 2, -1)


def strong_columns(check: ColumnCheck, own: Array, above: Array) -> Iterator[Criterion]:
    """`above` is zero where no column goes on, and NaN where its bars are not known."""
    head = check.demands.head
    for k, place in _places(check) if check.in_frame else ():
        known = ~np.isnan(head.nominal[:, k] + above[:, k])
        beams, upper = np.nan_to_num(head.nominal[:, k]), np.nan_to_num(above[:, k])
        columns = derive(
            "ΣM_nc", knm("M_nc,1", own[:, k]) + knm("M_nc,2", upper), "kN·m", 2, section("18.7.3.2")
        )
        demand, by = frames.strong_column_demand(knm("ΣM_nb", beams)), np.full(len(own), CAPACITY_DESIGN)
        # A pier's column may be left out of a frame that walls brace (18.7.3.3); it keeps its confinement.
        applies = head.checked[:, k] & ~(head.walled[:, k] & check.cast_in)
        yield Criterion("strong_column", demand, columns, place, by, applies, known)


def joint_criteria(check: ColumnCheck) -> Iterator[Criterion]:
    """These follow from the column's size and the beams' bars, whatever the column's own."""
    demands, head, shape = check.demands, check.demands.head, check.shape
    depth, width = (np.sqrt(check.section.area),) * 2 if shape.circular else (shape.depth, shape.width)
    for k, place in _places(check):
        # A column that is turned off the line of its beams counts by its nearer axis.
        along, across = np.where(head.depthwise[:, k], [[depth], [width]], [[width], [depth]])
        faces = np.column_stack([across, across, along, along])
        confined = (head.beam_widths[:, k] >= _CONFINING * faces - 1e-6).reshape(-1, 2, 2).sum(axis=2)
        applies, known, fy = head.checked[:, k], ~np.isnan(head.steel[:, k]), mpa("f_y", head.fy[:, k])
        steel, sides = (np.nan_to_num(each[:, k]) for each in (head.steel, head.side_steel))
        pull = frames.bar_pull(mm2("A_s", steel), fy, mm2("A_sk", sides) if sides.any() else None)
        if (passed := np.nan_to_num(head.through_gusset[:, k])).any():
            pull = derive("T_j", pull + kn("H_g", passed), "kN", 2, pull.clause)
        # With no column above, there is no column shear to relieve the joint.
        relieving = np.nan_to_num(head.probable[:, k]) * (demands.above >= 0)
        column = frames.joint_column_shear(knm("ΣM_pr", relieving), mm("l_c", demands.storey_height, 0))
        side = mm("h_c", along, 0)
        area = frames.joint_area(side, mm("b_col", across, 0), mm("b_w", head.width[:, k], 0))
        strength = frames.joint_strength(frames.joint_factor(*confined.T), check.fc, area)
        by = np.full(len(along), CAPACITY_DESIGN)
        yield Criterion("joint_shear", frames.joint_shear(pull, column), strength, place, by, applies, known)
        bar, cover = mm("d_b", head.bar[:, k], 0), mm("c_c", check.detailing.column_cover, 0)
        hook = development.joint_hook_length(bar, check.fc, fy)
        least = frames.least_joint_depth(bar, mm("h", head.height[:, k], 0), hook, cover, head.through[:, k])
        yield Criterion("joint_depth", least, side, place, applies=applies, known=known)
