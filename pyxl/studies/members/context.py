"""What all the member checks need to know of the analysis."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyxl.calc import Array, Indices
from pyxl.project.building import Building, Column, Crossing
from pyxl.project.project import Project
from pyxl.project.reinforcement import Detailing, Reinforcement
from pyxl.project.strengthening import Strengthening
from pyxl.structure import plan
from pyxl.structure.members import Member
from pyxl.studies.loads.design_forces import SEISMIC_CASES, DesignCombination, DesignForces, Forces
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.solved import SolvedBuilding


def ductility_of(declared: str | None, category: str) -> str:
    """A part that the system does not count on must still ride out its drift in KDS D to F (18.14)."""
    return declared or ("special" if category in "DEF" else "ordinary")


@dataclass(frozen=True, eq=False)
class DesignChoices:
    """What the user has asked of the members, whichever analysis gives their forces."""

    project: Project

    @property
    def building(self) -> Building:
        return self.project.building

    @property
    def reinforcement(self) -> Reinforcement:
        return self.project.reinforcement

    @property
    def detailing(self) -> Detailing:
        return self.reinforcement.detailing

    @property
    def strengthening(self) -> Strengthening:
        return self.project.strengthening

    def designs(self, member: DesignMember) -> bool:
        """Whether its bars are to be chosen, where none are typed."""
        added = self.reinforcement.added
        if (
            member.kind == "wall"
            and not member.label
            and any((member.storey, *e) in added for e in plan.edges(member.start, member.end))
        ):
            return True
        return self.reinforcement.mode == "design" or (
            member.kind in ("beam", "column") and member.name in added
        )


@dataclass(frozen=True, eq=False)
class Context(DesignChoices):
    """`displacements` are the floors' design displacements along X and Y, in mm."""

    solved: SolvedBuilding
    forces: DesignForces
    displacements: tuple[Array, ...]

    @cached_property
    def service(self) -> tuple[Array, Array]:
        """The forces under the dead load, and under the live loads of floors and roofs."""
        dead, live, roof = (self.forces.cases[case].centre.forces for case in ("D", "L", "Lr"))
        return dead, live + roof

    def members(self, kind: str) -> list[Member]:
        return [member for member in self.solved.gravity.model.members if member.kind == kind]

    def frame_ductility(self, axis: int) -> str:
        return ductility_of(self.solved.lateral[axis].system.frame, self.solved.site.category)

    def wall_ductility(self, axis: int) -> str:
        return ductility_of(self.solved.lateral[axis].system.wall, self.solved.site.category)

    @cached_property
    def placed_columns(self) -> dict[tuple[int, Crossing], Column]:
        return {(column.storey, column.at): column for column in self.building.columns}

    @cached_property
    def in_walls(self) -> set[tuple[int, Crossing, int]]:
        """Storey, crossing and the axis along which a wall passes it."""
        return {
            (w.storey, at, plan.along(w.edge)) for w in self.members("wall") for at in plan.crossings(*w.edge)
        }

    def is_in_wall(self, storey: int, at: Crossing) -> bool:
        return any((storey, at, axis) in self.in_walls for axis in (0, 1))

    def is_post(self, storey: int, at: Crossing) -> bool:
        return (storey, at) in self.placed_columns or self.is_in_wall(storey, at)

    def is_hinged(self, beam: Member) -> bool:
        return self.solved.gravity.model.frame.elements[beam.elements[0]].hinged[0]

    def in_frame(self, beam: Member) -> bool:
        """A beam that sways with the columns, and can hinge at both ends."""
        return not self.is_hinged(beam) and all(self.is_post(beam.storey, at) for at in beam.edge)

    @cached_property
    def combined(self) -> list[tuple[DesignCombination, Forces]]:
        return [(each, self.forces.combined(each.factors)) for each in self.forces.combinations]

    @cached_property
    def seismic_gravity(self) -> Array:
        """The gravity forces that go with the earthquake at its heaviest."""
        row = next(each for each in self.forces.combinations if each.number == 6)
        return self.forces.combined(tuple(f for f in row.factors if f[0] not in SEISMIC_CASES)).centre.forces

    def enlarged(self, factor: float) -> Array:
        """The magnitudes of the forces, with the earthquake of the standard's combinations multiplied."""

        def magnitudes() -> Iterator[Array]:
            for row in self.forces.combinations:
                if row.number in (6, 7) and row.scope == "all":
                    factors = tuple(
                        (case, f * factor if case in SEISMIC_CASES else f) for case, f in row.factors
                    )
                    forces = self.forces.combined(factors)
                    yield np.abs(forces.centre.forces) + forces.spread.forces

        return np.max(list(magnitudes()), axis=0)

    @cached_property
    def magnitudes(self) -> tuple[Array, Indices]:
        """The envelope without signs, and the combinations that give it."""
        envelope = self.forces.envelope
        upper = envelope.largest >= -envelope.least
        return np.where(upper, envelope.largest, -envelope.least), np.where(
            upper, envelope.largest_by, envelope.least_by
        )
