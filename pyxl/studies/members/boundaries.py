"""The ends of a pier: its boundary elements, and the columns that serve as such (18.10.6)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import shapely

from pyxl.calc import Quantity, derive
from pyxl.codes.sni2847 import walls
from pyxl.codes.sni2847.basis import clear_spacing, kn, mm, mm2, mpa, section, table
from pyxl.project.reinforcement import Boundary, ColumnBars, Spaced
from pyxl.studies.members.confinement import Ties
from pyxl.studies.members.core_section import web_outline
from pyxl.studies.members.criteria import Criterion, all_pass
from pyxl.studies.members.design_model import in_plane
from pyxl.studies.members.wall_checks import CoreCheck, steel_ratio

# The place of every check that is made on a column in a pier.
CAST_IN = "cast_in"


def column_length(check: CoreCheck, index: int, end: int) -> float:
    """How much of the pier, from that end, lies in a column."""
    pier = check.piers[index]
    if (column := check.shape.end_column(pier, end)) is None:
        return 0.0
    low, high = check.shape.reach(pier, column)
    return high - low


def overhang(check: CoreCheck, index: int, end: int) -> float:
    """How far a column reaches beyond the web's end, from which a boundary element is measured."""
    low, high = check.shape.extent(check.piers[index])
    return high - check.piers[index].web_length if end else -low


def confined_length(check: CoreCheck, index: int, end: int) -> Quantity | None:
    """What a special boundary element must cover, where that end needs one."""
    if check.trigger(index, end).passes:
        return None
    return walls.boundary_length(check.neutral_axis(index, end), check.whole_length(index))


def provided_length(check: CoreCheck, index: int, end: int, boundary: Boundary | None) -> Quantity:
    in_web = overhang(check, index, end) + boundary.length if boundary else 0.0
    return mm("l_be", max(column_length(check, index, end), in_web), 0)


def spans_pier(check: CoreCheck, index: int, boundary: Boundary | None) -> bool:
    """Two elements that meet confine the whole pier."""
    return bool(boundary and 2 * boundary.length >= check.piers[index].web_length - 1e-6)


def has_confined_flange(check: CoreCheck, index: int) -> bool:
    """Whether an end that needs a special element meets a flange, which would need one too (18.10.6.4 d)."""
    pier = check.piers[index]
    return any(
        not check.trigger(index, end).passes
        and not in_plane(pier.along, [other.along])
        and web_outline(other).dwithin(shapely.Point(at), pier.thickness)
        and not _is_confined_whole(check, k)
        for end, at in enumerate(pier.segment)
        for k, other in enumerate(check.piers)
    )


def _is_confined_whole(check: CoreCheck, index: int) -> bool:
    boundary = check.bars[index].boundary
    if boundary is None or not spans_pier(check, index, boundary):
        return False
    return all_pass(_web_element(check, index, boundary, special=True))


def boundary_criteria(check: CoreCheck, index: int, boundary: Boundary | None) -> Iterator[Criterion]:
    """Of both ends, but for their columns' own ties. `boundary` may differ from the pier's, for design."""
    pier, in_web, deep = check.piers[index], False, False
    for end in (0, 1):
        trigger = check.trigger(index, end)
        needed = confined_length(check, index, end)
        column = column_length(check, index, end)
        if needed is None or not (boundary or column):
            yield trigger
            if pier.special and not (boundary or column):
                vertical = check.bars[index].vertical
                limit = walls.most_untied_ratio(mpa("f_y", check.detailing.fy(vertical.size)))
                yield Criterion("end_ties", steel_ratio("ρ_l", vertical, pier), limit, "boundary")
            continue
        yield Criterion(
            "boundary_length",
            needed,
            provided_length(check, index, end, boundary),
            "boundary",
            applies=not spans_pier(check, index, boundary),
            steps=(trigger.demand, trigger.capacity),
        )
        in_web |= needed.value > column
        deep |= (
            check.by_displacement(index)
            and check.neutral_axis(index, end).value >= 3 * check.whole_length(index).value / 8
        )
    if in_web:
        least = walls.boundary_width(mm("h_u", pier.clear_height, 0), deep)
        yield Criterion("least_width", least, mm("t_w", pier.thickness, 0), "boundary")
    if boundary:
        yield from _web_element(check, index, boundary, special=in_web)


