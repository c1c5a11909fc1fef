"""The hand calculations, each worked out and followed by the analysis's value."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Quantity
from pyxl.project.building import Building
from pyxl.project.geometry import length
from pyxl.project.project import Project
from pyxl.report.blocks import Block, Heading
from pyxl.report.parts import (
    FilledColumn,
    along,
    by_diaphragm,
    by_storey,
    equations,
    field,
    symbolic,
    table,
    text,
    to_all,
)
from pyxl.report.storeys import storey_field
from pyxl.structure.model import Model
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verification.beam import BeamStatics
from pyxl.studies.verification.column import ColumnLoad
from pyxl.studies.verification.dynamics import ModalShears, Rayleigh, pair_correlation
from pyxl.studies.verification.history import OneMode
from pyxl.studies.verification.stiffness import Rigidity
from pyxl.studies.verification.study import Verification
from pyxl.studies.verification.weights import STRUCTURAL
from pyxl.wording import Cite, Message, Number, Ref, say

_OF_AREAS = ("finish", "roof", "stair", "live", "partition")
_UNITS = dict.fromkeys(STRUCTURAL, "m³") | dict.fromkeys(_OF_AREAS, "m²") | {"line": "m"}


def _live_areas(found: Verification, project: Project) -> Message | None:
    """What the area under live load is made of, where it is more than the floors."""
    loads = project.loads
    areas = {
        "floors": sum(each.outline.area for each in loads.floors if each.use.live and not each.use.roof),
        "stairs": sum(each.outline.area for each in project.building.stairs if each.live),
        "equipment": sum(each.footprint.area for each in loads.equipment if each.live),
    }
    parts = [say(f"verification.live.{key}", area=area) for key, area in areas.items() if area]
    adds_up = "live" in found.weights and np.isclose(sum(areas.values()), found.weights["live"].amount)
    return say("verification.live.parts", parts=parts) if parts[1:] and adds_up else None


def weight_blocks(found: Verification, project: Project) -> Iterator[Block]:
    balances, kinds, rows = found.balances, list(found.weights), list(found.weights.values())
    amounts = [each.amount if kind in _UNITS else None for kind, each in found.weights.items()]
    loads = [[getattr(each, name) or None for each in rows] for name in ("dead", "live", "seismic")]
    sums = equations(hand_dead=balances["dead"].hand, hand_weight=balances["weight"].hand)
    yield Heading(say("verification.weight.title"))
    yield text(
        say("verification.weight.method", table=Ref("hand_weights")),
        say("verification.weight.overlap" if "overlap" in kinds else "verification.weight.gross"),
    )
    yield table(
        "hand_weights",
        field(
            "item",
            [say(f"verification.kind.{each}") for each in kinds],
            label=say("verification.weight.item"),
        ),
        field("amount", amounts, label=say("verification.weight.amount")),
        field("unit", map(_UNITS.get, kinds)),
        field(
            "unit_load",
            [
                (each.dead + each.live) / amount if amount else None
                for each, amount in zip(rows, amounts, strict=True)
            ],
            "kN",
            label=say("verification.weight.unit_load"),
        ),
        *(
            symbolic(key, key[0].upper(), each, "kN")
            for key, each in zip(("dead", "live", "weight"), loads, strict=True)
        ),
        caption=say("verification.weight.caption"),
        note=_live_areas(found, project),
        total=[None, None, None, *(sum(filter(None, each)) or None for each in loads)],
    )
    yield text(say("verification.weight.sums", equations=to_all(sums)))
    yield from sums
    live, x, y = balances.get("live"), balances["shear_x"], balances["shear_y"]
    yield text(
        say("verification.weight.found", weight=balances["weight"].analysis, dead=balances["dead"].analysis),
        say("verification.weight.live", hand=live.hand.value, found=live.analysis) if live else None,
        say("verification.weight.shear", equation=Ref("hand_shear")),
    )
    yield from equations(hand_shear=x.hand)
    yield text(say("verification.weight.shear_found", x=x.analysis, hand=y.hand.value, y=y.analysis))


def period_blocks(periods: Sequence[Rayleigh], building: Building, model: Model | None) -> Iterator[Block]:
    fields = [symbolic("weight", "w_i", periods[0].weights, "kN")]
    for each in periods:
        fields += along(
            AXES[each.axis],
            symbolic("force", "F_i", each.forces, "kN"),
            symbolic("moved", "δ_i", each.displacements, "mm", 3),
        )
    worked = equations(**{f"rayleigh_{AXES[each.axis].lower()}": each.period.hand for each in periods})
    found = [
        say("verification.period.along", period=each.period.analysis, direction=AXES[each.axis])
        for each in periods
    ]
    yield Heading(say("verification.period.title"))
    yield text(
        say("verification.period.method", source=Cite("chopra")),
        say("verification.period.own" if model else "verification.period.imported", table=Ref("rayleigh")),
    )
    yield table(
        "rayleigh",
        *(by_diaphragm(model, *fields) if model else by_storey(building, *fields)),
        caption=say("verification.period.caption"),
    )
    yield text(
        say(
            "verification.period.worked",
            directions=[AXES[each.axis] for each in periods],
            equations=to_all(worked),
        )
    )
    yield from worked
    yield text(say("verification.period.found", periods=found))


def spectrum_blocks(x: ModalShears, y: ModalShears) -> Iterator[Block]:
    leading = int(x.shears.value.argmax())
    combined = equations(hand_spectrum_x=x.total.hand, hand_spectrum_y=y.total.hand)
    yield Heading(say("verification.spectrum.title"))
    yield text(
        say(
            "verification.spectrum.method",
            source=Cite("chopra"),
            equation=Ref("hand_modal_shear"),
            mode=int(x.modes[leading]) + 1,
            table=Ref("hand_modal_shears"),
        )
    )
    yield from equations(hand_modal_shear=x.shears.at(leading))
    yield table(
        "hand_modal_shears",
        field("direction", [AXES[each.axis] for each in (x, y) for _ in each.modes]),
        field("mode", np.append(x.modes, y.modes) + 1, digits=0),
        symbolic("period", "T", np.append(x.periods, y.periods), "s", 3),
        symbolic("acceleration", "S_a", np.append(x.accelerations.value, y.accelerations.value), "g", 4),
        symbolic("mass", x.masses.symbol, np.append(x.masses.value, y.masses.value), "", 4),
        symbolic("shear", x.shears.symbol, np.append(x.shears.value, y.shears.value), "kN"),
        caption=say("verification.spectrum.caption"),
    )
    yield from _closest_pair(max(x, y, key=lambda each: each.cross.max()))
    yield text(say("verification.spectrum.combined", source=Cite("wilson"), equations=to_all(combined)))
    yield from combined
    yield text(say("verification.spectrum.found", x=x.total.analysis, y=y.total.analysis))


def _closest_pair(found: ModalShears) -> Iterator[Block]:
    """The two modes whose correlation adds most to the shear."""
    if not found.cross.any():
        return
    first, second = np.unravel_index(found.cross.argmax(), found.cross.shape)
    yield text(
        say(
            "verification.spectrum.correlated",
            first=int(found.modes[first]) + 1,
            second=int(found.modes[second]) + 1,
            direction=AXES[found.axis],
            ratio=found.periods[second] / found.periods[first],
            equation=Ref("hand_correlation"),
        )
    )
    yield from equations(hand_correlation=pair_correlation(found.periods[first], found.periods[second]))


def history_blocks(peaks: Sequence[OneMode], building: Building) -> Iterator[Block]:
    shown = max(peaks, key=lambda each: round(each.use, 9))
    steps = equations(hand_sd=shown.sd, hand_roof=shown.roof.peak.hand, hand_drift=shown.drift.peak.hand)
    yield Heading(say("verification.history.title"))
    yield text(
        say("verification.history.method", source=Cite("chopra")),
        *(
            say("verification.history.together", modes=list(modes))
            for modes in dict.fromkeys(
                tuple((each.modes + 1).tolist()) for each in peaks if len(each.modes) > 1
            )
        ),
        say(
            "verification.history.worked",
            record=shown.record,
            direction=AXES[shown.axis],
            storey=building.storey_label(shown.storey, brief=True),
            equations=to_all(steps),
        ),
    )
    yield from steps
    yield text(say("verification.history.listed", table=Ref("hand_peaks")))

    def column(key: str, quantities: Sequence[Quantity]) -> FilledColumn:
        first = quantities[0]
        return symbolic(
            key, first.symbol, [float(each.value) for each in quantities], first.unit, first.digits
        )

    yield table(
        "hand_peaks",
        field("direction", [AXES[each.axis] for each in peaks]),
        field("record", [each.record for each in peaks]),
        *(column(key, [getattr(each, key) for each in peaks]) for key in ("period", "sa", "sd")),
        column("roof_participation", [each.roof.participation for each in peaks]),
        column("roof", [each.roof.peak.hand for each in peaks]),
        storey_field(building, [each.storey for each in peaks]),
        column("drift_participation", [each.drift.participation for each in peaks]),
        column("drift", [each.drift.peak.hand for each in peaks]),
        caption=say("verification.history.caption"),
    )
    yield text(
        say(
            "verification.history.found",
            roofs=[Number(each.roof.peak.analysis, 2) for each in peaks],
            drifts=[Number(each.drift.peak.analysis, 2) for each in peaks],
        )
    )


def beam_blocks(beam: BeamStatics, building: Building) -> Iterator[Block]:
    slabs = equations(**{f"hand_panel_{number}": each for number, each in enumerate(beam.slabs, 1)})
    yield Heading(say("verification.beam.title"))
    yield text(
        say(
            "verification.beam.method",
            source=Cite("hibbeler"),
            at=building.grid.position(beam.segment),
            floor=building.storeys[beam.member.storey].label,
            section=beam.member.section.name,
            length=length(beam.segment),
        ),
        say("verification.beam.slabs", equations=to_all(slabs)),
        say("verification.beam.alike") if len(slabs) < len(beam.sides) else None,
    )
    yield from slabs
    yield text(
        say(
            "verification.beam.load_with_line" if beam.line_load else "verification.beam.load",
            load=Ref("hand_beam_load"),
            moment=Ref("hand_moment"),
        ),
        say("verification.beam.net", share=100 * beam.kept, gross=beam.member.section.properties.area)
        if beam.kept < 1
        else None,
    )
    yield from equations(hand_beam_load=beam.load, hand_moment=beam.moment.hand)
    yield text(say("verification.beam.found", equation=Ref("analysed_moment")))
    yield from equations(analysed_moment=beam.from_analysis)


def column_blocks(column: ColumnLoad, building: Building) -> Iterator[Block]:
    at = column.member.position(building.grid)
    loads = {"floors": "P_fl", "beams": "P_bm", "lines": "P_ln", "own": "P_col"}
    fields = [
        symbolic("area", "A_T", column.areas, "m²"),
        *(symbolic(key, name, getattr(column, key), "kN") for key, name in loads.items()),
    ]
    yield Heading(say("verification.column.title"))
    yield text(
        say(
            "verification.column.method",
            source=Cite("hibbeler"),
            at=at,
            table=Ref("tributary_loads"),
            equation=Ref("hand_axial"),
            among=say(
                "verification.column.free" if building.walls or building.braces else "verification.column.all"
            ),
        ),
        say("verification.column.sides", x=column.sides[0], y=column.sides[1]) if column.sides else None,
        say("verification.column.stairs", area=column.stair_area) if column.stair_area >= 0.005 else None,
        say("verification.column.net") if column.is_net else None,
    )
    yield table(
        "tributary_loads",
        *by_storey(replace(building, storeys=building.storeys[: len(column.areas)]), *fields),
        caption=say("verification.column.caption", at=at),
        total=[None, *(float(getattr(column, key).sum()) for key in loads)],
    )
    yield from equations(hand_axial=column.force.hand)
    yield text(say("verification.column.found", force=column.force.analysis))


def rigidity_blocks(found: Rigidity) -> Iterator[Block]:
    yield text(
        say(
            "verification.column.rigidity",
            hand=Ref("hand_rigidity"),
            source=Cite("hibbeler"),
            direction=AXES[found.axis],
            analysis=Ref("analysed_rigidity"),
        )
    )
    yield from equations(hand_rigidity=found.rigidity.hand, analysed_rigidity=found.from_analysis)
