"""All the drawings, and the section that leads the reader to them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from pyxl.report.blocks import Block, Items, Subchapter, Table
from pyxl.report.drawings.beams import beam_drawings
from pyxl.report.drawings.braces import brace_drawings
from pyxl.report.drawings.columns import column_drawings
from pyxl.report.drawings.framing import Marks, elevation_drawing, framing_drawings, plan_drawings
from pyxl.report.drawings.gussets import gusset_drawings
from pyxl.report.drawings.shapes import shape_drawings
from pyxl.report.drawings.slabs import slab_drawings
from pyxl.report.drawings.stairs import stair_drawings
from pyxl.report.drawings.strengthening import strengthening_drawings
from pyxl.report.drawings.walls import wall_drawings
from pyxl.report.figures import Drawing
from pyxl.report.frame_lines import line_of
from pyxl.report.members.bending import bending_subchapter, bending_tables, is_listed
from pyxl.report.parts import referring, text
from pyxl.report.rekey import rekeyed
from pyxl.report.strengthening.variants import changed_members
from pyxl.studies.members.findings import Findings
from pyxl.studies.rebar.schedule import Rebar
from pyxl.studies.results import Results
from pyxl.wording import say

# By the first word of a drawing's key, which is otherwise its subject.
_SUBJECTS = {"brace": ("gusset",), "jacket": ("steel", "concrete"), "wall": ("boundary",)}


def detail_drawings(found: Findings) -> Iterator[Block]:
    rebar = Rebar(found)
    is_marked = is_listed(rebar.entries)
    for draw in (beam_drawings, column_drawings, wall_drawings, slab_drawings, stair_drawings):
        yield from (replace(each, prints_marks=is_marked) for each in draw(rebar))
    yield from strengthening_drawings(found)
    yield from (replace(each, is_printed=is_marked) for each in shape_drawings(rebar))
    yield from bending_tables(rebar)


def own_drawings(results: Results) -> Iterator[Block]:
    groups = (*results.members.groups, *results.members.cast_in) if results.members else ()
    yield from framing_drawings(results.solved.gravity.model, results.project.loads.roofs, groups)
    yield from detail_drawings(results.findings) if results.findings else ()
    yield from brace_drawings(results.solved.gravity.model, results.members)
    yield from gusset_drawings(results.members)
    for number, (name, variant) in enumerate(results.variants, 1):
        model = variant.solved.gravity.model
        added = [each for each in changed_members(results, variant) if each.kind in ("wall", "brace")]
        own = (*variant.members.groups, *variant.members.cast_in) if variant.members else ()
        # A variant is designed afresh, so its subtypes are not those on the first building's plans.
        subtypes, drawings = Marks(own), list[Block]()
        if any(each.mark for each in own):
            drawings += plan_drawings(model, results.project.loads.roofs, subtypes)
        if added:
            elevation = elevation_drawing(model, line_of(model, added[0]), "frame", subtypes=subtypes)
            drawings.append(replace(elevation, is_printed=added[0].kind == "wall"))
        if any(each.kind == "brace" for each in added):
            drawings += [*brace_drawings(model, variant.members), *gusset_drawings(variant.members)]
            if variant.findings:
                braced = Rebar(variant.findings, scheduled=False).in_braced_bays()
                # The thesis has their sections, and the first building's frame in full.
                frame = (*beam_drawings(braced), *column_drawings(braced))
                drawings += [replace(each, is_printed="schedule" in each.key) for each in frame]
        drawings += (
            wall_drawings(Rebar(variant.findings, scheduled=False))
            if variant.findings and any(each.kind == "wall" for each in added)
            else ()
        )
        yield from rekeyed(drawings, f"variant_{number}_", name)


def _subject(key: str) -> str:
    word = key.partition("_")[0]
    return next((name for name, words in _SUBJECTS.items() if word in words), word)


def drawings_subchapter(blocks: list[Block]) -> list[Subchapter]:
    blocks = [replace(each, is_sheet=True) if isinstance(each, Drawing) else each for each in blocks]
    drawings = [each for each in blocks if isinstance(each, Drawing)]
    if not drawings:
        return []
    subjects = defaultdict(list)
    for each in (each for each in drawings if each.is_printed):
        subjects[_subject(each.key)].append(each.key)
    index = Items(
        [say(f"drawing.subject.{name}", figures=referring(keys)) for name, keys in subjects.items()]
    )
    tables = [each for each in blocks if isinstance(each, Table)]
    types = [each for each in tables if "framing_types" in each.key]
    keys = referring([each.key for each in types])
    is_standing = any(say("drawing.surveyed") in each.notes for each in drawings)
    closing = text(
        say("drawing.position_tables", tables=keys) if types else None,
        say("drawing.standing" if is_standing else "drawing.caution"),
    )
    # A table of types follows its plan.
    sheets = [
        each for each in blocks if isinstance(each, Drawing) or "framing_types" in getattr(each, "key", "")
    ]
    shown: list[Block] = [text(say("drawing.opening")), index, closing, *sheets]
    return [
        Subchapter("drawings", say("drawing.title"), shown),
        *bending_subchapter([each for each in tables if each not in types]),
    ]
