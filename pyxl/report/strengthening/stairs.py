"""The further work where a stair is in the way of strengthening."""

from collections import defaultdict
from collections.abc import Iterator

from pyxl.calc.units import MM_PER_M
from pyxl.project.stairs import landing_gap, stair_layouts
from pyxl.report.blocks import Block, Heading
from pyxl.report.drawings.at_stairs import at_hanger, cut_landing
from pyxl.report.figures import Drawing
from pyxl.report.parts import series, text
from pyxl.studies.members.findings import Findings
from pyxl.studies.retrofit.remedy import Repair
from pyxl.studies.retrofit.stairs import meetings
from pyxl.wording import Ref, say

_MEETINGS = ("flight", "hanger", "gap", "landing")
_FIGURE = "work_at_stairs"


def at_stairs(findings: Findings) -> dict[tuple[str, bool], list[Repair]]:
    """By how they meet a stair, and whether they get new concrete."""
    layouts, found = stair_layouts(findings.project.building), defaultdict(list)
    for repair in (each for each in findings.repairs if each.measures):
        for name in {name for each in layouts for name in meetings(repair.member, each)}:
            found[name, repair.method == "concrete"].append(repair)
    return {key: found[key] for key in sorted(found, key=lambda each: (_MEETINGS.index(each[0]), each[1]))}


def stair_blocks(findings: Findings) -> Iterator[Block]:
    building, said, views = findings.project.building, [], []
    for (name, is_concrete), own in at_stairs(findings).items():
        places = series(sorted({each.member.position(building) for each in own}))
        gap = MM_PER_M * landing_gap(building.storeys[own[0].member.storey].height)
        said.append(say(f"retrofit.stairs.{name}_{'jacket' if is_concrete else 'wrap'}", places=places))
        if name == "hanger":
            views.append(at_hanger(own[0]))
        elif name == "gap" and is_concrete:
            views.append(cut_landing(own[0], gap))
    if not said:
        return
    yield Heading(say("retrofit.stairs.title"))
    yield text(say("retrofit.stairs.lead"), *said[:2])
    yield text(
        *said[2:],
        say("retrofit.stairs.unpriced"),
        say("retrofit.stairs.figure", figure=Ref(_FIGURE)) if views else None,
    )
    if views:
        yield Drawing(_FIGURE, say("retrofit.stairs.caption"), views, min(len(views), 2), largest_scale=0.11)
