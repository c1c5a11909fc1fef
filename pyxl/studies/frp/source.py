"""What the design of FRP needs of an analysis, whether ours or another program's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pyxl.calc import Array
from pyxl.structure.elements import END_FACE, M3, START_FACE, V2
from pyxl.studies.members.beam_demands import in_zones, stations_of
from pyxl.studies.members.columns import study_columns
from pyxl.studies.members.context import Context, DesignChoices
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember, design_member


@dataclass(frozen=True, eq=False)
class Source:
    """`service` gives a member's forces under dead and under live load, or None where they are not known:
    a beam's as `service_forces` does, and another's as magnitudes at its foot.

    `recheck` gives the columns again, beside stronger beams.
    """

    choices: DesignChoices
    service: Callable[[DesignMember], Array | None]
    in_wall: Callable[[DesignMember], bool] = lambda _: False
    recheck: Callable[[list[MemberGroup], list[MemberGroup]], list[MemberGroup]] = lambda _, columns: columns


def service_forces(x: Array, both: Array) -> Array:
    """From (dead and live, stations, components) to (zones, dead and live, hogging, sagging and shear)."""
    kinds = [each for case in both for each in (-case[:, M3], case[:, M3], np.abs(case[:, V2]))]
    return in_zones(x, np.column_stack(kinds))[0].reshape(2, 2, 3)


def own_source(context: Context) -> Source:
    placed = {design_member(each): each for each in context.solved.gravity.model.members}

    def service(piece: DesignMember) -> Array:
        member = placed[piece]
        both = np.array([case[list(member.elements), START_FACE : END_FACE + 1] for case in context.service])
        if piece.kind == "beam":
            return service_forces(stations_of(context, member), both.reshape(2, -1, 6))
        return np.abs(both[:, 0, 0])

    return Source(
        context,
        service,
        lambda piece: context.is_in_wall(piece.storey, piece.start),
        lambda beams, columns: study_columns(context, beams, columns),
    )
