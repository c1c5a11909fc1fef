"""Steel X-braces, and the forces that they can put into the frame."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyxl.calc import Array, Expr, Quantity, derive
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1729 import braces
from pyxl.codes.sni2847.basis import kn, mm, mm2, mpa
from pyxl.project.geometry import direction, length
from pyxl.project.sections import Section
from pyxl.structure.elements import MIDDLE, P
from pyxl.structure.members import Member
from pyxl.studies.members.brace_steel import gross_area, slenderness, steel_of
from pyxl.studies.members.braced_bays import BRACE_SHAPES
from pyxl.studies.members.context import Context
from pyxl.studies.members.criteria import Criterion, MemberGroup
from pyxl.studies.members.design_member import design_member, gathered
from pyxl.studies.members.ductility import swaying_axes
from pyxl.studies.members.gusset_design import Corner
from pyxl.wording import say

_ORDINARY_BRACING = "B.3"


@dataclass(frozen=True, eq=False)
class BraceCheck:
    """The diagonals of one section."""

    context: Context
    members: list[Member]

    @property
    def section(self) -> Section:
        return self.members[0].section

    @property
    def buckling_lengths(self) -> Array:
        return self.context.bays.buckling_lengths(self.members)

    @property
    def expected(self) -> tuple[Quantity, Quantity]:
        return self.context.bays.expected(self.members)

    @cached_property
    def ends(self) -> list[tuple[Member, Corner | None]]:
        """The foot and the head of each."""
        own = set(self.members)
        return [(end[0], corner) for end, corner in self.context.bays.corners.items() if end[0] in own]

    def all(self) -> Iterator[Criterion]:
        (fy, ry, modulus), choices = steel_of(self.section), self.context.solved.project.strengthening
        envelope, at = self.context.forces.envelope, ([each.elements[0] for each in self.members], MIDDLE, P)
        area = gross_area(self.section)
        net = mm2("A_e", choices.brace_net_area * area.value)
        strength = braces.tension_strength(fy, mpa("F_u", self.section.material.tensile_strength), area, net)
        yield Criterion(
            "tension", kn("P_u", envelope.largest[at].clip(min=0)), strength, by=envelope.largest_by[at]
        )
        ratio = slenderness(self.section, self.buckling_lengths)
        strength = braces.compression_strength(braces.critical_stress(fy, modulus, ratio), area)
        yield Criterion(
            "buckling", kn("P_u", (-envelope.least[at]).clip(min=0)), strength, by=envelope.least_by[at]
        )
        yield Criterion("brace_slenderness", ratio, braces.MOST_SLENDERNESS)
        rows = {
            self.context.solved.lateral[axis].system.row
            for each in self.members
            for axis in swaying_axes(direction(each.segment))
        }
        for plate, width in _plates(self.section):
            limit = braces.plate_limit(plate, fy, ry, modulus, rows != {_ORDINARY_BRACING})
            yield Criterion("compactness", derive("λ", width, "", 2, limit.clause), limit, plate)


def _plates(section: Section) -> Iterator[tuple[str, Expr]]:
    b, h, tw, tf = (
        mm(name, size * MM_PER_M)
        for name, size in zip(
            ("b", "h", "t_w", "t_f"), (section.width, section.depth, section.web, section.flange), strict=True
        )
    )
    if section.shape == "i":
        yield from (("flange", b / (2 * tf)), ("web", (h - 2 * tf) / tw))
    elif section.shape == "box":
        yield "box_wall", max((b - 3 * tf) / tf, (h - 3 * tw) / tw, key=float)
    else:
        yield "pipe_wall", h.named("D") / tw.named("t")


def _checks(context: Context) -> Iterator[BraceCheck]:
    members = context.model.of_kind("brace")
    for rows, _ in gathered(list(map(design_member, members)), ()):
        yield BraceCheck(context, [members[k] for k in rows])


def study_braces(context: Context) -> Iterator[MemberGroup]:
    for check in _checks(context):
        members = tuple(map(design_member, check.members))
        if check.section.material.kind == "steel" and check.section.shape in BRACE_SHAPES:
            yield MemberGroup(members, criteria=tuple(check.all()), check=check)
        else:
            yield MemberGroup(members, reason=say("members.reason.brace_shape"))


def column_loads(context: Context, columns: list[Member]) -> Array:
    """(columns, 2): the most compression and the most tension from braces that all reach their strength.

    A column in several braced lines takes them all together.
    """
    building, index = context.building, {(each.storey, each.start): k for k, each in enumerate(columns)}
    # For each direction of bracing: (columns, sense of sway, before or after buckling).
    loads: dict[int, Array] = defaultdict(lambda: np.zeros((len(columns), 2, 2)))
    for brace, (pull, push) in context.bays.forces.items():
        height, stretched = building.storeys[brace.storey].height, int(brace.start != brace.segment[0])
        down = np.empty((2, 2))
        down[stretched], down[1 - stretched] = pull, (-push, -braces.AFTER_BUCKLING * push)
        down *= height / np.hypot(height, length(brace.segment))
        for at, top, sign in ((brace.end, brace.storey, 1), (brace.start, brace.storey - 1, -1)):
            under = [index[storey, at] for storey in range(top + 1) if (storey, at) in index]
            loads[round(math.degrees(math.atan2(*direction(brace.segment))))][under] += sign * down
    every = np.reshape(list(loads.values()), (len(loads), len(columns), 4))
    return np.column_stack([(sign * every).max(axis=2).clip(min=0).sum(axis=0) for sign in (1, -1)])