def _web_element(check: CoreCheck, index: int, boundary: Boundary, special: bool) -> Iterator[Criterion]:
    pier = check.piers[index]
    detailing = check.detailing
    thickness = mm("t_w", check.piers[index].thickness, 0)
    bar, spacing = mm("d_b", boundary.bars.size.diameter, 0), mm("s", boundary.hoops.spacing, 0)
    cover, hoop, pairs = detailing.wall_cover, boundary.hoops.size, boundary.pairs
    pitch = (boundary.length - 2 * (cover + hoop.diameter) - bar.value) / (pairs - 1)
    gap = clear_spacing(bar.value, detailing.aggregate, in_column=True)
    yield Criterion("bar_gap", gap, mm("s_c", pitch - bar.value), "boundary")
    legs = min(boundary.hoops.count, pairs)
    across_end = (pier.thickness - 2 * (cover + hoop.diameter) - bar.value) / (boundary.legs_along - 1)
    hx = mm("h_x", max(math.ceil((pairs - 1) / (legs - 1)) * pitch, across_end))
    if not special:
        steel = boundary.bars.area / (boundary.length * pier.thickness)
        dense = pier.special and walls.needs_ties(steel, detailing.fy(boundary.bars.size))
        limit = walls.plain_boundary_spacing(bar, check.in_hinge(index))
        yield Criterion("hoop_spacing", spacing, limit, "boundary", applies=dense)
        most = mm("h_x,max", 350, 0)
        yield Criterion("leg_distance", hx, most, "boundary", applies=dense, source=section("18.10.6.5"))
        return
    side = mm("b", min(pier.thickness, boundary.length), 0)
    yield Criterion("leg_distance", hx, walls.boundary_leg_distance(thickness), "boundary")
    yield Criterion("hinge_spacing", spacing, walls.boundary_spacing(side, bar, hx), "boundary")
    # The element's inner end has no cover of its own.
    core = mm("b_c1", boundary.length - cover, 0), mm("b_c2", pier.thickness - 2 * cover, 0)
    gross, inner = mm2("A_g", boundary.length * pier.thickness), mm2("A_ch", core[0].value * core[1].value)
    ratio = walls.boundary_confinement(
        gross, inner, mpa("f'_c", pier.fc), mpa("f_yt", min(detailing.fy(hoop), 700))
    )
    for place, count, across in zip(
        ("boundary_across", "boundary_along"), (legs, boundary.legs_along), core, strict=True
    ):
        yield Criterion(
            "confinement",
            ratio,
            derive("ρ_s", mm2("A_sh", count * hoop.area) / (spacing * across), "", 5),
            place,
        )


def end_column_criteria(
    check: CoreCheck, index: int, end: int, bars: ColumnBars | None = None
) -> tuple[Criterion, ...]:
    """A boundary element runs the whole storey, so its column's ties count at mid-height too.

    `bars` may differ from the column's own in their ties, for design.
    """
    pier, number = check.piers[index], check.shape.end_column(check.piers[index], end)
    if number is None or not pier.special or (column := check.columns[number]) is None:
        return ()
    bars, boundary = bars or column.bars, check.bars[index].boundary
    if check.trigger(index, end).passes:
        dense = walls.needs_ties(bars.bars.area / column.gross.value, check.detailing.fy(bars.bars.size))
        spacing = mm("s", max(each.spacing for each in bars.ties.values()), 0)
        return (
            Criterion(
                "hoop_spacing",
                spacing,
                walls.plain_boundary_spacing(column.bar, check.in_hinge(index)),
                CAST_IN,
                applies=dense,
            ),
        )
    return as_boundary(replace(column.hoops, bars=bars), boundary.hoops if boundary else None)


@lru_cache(maxsize=1024)
def as_boundary(cage: Ties, through: Spaced | None) -> tuple[Criterion, ...]:
    """The hoops of the web's own element run `through` the column to its far face, and add two legs each
    way."""
    side, found = mm("b", min(cage.shape.width, cage.shape.depth), 0), []
    for ties in dict.fromkeys(cage.bars.ties.values()):
        hx, held = cage.held_bars(ties, cage.bars.legs_across)
        found.append(
            Criterion("hinge_spacing", mm("s", ties.spacing, 0), walls.boundary_spacing(side, cage.bar, hx))
        )
        found += [Criterion("leg_distance", hx, walls.boundary_leg_distance(side))] if held else []
        # With no axial force, the column's own rule is that of Table 18.10.6.4(f).
        for each in cage.confinement(ties, cage.bars.legs_across, kn("P_u", 0.0), through):
            found.append(replace(each, source=table("18.10.6.4(f)")))
    return tuple(replace(each, place=CAST_IN) for each in found)
