"""Checks worked from the expressions that gave their numbers, and the table that sums them up."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Quantity, Status
from pyxl.calc.layout import derivation, inputs_of
from pyxl.report.blocks import Block, Equation, Placement, Table
from pyxl.report.members.account import Account, Step
from pyxl.report.members.origins import origins_of, with_its_clause
from pyxl.report.members.rows import CheckRow, severity, value_fields
from pyxl.report.parts import field, table, text
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.criteria import safety_factor
from pyxl.studies.members.findings import Findings
from pyxl.wording import Message, Ref, Text, catalogue, say


def is_brief(findings: Findings) -> bool:
    return findings.project.rules.working == "brief"


def _logged(row: CheckRow) -> Iterator[Quantity]:
    for each in row.criterion.steps:
        step = each.at(row.index)
        yield from derivation(step) if step.formula else [step]
    for side in (row.demand, row.capacity):
        yield from derivation(side)


def every_step(rows: Iterable[CheckRow], key: str) -> list[Equation]:
    """Numbered under one key and none twice, for the sheets, the JSON and a template's tags."""
    found: dict[tuple[str, float], Quantity] = {}
    for row in (each for each in rows if each.status is not Status.NOT_CHECKED):
        for step in (each for each in _logged(row) if np.isfinite(each.value)):
            found.setdefault((step.symbol, round(step.value, 9)), with_its_clause(step, row.member.kind))
    return [Equation(f"{key}_{k}", each, is_printed=False) for k, each in enumerate(found.values(), 1)]


def verdict(row: CheckRow, account: Account) -> Message:
    demand, capacity = row.sides
    if row.criterion.by is not None and np.isfinite(row.factor):
        form = "strength"
    else:
        form = "least" if row.is_minimum else "most"
    return say(
        f"working.verdict.{form}.{row.status.value}",
        demand=account.stated(demand),
        capacity=account.stated(capacity),
        factor=safety_factor(min(row.factor, 99.0)),
    )


def how(name: str) -> Message | None:
    return say(key) if (key := f"members.how.{name}") in catalogue("en") else None


def steps_of(row: CheckRow) -> list[Step]:
    """In bending the nominal strength comes first, since its strain sets the factor."""
    shown = row.quantities[:-2]
    if row.criterion.name == "flexure":
        return [row.demand, *shown, *list(inputs_of(row.capacity.formula))[-1:], row.capacity]
    return [*row.quantities]


def worked_check(
    findings: Findings,
    row: CheckRow,
    account: Account,
    key: str,
    steps: Sequence[Step] = (),
    opening: Sequence[Text | None] = (),
) -> Iterator[Block]:
    """Why it is made, its steps, and its verdict. `steps` and `opening` replace the usual ones."""
    name, lead = row.criterion.name, say("members.lead", title=row.title)
    if row.status is Status.NOT_CHECKED:
        yield account.paragraph(lead, say(f"members.reason.{row.criterion.doubt}"))
        return
    account.begin(name, *(opening or (lead, account.once(how(name)))))
    yield from account.work(steps or steps_of(row), origins_of(findings, row, key))
    outcome = f"working.outcome.{name}.{row.status.value}"
    yield account.paragraph(verdict(row, account), say(outcome) if outcome in catalogue("en") else None)


def check_table(
    findings: Findings, rows: Sequence[CheckRow], key: str, caption: Text, one_standard: bool
) -> Table:
    clauses = [row.criterion.clause for row in rows]
    return table(
        key,
        field("check", [row.title for row in rows]),
        *value_fields(rows),
        field("load_source", [row.combination(findings) for row in rows]),
        field("article", [e.number if one_standard else f"{_short(e.standard)} {e.number}" for e in clauses]),
        field("status", [row.status for row in rows]),
        caption=caption,
    )


def summary(findings: Findings, rows: Sequence[CheckRow], key: str, member: Message) -> Iterator[Block]:
    """The strengths in one table, and the rules that only set a limit in another."""
    forces = [each for each in rows if _is_of_force(each)]
    limits = [each for each in rows if each not in forces]
    tables = {
        **({"strength": _strength_table(findings, forces, f"{key}_strength", member)} if forces else {}),
        **({"limits": _limit_table(limits, f"{key}_limits", member)} if limits else {}),
    }
    form = "both" if len(tables) > 1 else next(iter(tables), "")
    if form:
        yield text(
            say(f"working.summary.{form}", member=member, **{k: Ref(e.key) for k, e in tables.items()})
        )
    yield from tables.values()
    whole = check_table(findings, rows, key, say("caption.worked", member=member), True)
    yield replace(whole, placement=Placement.DATA_ONLY)


def _is_of_force(row: CheckRow) -> bool:
    """A column in a pier has no combination to its name while it passes."""
    is_force = row.criterion.place == CAST_IN and row.demand.unit.startswith("kN")
    return is_force or row.criterion.by is not None


def _strength_table(findings: Findings, rows: Sequence[CheckRow], key: str, member: Message) -> Table:
    return table(
        key,
        field("check", [row.title for row in rows]),
        *value_fields(rows)[:-1],
        field("safety_factor", [row.safety(of_any=True) for row in rows]),
        field("load_source", [row.combination(findings) for row in rows]),
        field("article", [row.criterion.clause.number for row in rows]),
        field("status", [row.status for row in rows]),
        caption=say("working.caption.strength", member=member),
        note=say("working.summary.cast_in") if any(row.by is None for row in rows) else None,
    )


def _limit_table(rows: Sequence[CheckRow], key: str, member: Message) -> Table:
    def bound(row: CheckRow) -> Message | None:
        limit = row.shown(row.demand if row.is_minimum else row.capacity)
        return say(f"working.bound.{'least' if row.is_minimum else 'most'}", limit=limit) if limit else None

    values = [row.shown(row.capacity if row.is_minimum else row.demand) for row in rows]
    return table(
        key,
        field("check", [row.title for row in rows]),
        field("value", values, label=say("working.column.value")),
        field("limit", map(bound, rows), label=say("working.column.limit")),
        field("unit", [row.capacity.unit or None for row in rows]),
        field("article", [row.criterion.clause.number for row in rows]),
        field("status", [row.status for row in rows]),
        caption=say("working.caption.limits", member=member),
    )


def worst_of(rows: Iterable[CheckRow]) -> CheckRow | None:
    judged = (each for each in rows if each.status is not Status.NOT_CHECKED)
    return min(
        (each for each in judged if each.status is Status.NOT_OK or each.criterion.by is not None),
        key=severity,
        default=None,
    )


def conclusion(rows: Sequence[CheckRow], member: Text, status: Status) -> Message:
    failing = list(dict.fromkeys(each.name for each in rows if each.status is Status.NOT_OK))
    if failing:
        return say("working.conclusion.not_ok", member=member, names=failing)
    worst = worst_of(rows)
    if status is not Status.OK or worst is None or not np.isfinite(worst.factor):
        return say(f"working.conclusion.{'plain' if status is Status.OK else 'open'}", member=member)
    return say("working.conclusion.ok", member=member, name=worst.title, factor=safety_factor(worst.factor))


def _short(standard: str) -> str:
    """Without its year."""
    return re.sub(r"(:\d{4}|-\d\d)$", "", standard)
