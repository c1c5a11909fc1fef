"""The sheets of the building and its loads."""

from pyxl.codes.sni1727.dead import FINISHES, WALLS
from pyxl.codes.sni1727.live import USES
from pyxl.excel.input import notation
from pyxl.excel.input.kinds import (
    YES_OR_NO,
    Amount,
    Choice,
    Name,
    Notation,
    OrElse,
    choice,
    literal,
    none_word,
)
from pyxl.excel.input.schema import Field, Sheet
from pyxl.excel.input.sheets.concrete_tests import CONCRETE_TESTS
from pyxl.excel.input.sheets.fields import (
    AREA_LOAD,
    BOTH_WAYS,
    LINE_LOAD,
    LINES,
    MATERIAL,
    NAME,
    POINTS,
    RANGE,
    SECTION,
    STOREYS,
    TEXT,
    WEIGHT,
    needed,
    picks,
)
from pyxl.project.loads import USER_CASES, Wind
from pyxl.project.sections import Material
from pyxl.wording import say

_STRENGTHS = (Field(key, Amount("kN", 1, 1e8), width=18) for key in ("strength_x", "strength_y"))
_LEVEL_KINDS = choice("level", "floor", "sloof", "beams", "mezzanine", "penthouse", "basement")
_ANGLE, _COORDINATE = Amount("°", -360, 360), Amount("m", -1e7, 1e7, decimal=True)
_FROM_POINT = Field("from_point", Name("points"), width=16, since=2)
_ENDS = Field("ends", choice("ends", "rigid", "pinned"), default="rigid")
_TURNED = Field("angle", _ANGLE, default=0.0)
_WALL_THICKNESS = OrElse(Amount("mm", 100, 2000), none_word)
_GRID_FIELDS = (
    Field("axis", Choice({"x": "X", "y": "Y", "ring": say("workbook.choice.ring")}), required=True),
    NAME,
    *needed(Amount("m", -2000, 2000), "position"),
    Field("line_kind", choice("lines", "main", "secondary"), default="main"),
    Field("line_angle", _ANGLE, default=0.0, since=2),
    _FROM_POINT,
)
_MEMBER_FIELDS = (
    Field(
        "member",
        Choice({kind: say(f"model.kind.{kind}") for kind in ("column", "beam", "wall", "brace")}),
        True,
    ),
    Field("section", Name("sections")),
    Field("thickness", _WALL_THICKNESS),
    *STOREYS,
    Field("start", Name("points"), required=True, width=18),
    Field("end", Name("points"), width=18),
    _TURNED,
    _ENDS,
    MATERIAL,
)
_MATERIAL_FIELDS = (
    NAME,
    Field("material_kind", choice("material", "concrete", "steel"), default="concrete"),
    Field("strength", OrElse(Amount("MPa", 10, 700), notation.grade)),
    Field("modulus", Amount("MPa", 5000, 250_000), width=18),
    Field("poisson", Amount("", 0, 0.45)),
    Field("unit_weight", Amount("kN/m³", 0, 100)),
    Field("ultimate", Amount("MPa", 200, 1000)),
    Field("expected_ratio", Amount("", 1, 2), default=Material.expected_ratio),
)
_SECTION_FIELDS = (
    NAME,
    Field("size", Notation(notation.dimensions), width=24),
    MATERIAL,
    Field("area", Amount("mm²", 50, 1e7)),
    *(Field(key, Amount("mm⁴", 1e3, 1e13)) for key in ("i33", "i22", "torsion_constant")),
)
_STAIR_FIELDS = (
    NAME,
    *RANGE,
    Field("waist", Amount("mm", 70, 500), required=True),
    Field("riser", Amount("mm", 80, 250), required=True),
    Field("going", Amount("mm", 150, 600), required=True),
    MATERIAL,
    Field("dead_area", AREA_LOAD, default=FINISHES["tile_on_mortar"].fixed, width=16),
    Field("live_area", AREA_LOAD, default=USES["stairs"].live),
    POINTS,
    Field("stair_span", Amount("m", 1, 15), since=2),
    Field("hung_landing", YES_OR_NO, default=False, since=2),
)
_STOREY_FIELDS = (
    NAME,
    *needed(Amount("m", 0.5, 20), "height"),
    *_STRENGTHS,
    Field("level_kind", _LEVEL_KINDS, width=26, since=2),
)
_SLAB_THICKNESS = Field("thickness", OrElse(Amount("mm", 50, 1000), none_word), True)
_BEAM_FIELDS = (SECTION, *RANGE, Field("direction", BOTH_WAYS, default="both"), LINES, _ENDS, POINTS)
BUILDING = (
    Sheet("storeys", "table", "building", _STOREY_FIELDS, True),
    Sheet("grid", "table", "building", _GRID_FIELDS, True),
    Sheet(
        "points", "table", "building", (NAME, *needed(_COORDINATE, "x", "y"), _FROM_POINT, _TURNED), since=2
    ),
    Sheet("materials", "table", "building", _MATERIAL_FIELDS, True),
    Sheet("sections", "table", "building", _SECTION_FIELDS, True),
    Sheet("columns", "table", "building", (SECTION, *RANGE, _TURNED, POINTS)),
    Sheet("beams", "table", "building", _BEAM_FIELDS),
    Sheet("slabs", "table", "building", (_SLAB_THICKNESS, *RANGE, MATERIAL, POINTS)),
    Sheet(
        "walls", "table", "building", (Field("thickness", _WALL_THICKNESS, True), *RANGE, MATERIAL, POINTS)
    ),
    Sheet("braces", "table", "building", (SECTION, *RANGE, POINTS)),
    Sheet("members", "table", "building", _MEMBER_FIELDS, since=2),
    Sheet("stairs", "table", "building", _STAIR_FIELDS),
    *CONCRETE_TESTS,
)
_FLOOR_LOAD_FIELDS = (
    Field("use", picks(USES), width=46),
    *RANGE,
    Field("finish", Name("finishes"), width=18),
    Field("dead_area", AREA_LOAD, width=16),
    Field("live_area", AREA_LOAD),
    Field("partitions", YES_OR_NO),
    POINTS,
)
_FINISH_FIELDS = (
    NAME,
    Field("layer", picks(FINISHES), width=46),
    Field("thickness", Amount("mm", 1, 1000)),
    Field("own_layer", TEXT, width=24),
    Field("load", AREA_LOAD),
)
_LINE_LOAD_FIELDS = (
    NAME,
    *RANGE,
    Field("direction", BOTH_WAYS, default="both"),
    LINES,
    Field("wall_type", picks(WALLS), width=40),
    Field("height", Amount("m", 0.1, 20)),
    Field("openings", Amount("", 0, 0.95), default=0.0),
    Field("dead_line", LINE_LOAD),
    Field("live_line", LINE_LOAD),
    POINTS,
)
_ROOF_FIELDS = (
    NAME,
    *RANGE,
    Field("roof_dead", AREA_LOAD, required=True, width=18),
    Field("live_area", AREA_LOAD, default=USES["roof"].live),
    Field("pitch", Amount("°", 0, 60), default=0.0),
    Field("overhang", Amount("m", 0, 3), default=0.0),
    Field("trusses", BOTH_WAYS, default="both"),
    POINTS,
)
_WEATHER_FIELDS = (
    Field("speed", Amount("m/s", 10, 100)),
    Field("exposure", literal("B", "C", "D"), default=Wind.exposure),
    Field("enclosure", choice("enclosure", "enclosed", "partially_enclosed", "open"), default=Wind.enclosure),
    *(Field(key, Amount("", 0.5, 3), default=getattr(Wind, key)) for key in ("kd", "kzt", "ke", "gust")),
    Field("wind_damping", Amount("", 0.005, 0.1), default=Wind.damping),
    Field("parapet", Amount("m", 0, 10), default=Wind.parapet),
    *(Field(key, Amount("mm", 0, 1000)) for key in ("static_depth", "hydraulic_head")),
)
LOADS = (
    Sheet("floor_loads", "table", "loads", _FLOOR_LOAD_FIELDS),
    Sheet("finishes", "table", "loads", _FINISH_FIELDS),
    Sheet("roofs", "table", "loads", _ROOF_FIELDS, since=2),
    Sheet("line_loads", "table", "loads", _LINE_LOAD_FIELDS),
    Sheet(
        "equipment",
        "table",
        "loads",
        (NAME, *RANGE, Field("dead_weight", WEIGHT, True), Field("live_weight", WEIGHT, default=0.0), POINTS),
    ),
    Sheet("weather", "form", "loads", _WEATHER_FIELDS),
    Sheet(
        "combinations",
        "table",
        "loads",
        (NAME, *(Field(f"case_{case}", Amount("", -10, 10), width=7) for case in USER_CASES)),
    ),
)
