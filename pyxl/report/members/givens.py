"""What is given of a worked member: its sizes, its materials, its bars and its forces."""

from collections.abc import Iterator, Sequence

from pyxl.calc import Quantity
from pyxl.codes.sni2847.basis import kn, knm, mm, mm2, mpa
from pyxl.project.reinforcement import written
from pyxl.report.blocks import Items
from pyxl.report.members.account import Account, terms
from pyxl.report.members.rows import CheckRow
from pyxl.studies.members.beam_checks import BeamCheck
from pyxl.studies.members.beam_demands import HOGGING, SAGGING, SHEAR
from pyxl.studies.members.boundaries import CAST_IN
from pyxl.studies.members.findings import Findings
from pyxl.wording import Text, say

Line = tuple[str, Sequence[Quantity | Text]]


def givens(findings: Findings, rows: Sequence[CheckRow], account: Account) -> Items:
    """In a design the bars are a result, and are left to the working."""
    return Items(list(given_lines(findings, rows, account).values()))


def given_lines(findings: Findings, rows: Sequence[CheckRow], account: Account) -> dict[str, Text]:
    lines = [
        (name, [account.stated(each) if isinstance(each, Quantity) else each for each in values])
        for name, values in _lines(findings, rows)
        if values and not (name == "bars" and rows[0].group.chosen)
    ]
    return {name: say(f"working.given.{name}", values=values) for name, values in lines}


def flange_of(check: BeamCheck, index: int) -> list[Quantity]:
    """The slab that works with a beam, if any."""
    width = mm("b_f", check.flange.at(index).value, 0)
    return [mm("h_f", check.demands.slab[index], 0), width] if width.value > check.b.value else []


def _placed(bars: object, place: str) -> Text:
    return say("members.placed", name=str(bars), place=say(f"members.place.{place}"))


def _lines(findings: Findings, rows: Sequence[CheckRow]) -> Iterator[Line]:
    group, index, detailing = rows[0].group, rows[0].index, findings.project.reinforcement.detailing
    check, bars = group.check, group.bars
    own = terms(*(side for e in rows if e.criterion.place != CAST_IN for side in e.quantities))

    def picked(*names: str) -> list[Quantity]:
        return [own[each] for each in names if each in own]

    match group.kind:
        case "beam":
            span, forces = mm("l_n", check.demands.span[index], 0), check.demands.forces[index].max(axis=0)
            flange = flange_of(check, index)[:1]
            yield "sizes", [check.b, check.h, *flange, span, mm("c_c", detailing.beam_cover, 0)]
            yield "materials", [check.fc, check.fy, *picked("f_yt")]
            zones = [
                say(
                    "working.given.zone",
                    zone=say(f"members.place.{name}"),
                    top=written(zone.top),
                    bottom=written(zone.bottom),
                    hoops=str(zone.hoops),
                )
                for name, zone in check.zones.items()
            ]
            yield "bars", zones
            moments = {"hogging": knm("M_u", forces[HOGGING]), "sagging": knm("M_u", forces[SAGGING])}
            said = [say(f"working.given.{name}", moment=each.value) for name, each in moments.items()]
            yield "envelope", [*said, say("working.given.shear", shear=kn("V_u", forces[SHEAR]).value)]
        case "column":
            shape, height = check.shape, mm("l_u", check.demands.clear_height[index], 0)
            sides = [mm("b", shape.width, 0), mm("h", shape.depth, 0)]
            sides = [mm("D", shape.depth, 0)] if shape.circular else sides
            yield "sizes", [*sides, check.gross, height, mm("c_c", detailing.column_cover, 0)]
            yield "materials", [check.fc, mpa("f_y", detailing.fy(bars.bars.size)), *picked("f_yt")]
            ties = (_placed(each, zone) for zone, each in bars.ties.items())
            yield "bars", [str(bars.bars), mm2("A_st", bars.bars.area), *ties]
            yield "forces", picked("P_u", "M_ux", "M_uy")
        case "wall":
            pier = check.pier
            yield (
                "sizes",
                [mm("t_w", pier.thickness, 0), check.core.length(check.index), *picked("h_w", "A_g")],
            )
            yield "materials", [mpa("f'_c", pier.fc), *picked("f_y", "f_yt")]
            ends = [_placed(bars.boundary.bars, "boundary")] if bars.boundary else []
            yield "bars", [*(_placed(getattr(bars, e), e) for e in ("vertical", "horizontal")), *ends]
            yield "forces", picked("P_u", "M_ux", "M_uy", "V_u")
        case "slab" | "stair":
            strip = next(iter(check.values()))
            yield (
                "sizes",
                [
                    mm("h", strip.thickness, 0),
                    *picked("l_x" if strip.panels else "l"),
                    mm("c_c", detailing.slab_cover, 0),
                ],
            )
            yield "materials", [mpa("f'_c", strip.fc), *picked("f_y")]
            yield "bars", [_placed(each, place) for place, each in vars(bars).items()]
            yield "loads", picked("q_D", "q_L")
        case _:
            yield "sizes", picked("A_g", "r", "L_c")
            yield "materials", picked("F_y", "F_u", "E")
