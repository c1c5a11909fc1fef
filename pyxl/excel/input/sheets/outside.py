"""The sheets of results from another program, or typed."""

from pyxl.csi.units import FORCES, LENGTHS
from pyxl.excel.input.kinds import (
    YES_OR_NO,
    Amount,
    Choice,
    Name,
    choice,
    literal,
)
from pyxl.excel.input.schema import Field, Sheet
from pyxl.excel.input.sheets.fields import (
    MATERIAL,
    NAME,
    SECTION,
    TEXT,
)
from pyxl.wording import say

_UNITS = Field("force_unit", literal(*FORCES)), Field("length_unit", literal(*LENGTHS))
_ROLES = choice(
    "case_role", "dead", "live", "earthquake_x", "earthquake_y", "combination", "seismic_combination"
)
_STOREY = Field("storey", Name("storeys"))
_AS_A_BEAM = (
    Field("in_frame", YES_OR_NO, default=True),
    Field("flange", Amount("mm", 0, 1000), default=0.0),
    Field("flanges", Amount("", 1, 2, whole=True)),
)
_FORCE, _MOMENT, _MOVEMENT = Amount("kN", -1e6, 1e6), Amount("kN·m", -1e6, 1e6), Amount("mm", -20_000, 20_000)


def _kinds(*kinds: str) -> Choice:
    return Choice({kind: say(f"model.kind.{kind}") for kind in kinds})


_CASE_FIELDS = (
    NAME,
    Field("case_role", _ROLES, True, width=30),
    Field("reduced", YES_OR_NO, width=18),
    Field("scaled", YES_OR_NO, default=True, width=18),
    Field("amplified", YES_OR_NO, default=False, width=18),
)
_TIE_FIELDS = (
    Field("name", TEXT, True, width=30),
    Field("section", Name("sections")),
    Field("member", _kinds("beam", "column")),
    _STOREY,
    *_AS_A_BEAM,
    Field("thickness", Amount("mm", 100, 2000)),
    Field("pier_length", Amount("mm", 300, 60_000)),
    MATERIAL,
)
_FORCE_FIELDS = (
    NAME,
    Field("member", _kinds("beam", "column", "wall"), True),
    SECTION,
    _STOREY,
    Field("clear_length", Amount("m", 0.3, 30), True),
    Field("force_level", choice("force_level", "factored", "dead", "live"), default="factored"),
    Field("zone", choice("zone", "support", "midspan", "all"), default="all"),
    *(
        Field(key, kind, default=0.0, width=11)
        for key, kind in (
            ("mu", _MOMENT),
            ("vu", _FORCE),
            ("tu", _MOMENT),
            ("pu", _FORCE),
            ("mu2", _MOMENT),
            ("vu2", _FORCE),
        )
    ),
    *_AS_A_BEAM,
)
_MOVEMENT_FIELDS = (
    NAME,
    Field("storey", Name("storeys"), True),
    Field("movement_level", choice("movement_level", "design", "elastic", "amplified"), True, width=34),
    *(Field(f"{key}_{axis}", _MOVEMENT, width=16) for key in ("moved", "drifted") for axis in "xy"),
)
OUTSIDE = (
    Sheet(
        "source",
        "form",
        "outside",
        (Field("results_from", choice("results_from", "own", "tables"), default="own"), *_UNITS),
    ),
    Sheet("table_files", "table", "outside", (Field("table_file", TEXT, True, width=60), *_UNITS)),
    Sheet("pasted_tables", "pasted", "outside"),
    Sheet("cases", "table", "outside", _CASE_FIELDS),
    Sheet("ties", "table", "outside", _TIE_FIELDS),
    Sheet("typed_forces", "table", "outside", _FORCE_FIELDS),
    Sheet("typed_movements", "table", "outside", _MOVEMENT_FIELDS),
)
