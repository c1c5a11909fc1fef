"""Our analysis beside the other program's."""

import numpy as np

from pyxl.calc import GRAVITY
from pyxl.report.blocks import Subchapter
from pyxl.report.parts import field, table, text
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.wording import Number, Ref, Text, say


def sources_section(ours: Results, theirs: OutsideResults) -> Subchapter:
    rows: list[tuple[Text, str, int, float, float]] = []
    if theirs.outside.masses is not None:
        weights = ours.solved.lateral[0].base.weight.value, theirs.outside.masses.sum() * GRAVITY
        rows.append((say("variants.row.weight"), "kN", 1, *weights))
    for own, direction in zip(ours.directions, theirs.directions, strict=True):
        sway, found = own.spectrum.sway, []
        if direction.period:
            found.append(
                ("period", "s", 3, own.lateral.period.computed.value, direction.period.computed.value)
            )
        if direction.shears:
            found.append(("base_shear", "kN", 1, sway.shear[0], max(direction.shears.values())))
        for key, part in (("roof", "displacement"), ("drift", "drift")):
            peak = max(
                (np.nan_to_num(getattr(each.sway, part)).max() for each in direction.shaken), default=0.0
            )
            found += [(key, "mm", 2, getattr(sway, part).max(), peak)] * bool(peak)
        rows += [
            (say("variants.along", name=say(f"variants.row.{row[0]}"), direction=direction.name), *row[1:])
            for row in found
        ]
    opening = say("outside.compared", names=list(theirs.outside.sources), table=Ref("sources"))
    if not rows:
        return Subchapter("sources", say("outside.compared_title"), [text(say("outside.nothing_to_compare"))])
    gaps = [100 * (row[3] / row[4] - 1) for row in rows]
    widest = int(np.abs(gaps).argmax())
    compared = table(
        "sources",
        field("parameter", [row[0] for row in rows]),
        field("unit", [row[1] for row in rows]),
        field("ours", [Number(float(row[3]), row[2]) for row in rows]),
        field("theirs", [Number(float(row[4]), row[2]) for row in rows]),
        field("difference", gaps, "%", 1),
    )
    closing = text(say("outside.widest", gap=abs(gaps[widest]), name=rows[widest][0]))
    return Subchapter(
        "sources", say("outside.compared_title"), [text(opening), compared, closing], say("sheet.sources")
    )
