"""A worked member: its sketch, what is given, its checks step by step, and the conclusion."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pyxl.calc import Status
from pyxl.calc.layout import inputs_of
from pyxl.report.blocks import Block, Heading
from pyxl.report.figures import Chart
from pyxl.report.members import pictures, steel
from pyxl.report.members.account import Account, Origins, Step, terms, valued
from pyxl.report.members.added_forces import column_moments, flight_steps
from pyxl.report.members.givens import flange_of, givens
from pyxl.report.members.governing_joint import joint_blocks, weaker_joint
from pyxl.report.members.joints import joint_table
from pyxl.report.members.origins import origins_of, torsion_limits
from pyxl.report.members.repeats import section_table, steel_table
from pyxl.report.members.rows import CheckRow, rows_of
from pyxl.report.members.sketches import sketch
from pyxl.report.members.stairs import stair_moments, stair_steps
from pyxl.report.members.wall_steps import vertical_steel
from pyxl.report.members.worked import (
    conclusion,
    every_step,
    how,
    is_brief,
    steps_of,
    summary,
    worked_check,
    worst_of,
)
from pyxl.report.parts import text
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.criteria import MemberGroup, safety_factor
from pyxl.studies.members.design_member import type_name
from pyxl.studies.members.findings import Findings
from pyxl.wording import Message, Ref, say

# What a brief account works, besides the check that governs and the worst fault of detailing.
_MAIN_CHECKS = {
    "beam": ("flexure", "shear", "torsion_hoops"),
    "column": ("interaction", "shear", "hinge_spacing", "confinement", "strong_column", "joint_shear"),
    "wall": ("interaction", "shear", "boundary_needed", "boundary_length"),
    "slab": ("flexure",),
    "stair": ("flexure",),
    "brace": ("tension", "buckling"),
}


def _precedence(row: CheckRow) -> tuple[bool, bool, float]:
    """Shear is worked at a member's ends, where the hinges are."""
    return row.status is Status.NOT_CHECKED, row.criterion.place.startswith("mid"), round(row.factor, 9)


def _nears_cap(row: CheckRow) -> bool:
    own = row.terms
    return "ϕP_n,max" in own and own["P_u"].value > own["ϕP_n,max"].value / 2


