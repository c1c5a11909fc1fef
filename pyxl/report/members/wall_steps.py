"""What a worked wall adds to its checks: how it comes by its vertical steel, and why its factors are so."""

from collections import Counter
from dataclasses import replace

from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni2847 import walls
from pyxl.codes.sni2847.basis import section
from pyxl.project.reinforcement import Bars
from pyxl.report.members.account import Origins, is_constant, valued
from pyxl.report.members.rows import CheckRow
from pyxl.studies.causes.walls import yielding
from pyxl.studies.members.column_design import stock_bars
from pyxl.studies.members.core_section import web_bars
from pyxl.studies.members.criteria import MemberGroup, safety_factor
from pyxl.studies.members.wall_checks import CoreCheck
from pyxl.studies.members.wall_design import PierCheck, lightest_curtains
from pyxl.wording import Message, say


def vertical_steel(group: MemberGroup) -> list[Message]:
    """From the least steel to that which the section has."""
    check: PierCheck = group.check
    core, least = check.core, lightest_curtains(check.pier, check.core.detailing)
    per_metre = MM_PER_M * walls.FULL_STEEL * check.pier.thickness, MM_PER_M * least.area / least.spacing
    lightest = _with_least_steel(core)
    factor = min(float(each.factor.min()) for each in lightest.flexure(check.index))
    if factor < 1:
        form = "raised"
    else:
        form = "kept" if lightest.section.steel_area >= core.section.steel_area - 1 else "for_others"
    return [
        say(
            "walls.vertical.least",
            clause=section("18.10.2.1" if check.pier.special else "11.6.2").text,
            needed=per_metre[0],
            bars=str(least),
            placed=per_metre[1],
        ),
        say(f"walls.vertical.{form}", factor=safety_factor(factor)),
        _placed(core, str(group.bars.vertical)),
    ]


def _with_least_steel(core: CoreCheck) -> CoreCheck:
    """No boundary elements, and the fewest bars in the columns that are being designed."""
    model, detailing = core.demands.model, core.detailing
    bars = [
        replace(own, vertical=lightest_curtains(pier, detailing), boundary=None)
        if model.designs(pier.member)
        else own
        for pier, own in zip(core.piers, core.bars, strict=True)
    ]
    columns = list(core.columns)
    for k, (cast, own) in enumerate(zip(core.shape.core.columns, core.columns, strict=True)):
        if own and model.designs(model.columns[cast.column].member):
            options = [own.bars.bars, *stock_bars(own.shape, detailing, own.bars.bars.size)]
            columns[k] = own.with_bars(replace(own.bars, bars=min(options, key=lambda each: each.area)))
    return CoreCheck(core.demands, bars, columns, detailing)


def _placed(core: CoreCheck, curtains: str) -> Message:
    sizes = Counter(
        size
        for pier, own in zip(core.piers, core.bars, strict=True)
        for *_, size in web_bars(core.shape, pier, own, core.detailing)
    )
    in_webs = [str(Bars(count, size)) for size, count in sizes.items()]
    in_columns = [
        say("walls.vertical.columns", count=count, bars=bars)
        for bars, count in Counter(str(each.bars.bars) for each in core.columns if each).items()
    ]
    where = "ends" if any(each.boundary for each in core.bars) else "web"
    parts = [say(f"walls.vertical.{where}", bars=in_webs), *in_columns]
    return say("walls.vertical.placed", curtains=curtains, parts=parts)


def wall_origins(row: CheckRow, check: PierCheck) -> Origins:
    own, told, notes = row.terms, {}, {}
    if "α_c" in own and is_constant(own["α_c"]):
        aspect = check.pier.height / check.core.whole_length(check.index).value
        form = "slender" if aspect >= walls.SLENDER else "squat"
        told["α_c"] = say(f"walls.origin.{form}", aspect=aspect, factor=valued(own["α_c"]))
    if (row.criterion.name, row.criterion.place) == ("shear", "") and (found := yielding(row.group)):
        notes["ϕV_n"] = say(
            "walls.origin.shears" if found.shears_first else "walls.origin.yields",
            storey=check.core.demands.model.project.building.storey_label(found.critical.storey, brief=True),
            strength=found.moment_strength,
            moment=found.moment,
            ratio=found.ratio,
            shear=found.at_yield,
        )
    if "σ_lim" in own and check.pier.rise:
        notes["σ_lim"] = say("walls.origin.stops")
    if "l_be" in own and row.group.chosen and row.group.bars.boundary:
        notes["l_be"] = say("walls.origin.zone")
    return Origins(told=told, notes=notes)
