"""Whether a special wall yields in bending before it reaches its shear strength."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from pyxl.codes.sni2847 import walls
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.wall_design import PierCheck


@dataclass(frozen=True)
class Yielding:
    """Of one pier: its greatest `moment` and `shear` under the earthquake, and its nominal strengths."""

    group: MemberGroup
    moment: float
    moment_strength: float
    shear: float
    shear_strength: float

    @property
    def ratio(self) -> float:
        return max(self.moment_strength / self.moment, 1.0)

    @property
    def at_yield(self) -> float:
        """The shear that goes with its flexural strength."""
        return self.ratio * self.shear

    @property
    def shears_first(self) -> bool:
        return self.shear_strength < self.at_yield


def yielding(group: MemberGroup) -> Yielding | None:
    """None for an ordinary wall, and for a wall pier, which is designed for its hinges."""
    own = group.check
    if not (isinstance(own, PierCheck) and own.pier.special) or own.core.is_wall_pier(own.index):
        return None
    web = next(each for each in group.criteria if (each.name, each.place) == ("shear", ""))
    ratio, shear = own.core.overstrength(own.index), float(web.demand.value)
    strongest, bare = own.core.strongest(own.index), own.core.nominal_shear(own.index, group.bars.horizontal)
    if strongest <= 0:
        return None
    # By its design strength, which holds any FRP or jacket.
    phi = walls.special_design_shear(bare, shear * max(ratio, 1.0)).value / bare.value
    return Yielding(group, strongest / ratio, strongest, shear, float(web.capacity.value / phi))


def wall_yieldings(groups: Sequence[MemberGroup]) -> list[Yielding]:
    """For each wall, the lowest storey that shears before any storey yields; or else the first to yield."""
    stacks = defaultdict(list)
    for each in filter(None, map(yielding, sorted(groups, key=lambda each: each.members[0].storey))):
        stacks[each.group.members[0].points, each.group.members[0].label].append(each)
    found = []
    for storeys in stacks.values():
        hinge = min(storeys, key=lambda each: round(each.ratio, 6))
        found.append(next((e for e in storeys if e.shear_strength < hinge.ratio * e.shear), hinge))
    return found
