"""The hooks of a beam's bars where it ends: in a column, or across a wall or a girder."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from pyxl.calc import Quantity
from pyxl.calc.units import Flags
from pyxl.codes.sni2847 import development
from pyxl.codes.sni2847.basis import mm, mpa
from pyxl.project.reinforcement import Detailing, Size
from pyxl.studies.members.beam_demands import FACES, BeamDemands
from pyxl.studies.members.design_member import ConcreteShape
from pyxl.studies.members.design_model import NO_COLUMN

if TYPE_CHECKING:
    from pyxl.studies.members.beam_checks import BeamCheck


@dataclass(frozen=True, eq=False)
class Hook:
    """At one end of those beams to which it `applies`. `seat` is "joint" (of a special frame), "column", or
    "across" a wall or a girder."""

    seat: str
    length: Quantity
    room: Quantity
    applies: Flags

    @property
    def fits(self) -> Flags:
        found: Flags = ~self.applies | (self.length.value <= self.room.value)
        return found


def cover_behind(detailing: Detailing, hoop: float, in_column: bool) -> float:
    """A hook stops inside its support's hoops."""
    cover = detailing.column_cover if in_column else detailing.beam_cover
    return max(cover + hoop, development.COVER_BEHIND_HOOK)


def hooks_at(
    end: int, shape: ConcreteShape, demands: BeamDemands, detailing: Detailing, bar: Size, hoop: Size
) -> Iterator[Hook]:
    """Where a beam ends, its bars get no credit for being more than the moment needs (25.4.10.2)."""
    basis = mm("d_b", bar.diameter, 0), mpa("f'_c", shape.fc), mpa("f_y", detailing.fy(bar))
    column, across, special = (
        demands.columns[:, end, 0],
        demands.end_seats[:, end],
        demands.ductility == "special",
    )
    in_column = (column < NO_COLUMN) & demands.ends_there[:, end]
    for seat, width, applies in (
        ("joint", column, in_column & special),
        ("column", column, in_column & ~special),
        ("across", across, across > 0),
    ):
        if (applies := applies & demands.own_ends[:, end]).any():
            length = development.joint_hook_length if seat == "joint" else development.confined_hook_length
            room = (width - cover_behind(detailing, hoop.diameter, seat != "across")).clip(min=0)
            yield Hook(seat, length(*basis), mm("l_a", room, 0), applies)


def hooks_of(beam: "BeamCheck", end: int) -> Iterator[Hook]:
    zone = beam.end_zones[end]
    bar = max(
        (each.bars.size for face in FACES for each in beam.layers[zone][face]), key=lambda e: e.diameter
    )
    return hooks_at(end, beam.shape, beam.demands, beam.detailing, bar, beam.zones[zone].hoops.size)
