"""Our analysis beside the other program's."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pyxl.calc import GRAVITY
from pyxl.report.blocks import Subchapter
from pyxl.report.parts import field, table, text
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.wording import Message, Number, Ref, say


class _Row(NamedTuple):
    name: Message
    unit: str
    digits: int
    own: float
    imported: float


def _rows(own: Results, imported: OutsideResults) -> Iterator[_Row]:
    if (masses := imported.outside.masses) is not None:
        weight = own.solved.lateral[0].base.weight.value
        yield _Row(say("variants.row.weight"), "kN", 1, weight, masses.sum() * GRAVITY)
    for model, tables in zip(own.directions, imported.directions, strict=True):
        sway = model.spectrum.sway
        period = tables.lateral.period
        sways = [each.sway for each in tables.drifts]
        for key, unit, digits, value, others in (
            (
                "period",
                "s",
                3,
                model.lateral.period.computed.value,
                [period.computed.value] if period else [],
            ),
            ("base_shear", "kN", 1, sway.shear[0], list(tables.shears.values())),
            ("roof", "mm", 2, sway.displacement.max(), [each.displacement for each in sways]),
            ("drift", "mm", 2, sway.drift.max(), [each.drift for each in sways]),
        ):
            if largest := np.nan_to_num(others).max(initial=0.0):
                name = say("variants.along", name=say(f"variants.row.{key}"), direction=model.name)
                yield _Row(name, unit, digits, value, largest)


def sources_subchapter(own: Results, imported: OutsideResults) -> Subchapter:
    title, rows = say("outside.compared_title"), list(_rows(own, imported))
    if not rows:
        return Subchapter("sources", title, [text(say("outside.nothing_to_compare"))])
    gaps = [100 * (row.own / row.imported - 1) for row in rows]
    widest = int(np.abs(gaps).argmax())
    compared = table(
        "sources",
        field("parameter", [row.name for row in rows]),
        field("unit", [row.unit for row in rows]),
        field("ours", [Number(float(row.own), row.digits) for row in rows]),
        field("theirs", [Number(float(row.imported), row.digits) for row in rows]),
        field("difference", gaps, "%", 1),
    )
    opening = text(say("outside.compared", names=list(imported.outside.sources), table=Ref("sources")))
    closing = text(say("outside.widest", gap=abs(gaps[widest]), name=rows[widest].name))
    return Subchapter("sources", title, [opening, compared, closing], say("sheet.sources"))