@dataclass(frozen=True, eq=False)
class Example:
    """`role` says why it was picked. One that `repeats` an earlier calculation gives that in tables.

    A brief one refers to the formulas that `earlier` examples have displayed, as `Account` has them.
    """

    findings: Findings
    group: MemberGroup
    index: int
    key: str
    role: str
    repeats: bool
    earlier: dict[str, str]

    @cached_property
    def _rows(self) -> list[CheckRow]:
        return rows_of(self.group, self.index)

    @cached_property
    def _name(self) -> Message:
        return self.group.members[self.index].text(self.findings.project.building)

    @cached_property
    def _account(self) -> Account:
        return Account(self.key, self.group.kind, self.earlier if is_brief(self.findings) else None)

    def blocks(self) -> Iterator[Block]:
        group, building, key = self.group, self.findings.project.building, self.key
        member = group.members[self.index]
        kind, named = say(f"members.heading.{member.kind}"), type_name(member, group.mark)
        yield Heading(
            say(
                "members.title.worked", kind=kind, at=member.position(building), storey=member.level(building)
            )
        )
        is_typed = member.kind in ("beam", "column", "brace")
        subject = say("members.of_type", member=self._name, name=named) if is_typed else self._name
        opening = say(
            f"members.picked.{self.role}", member=subject, kind=say(f"members.plural.{member.kind}")
        )
        worst = worst_of(self._rows) if self.role == "weakest" else None
        by = say("members.picked.by", name=worst.name) if worst else None
        if self.role == "heaviest" and group.kind == "column" and (worst := worst_of(self._rows)):
            by = say("members.picked.governed", name=worst.name)
        if group.check:
            yield text(opening, by, say(f"members.{self._drawn}", figure=Ref(f"{key}_section")))
            yield sketch(building, group, self.index, f"{key}_section")
            yield text(say("working.given.lead"))
            yield givens(self.findings, self._rows, self._account)
        else:
            yield text(opening, say("members.no_design"))
        worked = self._chosen()
        for row in worked:
            yield from self._check(row, is_first=row is worked[0])
        yield from stair_steps([each for each in self._rows if each not in worked], key)
        yield from summary(self.findings, self._rows, key, self._name)
        yield text(conclusion(self._rows, self._name, group.statuses[self.index]))
        if self._weaker_joint:
            yield from joint_blocks(self.findings, self._weaker_joint, self._account, key)
        yield from every_step(self._rows, key)

    @cached_property
    def _weaker_joint(self) -> CheckRow | None:
        is_first_column = self.group.kind == "column" and self.role != "named"
        return weaker_joint(self.findings, self._rows) if is_first_column else None

    @property
    def _drawn(self) -> str:
        if self.group.kind != "wall":
            return "sketch"
        own = self.group.check
        return "core" if len(own.core.piers) > 1 else "pier" if own.pier.columns else "sketch"

    @cached_property
    def _needs(self) -> list[steel.Need]:
        derive = steel.beam_needs if self.group.kind == "beam" else steel.strip_needs
        return (
            list(derive(self.findings, self.group, self.index))
            if self.group.chosen and self._has_layers
            else []
        )

    def _chosen(self) -> list[CheckRow]:
        own = [each for each in self._rows if each.criterion.place != CAST_IN]
        by_torsion = self.group.chosen and self.group.kind == "beam"
        main = [
            min(alike, key=_precedence)
            for name in (*_MAIN_CHECKS[self.group.kind], *["torsion_bars", "torsion_minimum"] * by_torsion)
            if (alike := [each for each in own if each.criterion.name == name])
        ]
        if not is_brief(self.findings):
            return list(dict.fromkeys([*main, *self._rows]))
        # Why a check could not be made is said with the results of all the members.
        main = [each for each in main if each is main[0] or each.status is not Status.NOT_CHECKED]
        main = [each for each in main if not (self._weaker_joint and each.criterion.name == "joint_shear")]
        faults = (each for each in self._rows if each.criterion.nature != "strength")
        return list(dict.fromkeys([*main, *filter(None, (worst_of(self._rows), worst_of(faults)))]))

    @cached_property
    def _first_in_torsion(self) -> CheckRow | None:
        known = (each for each in self._chosen() if each.status is not Status.NOT_CHECKED)
        return next((each for each in known if each.criterion.name.startswith("torsion")), None)

    @property
    def _has_layers(self) -> bool:
        """Bars for bending at several places."""
        return bool(self.group.check) and any(each.name == "flexure" for each in self.group.criteria)

    def _check(self, row: CheckRow, is_first: bool) -> Iterator[Block]:
        name, group = row.criterion.name, self.group
        if is_first and name == "flexure" and self._has_layers:
            yield from self._bending(row)
            return
        is_own = bool(group.check) and row.criterion.place != CAST_IN and row.status is not Status.NOT_CHECKED
        steps = self._flexure_steps(row) if name == "flexure" and is_own else steps_of(row)
        if name == "interaction" and is_brief(self.findings) and not _nears_cap(row):
            steps = [each for each in steps if getattr(each, "symbol", "") != "ϕP_n,max"]
        if is_own and name == "interaction" and group.kind == "column":
            steps = [*steps[:-2], *column_moments(self.findings, row), *self._sway(), *steps[-2:]]
        if is_own and group.chosen and name == "interaction" and group.kind == "column":
            self._account.begin("steel", say("working.steel.column_lead"))
            needed = steel.column_steps(self.findings, group, self.index)
            yield from self._account.work(needed, origins_of(self.findings, row, self.key))
            yield self._account.paragraph()
        if is_own and group.chosen and name == "interaction" and group.kind == "wall":
            yield text(*vertical_steel(group))
        if is_own and group.chosen and name == "shear" and group.kind == "wall":
            steps = [*steel.web_steps(self.findings, row), *steps]
        elif is_own and group.chosen and name == "shear" and row.terms.keys() >= {"V_c", "A_v"}:
            steps = [*steel.hoop_steps(self.findings, row), *steps]
        elif is_own and group.kind == "beam" and name.startswith("torsion"):
            flights = flight_steps(self.findings, row) if row == self._first_in_torsion else []
            steps = [*torsion_limits(group.check, row.criterion.place), *flights, row.terms["T_u"], *steps]
        yield from worked_check(self.findings, row, self._account, self.key, steps, self._opening(row))
        if is_first and name == "interaction" and group.check:
            yield from self._diagram()
            yield from self._joints() if group.kind == "column" else ()

    def _sway(self) -> Iterator[Message]:
        """Why its moments may exceed those of the analysis."""
        total = next((each.demand.value for each in self._rows if each.criterion.name == "second_order"), 1)
        if total >= 1.0005:
            yield say("working.magnified", factor=total)

    def _joints(self) -> Iterator[Block]:
        if not any(each.criterion.name == "joint_shear" for each in self._rows):
            return
        if beams := joint_table(self.findings, self._rows[0].member, f"{self.key}_joints", self._name):
            yield from (text(say("working.joints.lead", table=Ref(beams.key))), beams)

    def _most_loaded(self) -> Message | None:
        """A column that its joint governs may be far from the worst in axial force and bending."""
        rows = [
            CheckRow(group, number, int(group.factors[number].round(6).argmin()))
            for group in self.findings.members.of_kind("column")
            for number, each in enumerate(group.criteria)
            if each.name == "interaction"
        ]
        own = next(each for each in self._rows if each.criterion.name == "interaction")
        worst = min(rows, key=lambda each: round(each.factor, 6))
        if (
            self.role == "named"
            or worst.factor > own.factor - 0.005
            or not worst.terms.keys() >= {"P_u", "ϕP_n"}
        ):
            return None
        return say(
            "working.most_loaded",
            member=worst.member.text(self.findings.project.building),
            name=type_name(worst.member, worst.group.mark),
            demands=[valued(worst.terms["P_u"]), valued(worst.demand)],
            capacities=[valued(worst.terms["ϕP_n"]), valued(worst.capacity)],
            factor=safety_factor(worst.factor),
        )

    def _opening(self, row: CheckRow) -> list[Message | None]:
        source = row.combination(self.findings)
        by = say("working.combination", name=source) if isinstance(source, str) else None
        why = say("working.cast_in") if row.criterion.place == CAST_IN else how(row.criterion.name)
        return [say("members.lead", title=row.title), self._account.once(why), by]

    def _flexure_steps(self, row: CheckRow) -> list[Step]:
        """The block before the moment, and the strain before the factor that it sets."""
        nominal = list(inputs_of(row.capacity.formula))[-1]
        strains = (
            each for each in self.group.criteria if (each.name, each.place) == ("strain", row.criterion.place)
        )
        shown = [
            each
            for each in row.quantities[:-2]
            if each.symbol != "b_f" or each.value > self.group.check.b.value
        ]
        balance = [say("working.origin.balanced")] if self.group.kind == "beam" else []
        return [row.demand, *shown, *balance, nominal, next(strains).capacity.at(self.index), row.capacity]

    def _bending(self, row: CheckRow) -> Iterator[Block]:
        findings, group, account, key = self.findings, self.group, self._account, self.key
        origins, lead = origins_of(findings, row, key), say("members.lead", title=row.title)
        needs = self._needs
        need = next((each for each in needs if each.place == row.criterion.place), None)
        sections = Ref(f"{key}_sections")
        if self.repeats:
            account.begin("flexure", lead)
            yield from account.work([row.demand], origins)
            if others := list(stair_moments(self._rows, row, key)):
                yield account.paragraph()
                yield from others
            account.add(say("working.as_before"))
        if needs:
            if need and not self.repeats:
                account.begin(
                    "steel",
                    say("working.steel.lead", place=row.place),
                    say(f"working.steel.{'beam' if group.kind == 'beam' else 'strip'}", bars=need.bars),
                )
                yield from account.work(need.steps, origins)
            form = "others" if need and not self.repeats else "all"
            yield account.paragraph(say(f"working.steel.{form}", table=Ref(f"{key}_steel")))
            yield steel_table(needs, f"{key}_steel", self._name)
        if not self.repeats:
            yield from worked_check(findings, row, account, key, self._flexure_steps(row), self._opening(row))
            yield from stair_moments(self._rows, row, key)
        yield from self._flange() if group.kind == "beam" else ()
        yield account.paragraph(say("working.tabled" if self.repeats else "working.same_way", table=sections))
        yield section_table(group, self.index, sections.key, self._name)

    def _flange(self) -> Iterator[Block]:
        check, account = self.group.check, self._account
        if not flange_of(check, self.index):
            return
        account.begin("flange", say("working.flange.lead"))
        if not self.group.members[self.index].points:
            account.add(say("members.assumed_flange"))
        else:
            sides = "both" if check.demands.gaps[self.index].all() else "one"
            account.add(say(f"working.flange.{sides}"))
        yield from account.work([check.flange.at(self.index)], Origins())
        sagging = [terms(check.strengths[zone, "bottom"].nominal.at(self.index)) for zone in check.zones]
        if places := [
            say(f"members.place.{zone}")
            for zone, own in zip(check.zones, sagging, strict=True)
            if own["c"].value < check.layers[zone]["top"][0].inset
        ]:
            account.add(say("working.flange.stretched", places=places))

    def _diagram(self) -> Iterator[Block]:
        check, key = self.group.check, f"{self.key}_diagram"
        interaction = check.core.interaction if self.group.kind == "wall" else check.interaction
        inside = interaction.ratios[self.index].max() <= 1
        yield text(
            say("members.diagram", figure=Ref(key)),
            self._account.once(say("working.nearest")),
            say("members.inside" if inside else "members.outside"),
            self._most_loaded() if self.group.kind == "column" else None,
        )
        panel = pictures.interaction_panel(interaction, self.index)
        yield Chart(key, say("caption.interaction", member=self._name), [panel], aspect=0.6)
