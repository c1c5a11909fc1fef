"""The building's data, and its model."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.project.building import Building
from pyxl.project.geometry import length
from pyxl.project.sections import Section as CrossSection
from pyxl.project.settings import Modelling
from pyxl.report import plans, views
from pyxl.report.blocks import Block, Subchapter, Table
from pyxl.report.figures import Drawing
from pyxl.report.frame_lines import busiest_line
from pyxl.report.parts import by_storey, field, printed_if, referring, storey_range, symbolic, table, text
from pyxl.report.storeys import storeys_named
from pyxl.report.topics.assumptions import CRACKED, assumptions_table
from pyxl.structure.model import Model
from pyxl.studies.results import Results
from pyxl.wording import Message, Ref, say, symbol

_MOST_PLANS = 4


def building_subchapter(results: Results) -> Subchapter:
    return Subchapter("building", say("model.data_title"), list(_data(results)), say("sheet.building"))


def model_subchapter(results: Results) -> Subchapter:
    return Subchapter("model", say("model.title"), list(_model(results)), say("sheet.building"))


def _data(results: Results) -> Iterator[Block]:
    project, floors = results.project, results.solved.structure.floors
    building, identity, areas = project.building, project.identity, results.regularity.outlines.slab_areas
    length, width = floors.bounds[:, 1].max(axis=0) - floors.bounds[:, 0].min(axis=0)
    kinds = [say(f"workbook.choice.level.{each.kind}") for each in building.storeys]
    first = next(k for k, each in enumerate(building.storeys) if not each.in_ground)
    depth = -(building.base_elevation + building.levels[building.seismic_base])
    has_kinds = any(each.kind != "floor" for each in building.storeys)
    yield text(
        say(
            "model.located"
            if identity.location.casefold() not in identity.building.casefold()
            else "model.named",
            name=identity.building,
            place=identity.location,
        ),
        say("model.size", storeys=building.storey_count, height=building.height, length=length, width=width),
        say("model.from_below", depth=depth) if depth > 0 else None,
        None if project.rules.shows(3) else identity.note or None,
        *_levels(building),
        say("model.storeys", table=Ref("storeys"), area=areas.sum()),
    )
    yield table(
        "storeys",
        *by_storey(
            building,
            field("storey_height", floors.heights, "m"),
            field("elevation", np.array(building.levels[1:]) + building.base_elevation, "m"),
            field("slab_area", areas, "m²"),
            *[field("level_kind", kinds, label=say("workbook.field.level_kind"))] * has_kinds,
        ),
        total=[floors.heights.sum(), None, areas.sum(), *[None] * has_kinds],
    )
    used = [member.section.material for member in results.solved.gravity.model.members]
    materials = list(
        dict.fromkeys(
            [
                *used,
                *(slab.material for slab in building.slabs),
                *(stair.material for stair in building.stairs),
            ]
        )
    )
    has_steel = any(each.kind == "steel" for each in materials)
    heights = [each.height for each in building.storeys if each.counts]
    yield text(
        say("model.one_height", height=heights[0])
        if min(heights) == max(heights)
        else say("model.heights", least=min(heights), most=max(heights)),
        say(
            "model.naming",
            storey=building.storey_label(first, brief=True),
            floor=building.storeys[first].label,
        ),
        say("model.materials", table=Ref("materials")),
    )
    yield table(
        "materials",
        field("material", [each.name for each in materials]),
        printed_if(
            has_steel,
            field("kind", [say(f"model.material.{each.kind}") for each in materials]),
        ),
        field(
            "strength",
            [each.strength for each in materials],
            "MPa",
            label=None if has_steel else symbol("f'_c"),
        ),
        symbolic("modulus", "E", [each.modulus for each in materials], "MPa", 0),
        symbolic("poisson", "ν", [each.poisson for each in materials]),
        field("unit_weight", [each.unit_weight for each in materials], "kN/m³"),
    )
    detailing, members = project.reinforcement.detailing, results.members
    cast_in = sum(len(each.members) for each in members.cast_in) if members else 0
    yield text(
        say("model.bars", fy=detailing.fy_deformed) if members else None,
        say("model.plain_bars", fy=detailing.fy_plain) if members and members.uses_plain_bars else None,
        say("model.members", table=Ref("members")),
        say("model.cast_in", count=cast_in) if cast_in else None,
    )
    yield _members(results)
    yield text(*_lateral_system(results))


def _lateral_system(results: Results) -> Iterator[Message]:
    """What the model has in each direction, whatever its system is called."""
    found: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for each in results.solved.lateral:
        found[(*["frame"] * each.framed, *sorted(each.stiffeners, reverse=True))].append(each.name)
    for kinds, names in found.items():
        if kinds:
            members = [say(f"model.resisting.{kind}") for kind in kinds]
            yield say("model.resisted", directions=names, members=members)


def _levels(building: Building) -> Iterator[Message]:
    for kind in dict.fromkeys(each.kind for each in building.storeys if each.kind != "floor"):
        own = (index for index, each in enumerate(building.storeys) if each.kind == kind)
        yield say(f"model.levels.{kind}", storeys=storey_range(building, own))


def size_of(section: CrossSection) -> Message:
    sizes = {name: getattr(section, name) * MM_PER_M for name in ("width", "depth", "web", "flange")}
    return say(f"model.shape.{section.shape}", **sizes, area=section.properties.area * MM_PER_M**2)


def _members(results: Results) -> Table:
    building = results.project.building
    groups: dict[tuple[str, str | None, Message, str], list[int]] = defaultdict(list)
    for member in results.solved.gravity.model.members:
        section = member.section
        if member.kind == "wall":
            groups[
                "wall", None, say("model.thick", size=section.width * MM_PER_M), section.material.name
            ].append(member.storey)
        else:
            groups[member.kind, section.name, size_of(section), section.material.name].append(member.storey)
    for slab in building.slabs:
        groups["slab", None, say("model.thick", size=slab.thickness * MM_PER_M), slab.material.name].append(
            slab.storey
        )
    order = ["column", "beam", "wall", "brace", "slab"]
    keys = sorted(groups, key=lambda key: (order.index(key[0]), key[1] or ""))
    places = [
        (storey_range if key[0] in ("beam", "slab") else storeys_named)(building, groups[key]) for key in keys
    ]
    return table(
        "members",
        field("member", [say(f"model.kind.{key[0]}") for key in keys]),
        field("section", [key[1] for key in keys]),
        field("size", [key[2] for key in keys], "mm"),
        field("material", [key[3] for key in keys]),
        replace(
            field("storeys", [storey_range(building, groups[key]) for key in keys]),
            printed=[field("storeys", places, label=say("model.place"))],
        ),
        field("count", [None if key[0] == "slab" else len(groups[key]) for key in keys], digits=0),
    )


def _with_end_columns(model: Model) -> list[float]:
    """Of each wall with a column at both ends: the share of their gross inertia that the model keeps."""
    shares = []
    for wall in model.of_kind("wall"):
        first, second = (model.columns_at.get((wall.storey, at)) for at in wall.segment)
        if first and second:
            web = wall.section.material.modulus * wall.section.properties.i33
            axial = sum(
                each.section.material.modulus * each.section.properties.area for each in (first, second)
            )
            ends = axial * length(wall.segment) ** 2 / 4
            kept = wall.section.material.modulus * model.frame.elements[wall.elements[0]].properties.i33
            shares.append((kept + ends) / (web + ends))
    return shares


def _wall_columns(model: Model, modelling: Modelling) -> Message | None:
    if modelling.cracked_wall >= 1 or not any(model.walls_at.get(key) for key in model.columns_at):
        return None
    if modelling.crack_wall_columns:
        return say("model.cracked_whole", factor=modelling.cracked_wall)
    shares = _with_end_columns(model)
    return say("model.stiff_ends", factor=max(shares)) if shares else None


def _model(results: Results) -> Iterator[Block]:
    project, model = results.project, results.solved.gravity.model
    building, counts = project.building, Counter(each.storey for each in model.floors)
    modelling = project.settings.modelling
    has_concrete = any(each.section.material.kind == "concrete" for each in model.members)
    parted = [storey for storey, count in counts.items() if count > 1]
    yield text(
        say("model.method", nodes=len(model.frame.nodes)),
        say("model.pinned" if modelling.pinned_base else "model.fixed"),
        say("model.walls") if building.walls else None,
        say("model.braces") if building.braces else None,
        say("model.diaphragms", storeys=storey_range(building, parted)) if parted else None,
        say("model.turned", angle=building.grid.turn) if building.grid.turn else None,
        say("model.loads"),
    )
    yield text(
        say(
            "model.cracked" if building.walls else "model.cracked_frame",
            clause=CRACKED.text,
            column=modelling.cracked_column,
            beam=modelling.cracked_beam,
            wall=modelling.cracked_wall,
        )
        if has_concrete
        else None,
        _wall_columns(model, modelling),
        say("model.rigid_zone", share=100 * modelling.rigid_zone) if modelling.rigid_zone else None,
        say("model.assumptions", table=Ref("assumptions")) if project.assumptions else None,
        say("model.view", figure=Ref("view_3d")),
    )
    yield Drawing("view_3d", say("caption.view_3d"), [views.three_dimensional(model)])

    groups = plans.alike_floors(model)
    if len(groups) > _MOST_PLANS:
        groups = [*sorted(sorted(groups[:-1], key=len, reverse=True)[: _MOST_PLANS - 1]), groups[-1]]
    keys = [f"plan_{group[0] + 1}" for group in groups]
    yield text(say("model.plans", figures=referring(keys)))
    for key, group in zip(keys, groups, strict=True):
        view = plans.floor_plan(model, group[0], project.loads.roofs)
        caption = say("caption.plan", storeys=storey_range(building, group))
        yield Drawing(key, caption, [view], legend=plans.legend(view))

    lines, keys = [busiest_line(model, axis) for axis in (0, 1)], ["elevation_x", "elevation_y"]
    yield text(say("model.elevations", figures=referring(keys)))
    for key, line in zip(keys, lines, strict=True):
        caption = say("caption.elevation", line=line.name, direction="XY"[line.axis])
        yield Drawing(
            key, caption, [views.elevation(model, line)], largest_scale=views.elevation_scale(building)
        )

    if project.assumptions:
        yield assumptions_table(project)
