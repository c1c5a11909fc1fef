"""What the answers are drawn from, and the form of an answer."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pyxl.calc import Check, Status
from pyxl.project.document import KeyFigures
from pyxl.project.project import Project
from pyxl.report.blocks import Block, Table
from pyxl.report.verification.verdict import reservation
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.members.without_earthquake import weak_without_earthquake
from pyxl.studies.results import Results
from pyxl.studies.variants import Candidate
from pyxl.studies.verdicts.building import building_checks
from pyxl.studies.verdicts.wording import Checks, noun
from pyxl.wording import Message, Text, say


@dataclass(frozen=True, eq=False)
class Evidence:
    """`shown` are the tables and figures of the results, by key."""

    results: BuildingResults
    checks: Checks
    variants: list[Candidate]
    figures: KeyFigures
    shown: Mapping[str, Block]

    @property
    def project(self) -> Project:
        return self.results.project

    @property
    def own(self) -> Results | None:
        return self.results if isinstance(self.results, Results) else None

    @property
    def procedure(self) -> str:
        """The linear analysis whose drifts are reported."""
        return "history" if self.own and self.own.history else "spectrum"

    def with_status(self, status: Status) -> list[Check]:
        return [each for each in self.checks.values() if each.status is status]

    @cached_property
    def strengthened_checks(self) -> Checks:
        return building_checks(self.own.strengthened) if self.own and self.own.strengthened else {}

    @cached_property
    def mended(self) -> list[Check]:
        """The failures that the strengthened building no longer has. No strengthening changes a material."""
        after = self.strengthened_checks
        passed = {key for key, each in after.items() if each.status is Status.OK} - {"materials"}
        return [each for each in self.with_status(Status.NOT_OK) if each.key in passed]

    @cached_property
    def unsafe(self) -> set[Hashable]:
        """The `whole` of each member that is too weak with no earthquake. Imported tables do not tell."""
        findings = self.own.findings if self.own else None
        if not (findings and findings.model):
            return set()
        return {each.whole for each in weak_without_earthquake(findings.model, findings.members.groups)}

    @property
    def final(self) -> Results | None:
        """The building as it will stand."""
        return self.own and (self.own.strengthened or self.own)

    def cells(self, table: str, column: str) -> list[Any]:
        """With the total last, if it has one. Empty if the results have no such table."""
        found = self.shown.get(table)
        if not isinstance(found, Table):
            return []
        at = [each.key for each in found.columns].index(column)
        return [row[at] for row in found.rows]

    @property
    def reservation(self) -> Message | None:
        """The verdict on the hand checks that miss their tolerance."""
        found = self.shown.get("verification")
        return reservation(found) if isinstance(found, Table) else None


@dataclass(frozen=True)
class Answer:
    """`brief` is for the abstract. Both tell of any failure of the checks whose keys start with `tells`."""

    full: Sequence[Text]
    brief: Sequence[Text]
    tells: tuple[str, ...] = ()


def listed(checks: Sequence[Check]) -> Message:
    """The last is set off by "as well as", since many subjects have an "and" of their own."""
    first, *rest = checks
    if not rest:
        return say("answers.last", first=noun(first))
    if len(rest) == 2:
        return say("answers.last_three", first=noun(first), second=noun(rest[0]), third=noun(rest[1]))
    return say("answers.listed" if rest[1:] else "answers.last_two", first=noun(first), rest=listed(rest))
