"""Whether a special wall yields in bending before it reaches its shear strength."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from pyxl.codes.sni2847 import walls
from pyxl.project import geometry
from pyxl.structure.elements import V2
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.wall_design import PierCheck
from pyxl.studies.results import Results
from pyxl.studies.variants import design_shear

# The square of the cosine within which a wall resists a direction.
_ALONG = 0.25


@dataclass(frozen=True)
class Yielding:
    """Of one pier: its greatest `shear` under the earthquake, and its nominal strength.

    The moments are those of the wall's `critical` section.
    """

    group: MemberGroup
    critical: DesignMember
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
    def reserve(self) -> float:
        return self.shear_strength / self.at_yield

    @property
    def shears_first(self) -> bool:
        return self.shear_strength < self.at_yield


def yielding(group: MemberGroup) -> Yielding | None:
    """None for an ordinary wall, and for a wall pier, which is designed for its hinges."""
    own = group.check
    if not (isinstance(own, PierCheck) and own.core.is_cantilever(own.index)):
        return None
    web = next(each for each in group.criteria if (each.name, each.place) == ("shear", ""))
    hinge, bare = own.core.critical(own.index), own.core.nominal_shear(own.index, group.bars.horizontal)
    if (strongest := hinge.strongest(own.index)) <= 0:
        return None
    # By its design strength, which holds any FRP or jacket.
    phi = walls.special_design_shear(bare, own.core.shear_at_yield(own.index)).value / bare.value
    return Yielding(
        group,
        hinge.piers[own.index].member,
        strongest / hinge.overstrength(own.index),
        strongest,
        float(web.demand.value),
        float(web.capacity.value / phi),
    )


def wall_yieldings(groups: Sequence[MemberGroup]) -> list[Yielding]:
    """For each wall, the storey that shears longest before the wall yields; or else the first to yield."""
    stacks = defaultdict(list)
    for each in filter(None, map(yielding, sorted(groups, key=lambda each: each.members[0].storey))):
        stacks[each.group.members[0].points, each.group.members[0].label].append(each)
    return [
        min(storeys, key=lambda each: (round(min(each.reserve, 1.0), 6), round(each.ratio, 6)))
        for storeys in stacks.values()
    ]


def resisting(found: Sequence[Yielding], axis: int) -> list[Yielding]:
    return [each for each in found if _share(each.group, axis) > _ALONG]


def _share(group: MemberGroup, axis: int) -> float:
    return geometry.direction(group.members[0].ends)[axis] ** 2


@dataclass(frozen=True)
class Overload:
    """In kN: the unreduced base shear along a direction, and the walls' summed nominal shear at the base."""

    direction: str
    elastic: float
    strength: float


def overload(results: Results) -> Overload | None:
    """The direction, if any, in which the design earthquake asks brittle walls for more than they have."""
    groups = results.members.of_kind("wall") if results.members else []
    brittle = [each.group for each in wall_yieldings(groups) if each.shears_first]
    lowest = [each for each in groups if each.members[0].storey == results.project.building.seismic_base]
    if not (brittle and lowest and all(each.check for each in lowest)):
        return None

    strengths = [own.shear_strength if (own := yielding(e)) else e.check.nominal_shear() for e in lowest]
    shears = [float(each.check.pier.forces.magnitudes[..., V2].max()) for each in lowest]
    found = []
    for direction in results.directions:
        strength, shear = (
            sum(value * _share(each, direction.axis) for each, value in zip(lowest, values, strict=True))
            for values in (strengths, shears)
        )
        reduced = direction.spectrum.scaling.dynamic_shear.value
        elastic = float(reduced * direction.lateral.factors.r.value / results.site.ie.value)
        # The frames take the rest.
        on_walls = min(shear / float(direction.redundancy.rho.value * design_shear(direction)), 1.0)
        if (
            any(_share(each, direction.axis) > _ALONG for each in brittle)
            and on_walls * elastic > strength > 0
        ):
            found.append(Overload(direction.name, elastic, strength))
    return max(found, key=lambda each: round(each.elastic / each.strength, 6), default=None)
