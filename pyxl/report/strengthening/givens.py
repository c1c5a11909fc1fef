"""What opens a worked example of strengthening: its section, and what is given."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.report.blocks import Items
from pyxl.report.drawings.strengthening import section_of
from pyxl.report.figures import Drawing
from pyxl.report.members.account import Account, terms, valued
from pyxl.report.members.givens import given_lines
from pyxl.report.members.rows import CheckRow, rows_of
from pyxl.report.strengthening.marks import described
from pyxl.studies.frp.wrapped_column import WrappedColumn
from pyxl.studies.members.findings import Findings
from pyxl.studies.retrofit.remedy import Measure, Repair
from pyxl.wording import Message, Text, joined, say

# In points on the page: the most that the section's width and height take.
_WIDTH, _HEIGHT = 260.0, 110.0
_OF_THE_FIBRE = ("t_f", "E_f", "ε_fu")


def repair_sketch(findings: Findings, repair: Repair, measure: Measure, key: str) -> Drawing:
    """With that piece of work alone."""
    own = tuple(e for e in repair.remedy.measures if (e.use, e.place) == (measure.use, measure.place))
    alone = replace(repair, remedy=replace(repair.remedy, measures=own))
    view = replace(section_of(alone, findings), title=None, zoom=1.0)
    width, height = np.ptp(np.vstack([each.points for each in view.shapes]), axis=0)
    caption = say("frp.sketch", member=repair.member.text(findings.project.building))
    return Drawing(key, caption, [view], largest_scale=min(_WIDTH / width, _HEIGHT / height))


def repair_givens(
    findings: Findings, repair: Repair, measure: Measure, rows: Sequence[CheckRow], account: Account
) -> Items:
    """The member beside its strengthened neighbours, the work, and its demand in the strengthened
    building."""
    now = rows_of(repair.after, repair.index)
    # Under new concrete the same symbols stand for the new section, and are named again.
    is_grown = repair.method == "concrete"
    old, told = (rows_of(*repair.was), Account("", repair.member.kind)) if is_grown else (now, account)
    lines = given_lines(findings, old, told)
    items: list[Text] = [lines[name] for name in ("sizes", "materials", "bars") if name in lines]
    own = terms(*(side for each in rows for side in each.quantities))
    fibre = [account.stated(own[name]) for name in _OF_THE_FIBRE if name in own and repair.method == "frp"]
    layout = described(measure, repair.member.kind)
    items.append(say("frp.given.fibre" if fibre else "frp.given.work", layout=layout, values=fibre))
    if is_grown and isinstance(sizes := given_lines(findings, now, told)["sizes"], Message):
        items.append(say("frp.given.new_sizes", **dict(sizes.values)))
    loaded = (each for each in rows if each.criterion.name in ("flexure", "interaction", "shear"))
    if demands := [_demand(each) for each in loaded if each.shown(each.demand)]:
        items.append(say("frp.given.demands", values=demands))
    if any(each.criterion.name == "shear" and each.demand.symbol == "V_e" for each in rows):
        items[-1] = joined(items[-1], say("frp.given.capacity_shear"), *_raised_shear(repair))
    return Items(items)


def _raised_shear(repair: Repair) -> Iterator[Message]:
    if isinstance(column := repair.after.check, WrappedColumn):
        bare, wrapped = (
            max(float(each.at(repair.index).value) for each in own.design_shears)
            for own in (column.bare, column)
        )
        if wrapped > 1.001 * bare:
            yield say("frp.given.raised_shear", bare=bare)


def _demand(row: CheckRow) -> Message:
    said = valued(row.demand)
    if row.criterion.name == "interaction" and "P_u" in row.terms:
        said = say("frp.given.with_axial", moment=said, axial=valued(row.terms["P_u"]))
    return say("members.placed", name=said, place=row.place) if row.place else said
