"""The sheets of the strengthening and its prices."""

from pyxl.codes.sni8971.basis import EXPOSURES, FIBRES
from pyxl.codes.sni8971.shear import SCHEMES
from pyxl.excel.input.kinds import (
    YES_OR_NO,
    Amount,
    Name,
    choice,
)
from pyxl.excel.input.schema import Field, Sheet
from pyxl.excel.input.sheets.fields import (
    BARS,
    BOTH_WAYS,
    HOOPS,
    MEMBER_KINDS,
    NAME,
    POINTS,
    RANGE,
    SPACED,
    TEXT,
    with_defaults,
)
from pyxl.project.prices import ASSUMED_PRICES
from pyxl.project.strengthening import Strengthening

_PRODUCT_FIELDS = (
    NAME,
    Field("fibre", choice("fibre", *FIBRES), required=True),
    Field("ply_thickness", Amount("mm", 0.05, 5), required=True),
    Field("frp_strength", Amount("MPa", 100, 7000), required=True),
    Field("frp_strain", Amount("", 0.002, 0.06), required=True),
    Field("frp_modulus", Amount("MPa", 5000, 700_000), required=True),
    Field("frp_exposure", choice("exposure", *EXPOSURES), default="interior", width=18),
    Field("strip_width", Amount("mm", 25, 1500), required=True),
)
_LAYOUT_FIELDS = (
    Field("member", MEMBER_KINDS, required=True, width=16),
    Field("section", Name("sections")),
    *RANGE,
    Field("frp_use", choice("frp_use", "bottom", "top", "shear", "confinement"), required=True, width=22),
    Field("direction", BOTH_WAYS, default="both"),
    Field("product", Name("products")),
    Field("plies", Amount("", 1, 20, whole=True), required=True),
    Field("frp_width", Amount("mm", 25, 4000)),
    Field("strip_spacing", Amount("mm", 25, 4000)),
    Field("scheme", choice("scheme", *SCHEMES), width=16),
    POINTS,
)
_STRENGTHENING_FIELDS = (
    *with_defaults(Strengthening, design_frp=YES_OR_NO),
    Field("product", Name("products")),
    *with_defaults(
        Strengthening,
        most_plies=Amount("", 1, 10, whole=True),
        corner_radius=Amount("mm", 13, 100),
        anchored=YES_OR_NO,
        brace_length=Amount("", 0.3, 1),
        brace_net_area=Amount("", 0.4, 1),
        best_by=choice("best_by", "drift", "displacement", "material", "base_shear", "cost"),
    ),
    *(Field(key, YES_OR_NO, since=2) for key in ("concrete_jackets", "steel_jackets")),
    *(
        Field(key, Amount("MPa", 200, 550), default=getattr(Strengthening, key), since=2)
        for key in ("jacket_fy", "batten_fy")
    ),
)
_JACKET_FIELDS = (
    Field("member", MEMBER_KINDS, required=True, width=16),
    Field("section", Name("sections")),
    *RANGE,
    Field("remedy", choice("remedy", "concrete", "steel", "frp", "none"), required=True, width=20),
    Field("jacket_thickness", Amount("mm", 3, 400)),
    *(Field(key, BARS) for key in ("jacket_bars", "jacket_top_bars")),
    Field("jacket_hoops", HOOPS),
    Field("jacket_mesh", SPACED),
    Field("batten_spacing", Amount("mm", 100, 600)),
    POINTS,
)
_PRICE_FIELDS = (
    Field("work_item", choice("work_item", *ASSUMED_PRICES), required=True, width=52, since=2),
    Field("unit_price", Amount("Rp", 1000, 1e9), required=True, width=16, since=2),
    Field("price_source", TEXT, width=44, since=2),
)
STRENGTHENING = (
    Sheet("strengthening", "form", "strengthening", _STRENGTHENING_FIELDS),
    Sheet("products", "table", "strengthening", _PRODUCT_FIELDS),
    Sheet("frp_layouts", "table", "strengthening", _LAYOUT_FIELDS),
    Sheet("jackets", "table", "strengthening", _JACKET_FIELDS, since=2),
    Sheet("prices", "table", "strengthening", _PRICE_FIELDS, since=2),
)
