"""What the program is, and how it compares with published results and with OpenSeesPy."""

import json
from collections.abc import Iterator
from pathlib import Path

from pyxl.report.blocks import Block, Heading
from pyxl.report.parts import field, table, text
from pyxl.system.version import VERSION
from pyxl.wording import Cite, Ref, say

# Written with docs/validation.md, from the same comparisons.
VALIDATION = Path(__file__).with_name("validation.json")
_OF_SOLVER = ("frames", "walls", "building", "random")


def program_blocks(has_model: bool, has_members: bool, has_repairs: bool) -> Iterator[Block]:
    """Only the validation of what this study has used."""
    used = [*_OF_SOLVER * has_model, "seismic", *["members"] * has_members]
    found = json.loads(VALIDATION.read_text(encoding="utf-8"))
    subjects = [say(f"verification.validated.{key}", buildings=found[key].get("buildings")) for key in used]
    largest = [found[key]["largest"] for key in used]
    yield Heading(say("verification.program.title"))
    yield text(
        say(
            "verification.program.own" if has_model else "verification.program.imported",
            version=VERSION,
            numpy=Cite("numpy"),
            scipy=Cite("scipy"),
            method=Cite("hibbeler"),
        )
    )
    yield text(
        say("verification.program.validated", table=Ref("validation")),
        say("verification.program.oracle", source=Cite("openseespy")) if has_model else None,
        say(
            "verification.program.worst", largest=max(largest), subject=subjects[largest.index(max(largest))]
        ),
    )
    yield table(
        "validation",
        field("subject", subjects, label=say("verification.program.subject")),
        field(
            "against",
            [say(f"verification.against.{key}", wight=Cite("wight", narrative=True)) for key in used],
            label=say("verification.program.against"),
        ),
        field("count", [found[key].get("values") for key in used], "", 0, say("verification.program.count")),
        field("largest", largest, "%", 2, say("verification.program.largest")),
        caption=say("verification.program.caption"),
        note=say("verification.program.note", version=VERSION),
    )
    if has_repairs:
        yield text(say("verification.program.repairs"))
