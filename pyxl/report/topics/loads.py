"""Gravity loads, and the weight that the earthquake shakes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from pyxl.calc.layout import derivation
from pyxl.calc.units import MM_PER_M
from pyxl.codes.sni1726.static import SEISMIC_WEIGHT
from pyxl.codes.sni1726.torsion import ECCENTRICITY
from pyxl.codes.sni1727.dead import FINISH_TABLE, FINISHES, IN_FINISH_TABLE
from pyxl.codes.sni1727.live import LIVE_TABLE, USES, partition_load
from pyxl.codes.sni1727.rain import rain_load
from pyxl.project.building import Building
from pyxl.project.geometry import TOUCHING, length, middle, outline_points
from pyxl.project.loads import FinishLayer, LineLoad, Masonry, Use
from pyxl.report.blocks import Block, Equation, Heading, Placement, Subchapter
from pyxl.report.parts import (
    by_diaphragm,
    by_storey,
    equations,
    field,
    grouped,
    measured,
    number,
    printed_if,
    series,
    source_note,
    storey_range,
    symbolic,
    table,
    text,
    to_all,
)
from pyxl.report.topics.forces import member_fields
from pyxl.report.topics.wind import wind_blocks
from pyxl.studies.loads.gravity import flight_weight
from pyxl.studies.results import Results
from pyxl.wording import Message, Ref, Text, say

_KINDS = (
    "slab",
    "beam",
    "column",
    "wall",
    "brace",
    "stair",
    "finish",
    "roof",
    "line",
    "equipment",
    "partition",
    "live",
)


def loads_subchapter(results: Results) -> Subchapter:
    blocks = [*_dead(results), *_live(results), *wind_blocks(results), *_weight(results)]
    return Subchapter("loads", say("loads.title"), blocks, say("sheet.loads"))


def _dead(results: Results) -> Iterator[Block]:
    building, loads = results.project.building, results.project.loads
    yield Heading(say("loads.dead_title"))
    finishes = list(dict.fromkeys(floor.finish for floor in loads.floors if floor.finish.layers))
    yield text(
        say("loads.own_weight"),
        say("loads.net_weight" if results.project.settings.deduct_overlaps else "loads.gross_weight"),
        say("loads.finishes", table=Ref("finishes")) if finishes else None,
    )
    if finishes:
        layers = [(finish, index) for finish in finishes for index in range(len(finish.layers))]
        yield table(
            "finishes",
            field("finish", [finish.name if k == 0 else "" for finish, k in layers]),
            field("layer", [finish.layers[k].name for finish, k in layers]),
            field("load", [finish.layers[k].load for finish, k in layers], "kN/m²", 3),
            field(
                "sum",
                [finish.load if k == len(finish.layers) - 1 else "" for finish, k in layers],
                "kN/m²",
                3,
            ),
            note=source_note(FINISH_TABLE.text)
            if all(_is_tabulated(f.layers[k]) for f, k in layers)
            else None,
        )
        heaviest = max(finishes, key=lambda each: each.load)
        key = "loads.heaviest_finish" if finishes[1:] else "loads.only_finish"
        yield text(say(key, load=heaviest.load))
    if loads.roofs:
        yield from _roofs(results)
    if loads.lines:
        yield from _masonry(loads.lines)
        yield from _lines(results)
    if stairs := building.stairs:
        kinds = defaultdict(list)
        for stair in stairs:
            kinds[stair.name, stair.waist, stair.riser, stair.going, stair.finish, stair.live].append(stair)
        first = [each[0] for each in kinds.values()]
        yield text(say("loads.stairs", equation=Ref("stair_weight")))
        yield Equation("stair_weight", flight_weight(first[0]))
        yield text(say("loads.stair_loads", table=Ref("stairs")))
        yield table(
            "stairs",
            field("name", [each.name for each in first]),
            field("storeys", [storey_range(building, (s.storey for s in each)) for each in kinds.values()]),
            symbolic("waist", "t", [each.waist * MM_PER_M for each in first], "mm", 0),
            symbolic("riser", "r", [each.riser * MM_PER_M for each in first], "mm", 1),
            symbolic("going", "g", [each.going * MM_PER_M for each in first], "mm", 0),
            symbolic("own_weight", "q_D", [flight_weight(each).value for each in first], "kN/m²"),
            field("finish_load", [each.finish for each in first], "kN/m²"),
            field("live", [each.live for each in first], "kN/m²"),
        )
    if items := loads.equipment:
        yield text(say("loads.equipment", table=Ref("equipment"), total=sum(each.dead for each in items)))
        yield table(
            "equipment",
            field("name", [each.name for each in items]),
            field("storey", [building.storeys[each.storey].name for each in items]),
            field("position", [_position(building, each.footprint) for each in items]),
            field("dead", [each.dead for each in items], "kN"),
            field("live", [each.live for each in items], "kN"),
        )


def _is_tabulated(layer: FinishLayer) -> bool:
    by_thickness = dict(layer.name.values).get("name") if isinstance(layer.name, Message) else None
    return any(
        each.label == by_thickness or (each.label, each.fixed) == (layer.name, layer.load)
        for each in FINISHES.values()
        if each.key in IN_FINISH_TABLE
    )


def _position(building: Building, footprint: shapely.Geometry) -> str:
    if footprint.area:
        return building.grid.area_position(outline_points(footprint.convex_hull))
    points = [(x, y) for x, y in shapely.get_coordinates(footprint).tolist()]
    return building.grid.position((min(points), max(points)))


def _roofs(results: Results) -> Iterator[Block]:
    building, roofs = results.project.building, results.project.loads.roofs
    yield text(say("loads.roofs", table=Ref("light_roofs")))
    yield table(
        "light_roofs",
        field("name", [each.name for each in roofs]),
        field("storey", [building.storeys[each.storey].name for each in roofs]),
        field("area", [each.outline.area for each in roofs], "m²"),
        field("pitch", [float(each.pitch) for each in roofs], "°", 0),
        field("dead_on_slope", [float(each.dead) for each in roofs], "kN/m²"),
        field("dead_on_plan", [each.dead_on_plan for each in roofs], "kN/m²"),
        field("live", [float(each.live) for each in roofs], "kN/m²"),
    )


def _lines(results: Results) -> Iterator[Block]:
    building = results.project.building
    groups = defaultdict(list)
    for line in results.project.loads.lines:
        groups[line.name, line.dead, line.live].append(line)
    total = sum(each.dead * length(each.segment) for each in results.project.loads.lines)
    on_walls = _masonry_on_walls(results)
    yield text(
        say("loads.lines", table=Ref("line_loads"), total=total),
        say("loads.masonry.on_walls", length=on_walls) if on_walls > 1 else None,
    )
    yield table(
        "line_loads",
        field("name", [key[0] for key in groups]),
        field(
            "storeys", [storey_range(building, (line.storey for line in each)) for each in groups.values()]
        ),
        field("dead", [key[1] for key in groups], "kN/m"),
        field("live", [key[2] for key in groups], "kN/m"),
        field(
            "total_length",
            [sum(length(k.segment) for k in each) for each in groups.values()],
            "m",
        ),
    )


def _masonry_on_walls(results: Results) -> float:
    """The length, in m, that stands where a concrete wall already rises."""
    walls = defaultdict(list)
    for wall in results.project.building.walls:
        walls[wall.storey - 1].append(wall.segment)
    lines = [each for each in results.project.loads.lines if each.masonry and each.storey in walls]
    return sum(
        length(each.segment)
        for each in lines
        if shapely.MultiLineString(walls[each.storey]).dwithin(shapely.Point(middle(each.segment)), TOUCHING)
    )


def _masonry(lines: Sequence[LineLoad]) -> Iterator[Block]:
    uses: dict[tuple[Masonry, float], dict[Text, None]] = defaultdict(dict)
    for each in lines:
        if each.masonry:
            uses[each.masonry, each.height][each.name] = None
    walls = list(uses)
    if not walls:
        return
    yield text(say("loads.masonry.rule", table=Ref("masonry")))
    yield table(
        "masonry",
        printed_if(walls[1:], field("name", [series(list(each)) for each in uses.values()])),
        field("wall", [each.name for each, _ in walls], label=say("loads.masonry.wall")),
        field("weight", [each.load for each, _ in walls], "kN/m²", label=say("loads.masonry.weight")),
        field("height", [float(height) for _, height in walls], "m", label=say("loads.masonry.height")),
        field(
            "openings", [100.0 * each.openings for each, _ in walls], "%", 0, say("loads.masonry.openings")
        ),
        field("load", [each.per_metre(height) for each, height in walls], "kN/m"),
        caption=say("loads.masonry.caption"),
    )


def _live(results: Results) -> Iterator[Block]:
    building, loads, reduction = results.project.building, results.project.loads, results.reduction
    zones: dict[tuple[Use, Text], list[tuple[int, float]]] = defaultdict(list)
    for floor in loads.floors:
        zones[floor.use, floor.finish.name].append((floor.storey, floor.outline.area))
    if not zones:
        return
    uses = [use for use, _ in zones]
    yield Heading(say("loads.live_title"))
    yield text(
        say("loads.live", clause=LIVE_TABLE.text, table=Ref("live_loads")),
        say("loads.roof_live") if any(use.roof for use in uses) else None,
    )
    tabulated = {(each.label, each.live) for each in USES.values()}
    partitions = [partition_load(use.live).value if use.partitions and not use.roof else None for use in uses]
    yield table(
        "live_loads",
        field("use", [use.name for use in uses]),
        field("storeys", [storey_range(building, (storey for storey, _ in each)) for each in zones.values()]),
        field("finish", [finish for _, finish in zones]),
        field("area", [sum(area for _, area in each) for each in zones.values()], "m²"),
        field("live", [use.live for use in uses], "kN/m²"),
        *([field("partitions", partitions, "kN/m²")] if any(partitions) else []),
        note=source_note(LIVE_TABLE.text) if all((use.name, use.live) in tabulated for use in uses) else None,
    )
    heaviest = max(uses, key=lambda each: each.live)
    yield text(
        say("loads.largest_live", load=heaviest.live, use=heaviest.name),
        None if reduction else say("loads.not_reduced"),
    )
    if reduction:
        members = results.solved.gravity.model.members
        least = int(reduction.factor.value.argmin())
        yield text(say("loads.reduced", member=members[least].text(building), equation=Ref("live_reduction")))
        yield Equation("live_reduction", reduction.factor.at(least))
        if roof := reduction.roof_factor:
            least = int(roof.value.argmin())
            steps = equations(
                **{f"roof_reduction_{k}": each for k, each in enumerate(derivation(roof.at(least)), 1)}
            )
            yield text(
                say("loads.roof_reduced", member=members[least].text(building), equations=to_all(steps))
            )
            yield from steps
        yield table(
            "live_reductions",
            *member_fields(building, members),
            symbolic("tributary_area", "A_T", reduction.areas, "m²"),
            symbolic("element_factor", "K_LL", reduction.element_factors, digits=0),
            measured("factor", reduction.factor),
            *([measured("roof_factor", roof)] if roof else []),
            placement=Placement.DATA_ONLY,
        )
    if loads.rain:
        rain = rain_load(loads.rain.static_depth, loads.rain.hydraulic_head)
        ponds = bool(rain.value > 0)
        yield text(
            say("loads.rain", equation=Ref("rain"), load=number(rain)) if ponds else say("loads.no_rain")
        )
        yield Equation("rain", rain, is_printed=ponds)
    else:
        yield text(say("check.rain.not_checked"))


def _weight(results: Results) -> Iterator[Block]:
    building, masses = results.project.building, results.solved.structure.masses
    weights, settings = results.solved.structure.storey_weights, results.project.settings
    shaken = {kind: each[1:] * (weights > 0) for kind, each in masses.by_kind.items()}
    kinds = {kind: shaken[kind] for kind in _KINDS if np.any(shaken.get(kind, 0))}
    own = {kind: kinds[kind] for kind in _KINDS[:6] if kind in kinds}
    added = {kind: each for kind, each in kinds.items() if kind not in own}
    own_total, total = sum(own.values(), np.zeros_like(weights)), masses.weight.sum()
    yield Heading(say("loads.weight_title"))
    yield text(
        say("loads.weight", clause=SEISMIC_WEIGHT.text),
        say("loads.with_live" if "live" in kinds else "loads.without_live"),
        say("loads.overlap_deducted", weight=results.solved.gravity.overlap)
        if settings.deduct_overlaps
        else None,
        say("loads.masonry_shared") if settings.share_masonry else None,
        say("loads.basement") if building.seismic_base else None,
        say("loads.own_table", table=Ref("own_weight")),
    )
    yield table(
        "own_weight",
        *by_storey(
            building,
            *(field(kind, each, "kN", 1, say(f"model.kind.{kind}")) for kind, each in own.items()),
            field("sum", own_total, "kN", 1),
        ),
        total=[*(each.sum() for each in own.values()), own_total.sum()],
        note=say("loads.stair_finish") if "stair" in own else None,
    )
    heaviest = max(own, key=lambda kind: own[kind].sum())
    yield text(
        say(
            "loads.heaviest_kind",
            kind=say(f"model.kind.{heaviest}"),
            share=100 * own[heaviest].sum() / own_total.sum(),
        ),
        say("loads.weight_table", table=Ref("seismic_weight")),
    )
    yield table(
        "seismic_weight",
        *by_storey(
            building,
            field("own_weight", own_total, "kN", 1),
            *(field(kind, each, "kN", 1, say(f"loads.kind.{kind}")) for kind, each in added.items()),
            symbolic("weight", "w_x", weights, "kN"),
        ),
        total=[own_total.sum(), *(each.sum() for each in added.values()), total],
    )
    area = results.regularity.outlines.slab_areas[weights > 0].sum()
    floors = np.flatnonzero(weights.round(2) == weights.round(2).max()).tolist()
    yield text(
        say("loads.total_weight", total=total, own=100 * own_total.sum() / total),
        say("loads.per_area", load=total / area) if area else None,
        say(
            "loads.heaviest_floors" if floors[1:] else "loads.heaviest_floor",
            floor=storey_range(building, floors),
            share=100 * weights.max() / total,
        )
        if np.count_nonzero(weights) > len(floors)
        else None,
    )
    yield from _centres(results)


def _centres(results: Results) -> Iterator[Block]:
    building, structure = results.project.building, results.solved.structure
    masses, rigidity = structure.masses, structure.centres_of_rigidity()
    offsets = np.abs(masses.centre - rigidity) * (masses.weight > 0)[:, None]
    shares = offsets / structure.floors.sizes
    at = np.unravel_index(shares.argmax(), shares.shape)
    yield text(say("loads.centres", table=Ref("centres")))
    yield table(
        "centres",
        *by_diaphragm(
            results.solved.gravity.model,
            field("mass", masses.mass, "t"),
            field("inertia", masses.inertia, "t·m²", 0),
            *(
                each
                for key, points in (("mass_centre", masses.centre), ("rigidity_centre", rigidity))
                for each in grouped(
                    say(f"column.{key}"),
                    key,
                    symbolic("x", "x", points[:, 0], "m", 3),
                    symbolic("y", "y", points[:, 1], "m", 3),
                )
            ),
        ),
    )
    if offsets.max() < 0.005:
        yield text(say("loads.centred"))
        return
    # The table gives the centres to a millimetre.
    alike = np.isclose(shares[:, at[1]], shares[at], 0, 0.0005 / structure.floors.sizes[at])
    yield text(
        say(
            "loads.off_centre",
            offset=offsets[at],
            share=100 * shares[at],
            direction="XY"[at[1]],
            storey=storey_range(building, np.asarray(structure.floors.storeys)[alike].tolist()),
        ),
        say("loads.within_accidental" if shares[at] < ECCENTRICITY else "loads.beyond_accidental"),
    )
