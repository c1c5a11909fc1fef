"""Fields and kinds of cell that several sheets share."""

from functools import partial
from typing import Any

from pyxl.codes.sni1726.systems import SYSTEMS
from pyxl.excel.input import notation
from pyxl.excel.input.kinds import (
    Amount,
    Choice,
    Kind,
    Name,
    Notation,
    choice,
)
from pyxl.excel.input.schema import Field
from pyxl.wording import say

TEXT = Kind()
AREA_LOAD, LINE_LOAD, WEIGHT = Amount("kN/m²", 0, 50), Amount("kN/m", 0, 200), Amount("kN", 0, 50_000)
ACCELERATION, SITE_FACTOR, SHARE = Amount("g", 0.01, 4), Amount("", 0.5, 5), Amount("", 0, 1)
NAME = Field("name", TEXT, required=True, width=20)
MATERIAL = Field("material", Name("materials"), width=16)
SECTION = Field("section", Name("sections"), required=True)
STOREYS = tuple(Field(key, Name("storeys"), width=14) for key in ("storey_from", "storey_to"))
RANGE = (*STOREYS, *(Field(key, Name("grid"), width=8) for key in ("x_from", "x_to", "y_from", "y_to")))
POINTS = Field("points", TEXT, width=34, since=2)
BOTH_WAYS = Choice({"x": "X", "y": "Y", "both": say("workbook.choice.both")}, (("xy", "both"),))
LINES = Field("lines", choice("lines", "main", "secondary", "all"), default="main")
BARS, LAYERS = Notation(notation.bars), Notation(notation.layers)
SPACED, HOOPS = Notation(notation.spaced), Notation(partial(notation.spaced, count=2))


def picks(rows: dict[str, Any]) -> Choice:
    return Choice({key: row.label for key, row in rows.items()})


def needed(kind: Kind, *keys: str) -> tuple[Field, ...]:
    return tuple(Field(key, kind, required=True) for key in keys)


def with_defaults(owner: type, /, **kinds: Kind) -> tuple[Field, ...]:
    """With the defaults of the class that they fill."""
    return tuple(
        Field(key, kind, default=getattr(owner, key), assumption=True) for key, kind in kinds.items()
    )


SYSTEM_ROWS = Choice(
    {key: say("workbook.keyed", key=key, label=row.label) for key, row in SYSTEMS.items()},
    (("srpmk", "C.5"), ("srpmm", "C.6"), ("srpmb", "C.7")),
)


MEMBER_KINDS = Choice(
    {kind: say(f"model.kind.{kind}") for kind in ("beam", "column", "wall", "slab", "stair")}
)
