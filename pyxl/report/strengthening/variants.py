"""Where the building needs strengthening, its variants side by side, and the best of them."""

from collections.abc import Iterator

from pyxl.project.differences import differences
from pyxl.report.blocks import Block, Heading, Subchapter
from pyxl.report.members.subchapters import kind_blocks, quantity_blocks
from pyxl.report.parts import text
from pyxl.report.rekey import rekeyed
from pyxl.report.storeys import storeys_named
from pyxl.report.strengthening.chosen import chosen_blocks
from pyxl.report.topics.diaphragms import floor_summary
from pyxl.report.variants.comparison import dynamics_blocks, movement_blocks
from pyxl.report.variants.layouts import layout_blocks, members_among, opening_blocks
from pyxl.report.variants.ranking import cost_blocks, ranking_blocks
from pyxl.report.variants.terms import demand_blocks, limit_blocks
from pyxl.structure.members import Member
from pyxl.studies.results import Results
from pyxl.studies.variants import Candidate, drift_ratios, need
from pyxl.studies.verdicts.building import building_checks
from pyxl.wording import say


def needs_strengthening(results: Results) -> bool:
    return any(
        found.beyond_limit or found.soft for found in (need(results, each) for each in results.directions)
    )


def need_blocks(results: Results) -> Iterator[Block]:
    building, needs = results.project.building, [need(results, each) for each in results.directions]
    sentences = []
    for direction, found in zip(results.directions, needs, strict=True):
        sentences.append(
            say(
                "variants.worst_next" if direction.axis else "variants.worst",
                direction=direction.name,
                storeys=storeys_named(building, found.worst),
                ratio=100 * drift_ratios(results, direction).max(),
            )
        )
        faults = [
            say(f"variants.{fault}", storeys=storeys_named(building, storeys))
            for fault, storeys in (("soft", found.soft), ("beyond", found.beyond_limit))
            if storeys
        ]
        stated = say("variants.faulted", faults=faults)
        sentences += [say("variants.faulted_alike") if stated in sentences else stated] * bool(faults)
    wanting: dict[int | None, list[str]] = {}
    for direction, found in zip(results.directions, needs, strict=True):
        wanting.setdefault(max([*found.beyond_limit, *found.soft], default=None), []).append(direction.name)
    sentences += [
        say("variants.no_need", direction=names)
        if top is None
        else say("variants.stiffen", direction=names, storeys=storeys_named(building, range(top + 1)))
        for top, names in wanting.items()
    ]
    yield text(*sentences)


def need_subchapter(results: Results) -> Subchapter:
    return Subchapter("need", say("variants.need_title"), list(need_blocks(results)))


def variant_subchapters(results: Results, found: list[Candidate]) -> Iterator[Subchapter]:
    is_needed = needs_strengthening(results) or results.project.reinforcement.mode == "evaluate"
    title, opening = ("title", "need_title") if is_needed else ("new_title", "sway_title")
    blocks = [Heading(say(f"variants.{opening}")), *need_blocks(results), *opening_blocks(found)]
    yield Subchapter("variants", say(f"variants.{title}"), blocks, say("sheet.variants"))
    for number, each in enumerate(found[1:], 1):
        key = f"variant_{number}"
        blocks = [
            *layout_blocks(found[0], each, f"{key}_"),
            *rekeyed(_added_members(results, each.results), f"{key}_", each.name, in_headings=False),
        ]
        yield Subchapter(key, say("variants.own_title", name=each.name), blocks, say("sheet.variants"))
    blocks = [
        *demand_blocks(found),
        *dynamics_blocks(found),
        *limit_blocks(found),
        *movement_blocks(found),
        *cost_blocks(found),
        *ranking_blocks(found),
    ]
    yield Subchapter("comparison", say("variants.comparison_title"), blocks, say("sheet.comparison"))


def changed_members(base: Results, variant: Results) -> list[Member]:
    """The variant's members that are new, or of another section or material."""
    found = differences(base.project.building, variant.project.building)
    return members_among(variant.solved.gravity.model, [each for each in found if each.after])


def _added_members(base: Results, variant: Results) -> Iterator[Block]:
    yield from chosen_blocks(variant.project.building)
    kinds = {member.kind for member in changed_members(base, variant)}
    if variant.findings is None:
        return
    checks = building_checks(variant)
    if kinds & {"brace", "wall"}:
        # Both draw force through the beams in line with them.
        kinds.add("beam")
    for kind in ("brace", "wall", "column", "beam"):
        if kind in kinds or (kind == "column" and kinds and variant.findings.members.of_kind(kind)):
            yield from kind_blocks(variant.findings, kind, checks, worked=kind in ("brace", "wall"))
    if kinds & {"brace", "wall"} and variant.findings.members.quantities:
        if floors := list(floor_summary(variant, checks)):
            yield from (Heading(say("members.title.floors")), *floors)
        yield from quantity_blocks(variant.findings.members)
