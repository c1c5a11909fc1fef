"""The start sheet, the project and its settings."""

from pyxl.excel.input.kinds import (
    YES_OR_NO,
    Amount,
    Choice,
    Name,
    Sentence,
    choice,
    literal,
)
from pyxl.excel.input.schema import Field, Sheet
from pyxl.excel.input.sheets.fields import (
    SHARE,
    TEXT,
    with_defaults,
)
from pyxl.project.document import DATA, ORIGINS, Rules, Topic
from pyxl.project.nonlinear import Nonlinear
from pyxl.project.settings import Modelling, Settings

START = Sheet("start", "form", "general", (Field("format_version", Amount("", 1, 1e6, whole=True)),))
PROJECT = Sheet(
    "project",
    "form",
    "general",
    (
        Field("building", TEXT, required=True),
        *(
            Field(key, TEXT)
            for key in ("title", "other_title", "location", "work", "author", "student_number")
        ),
        *(Field(key, TEXT) for key in ("programme", "faculty", "institution", "city")),
        *(Field(key, TEXT) for key in ("supervisor_1", "supervisor_2", "year", "note")),
        Field("base_elevation", Amount("m", -100, 5000), default=0.0),
        Field(
            "language",
            Choice({"id": "Indonesia", "en": "English"}, (("inggris", "en"), ("indonesian", "id"))),
        ),
    ),
    required=True,
)

_CRACKED, _PERIOD = Amount("", 0.05, 1), Amount("s", 0.02, 20)
_SETTING_FIELDS = (
    *with_defaults(Modelling, cracked_column=_CRACKED, cracked_beam=_CRACKED, cracked_wall=_CRACKED),
    *with_defaults(Modelling, beam_torsion=Amount("", 0.01, 1), rigid_zone=SHARE),
    *with_defaults(Modelling, shear_deformation=YES_OR_NO, p_delta=YES_OR_NO, pinned_base=YES_OR_NO),
    *with_defaults(
        Settings,
        live_in_weight=SHARE,
        reduce_live_load=YES_OR_NO,
        period=choice("period", "computed", "at_least_approximate", "approximate"),
        accidental_torsion=choice("torsion", "when_required", "always"),
        design_forces=choice("forces", "dynamic", "spectrum", "history", "static"),
        record_scaling=choice("scaling", "match", "amplitude", "pga", "none"),
        match_from=_PERIOD,
        match_to=_PERIOD,
        damping=Amount("", 0.005, 0.05),
        damping_model=choice("damping", "constant", "rayleigh"),
        integration=choice("integration", "exact", "newmark"),
        drift_over_rho=choice("rule", "standard", "always"),
        drift_scaling=choice("rule", "standard", "always"),
        drift_point=choice("drift_point", "projected", "own_centres"),
        performance_by=choice("performance", "storey", "roof"),
    ),
    Field("synthetic_pairs", Amount("", 0, 20, whole=True), default=Settings.synthetic_pairs),
    Field("seed", Amount("", 0, 1e9, whole=True), default=Settings.seed),
    Field("diagram_line", Name("grid")),
    Field("force_tables", choice("force_tables", "cases", "combinations"), default=Settings.force_tables),
    *(
        Field(key, YES_OR_NO, default=False, assumption=True, since=2)
        for key in ("deduct_overlaps", "share_masonry")
    ),
    Field("axes_angle", Amount("°", -180, 180), assumption=True, since=2),
    Field("pattern_live_load", YES_OR_NO, default=True, assumption=True, since=2),
    Field("crack_wall_columns", YES_OR_NO, default=False, assumption=True, since=2),
)

SETTINGS = Sheet("settings", "form", "general", _SETTING_FIELDS)

_HAZARD, _GAIN = choice("hazard", "mce", "design"), Amount("", 1, 1.5)
_NONLINEAR_FIELDS = (
    *with_defaults(
        Nonlinear, nonlinear_history=YES_OR_NO, hazard=_HAZARD, viscous_damping=Amount("", 0.005, 0.025)
    ),
    Field("time_step", Amount("s", 0.0005, 0.05)),
    *with_defaults(
        Nonlinear,
        pushover=YES_OR_NO,
        push_hazard=_HAZARD,
        behaviour=literal("A", "B", "C"),
        push_drift=Amount("", 0.005, 0.08),
        concrete_gain=_GAIN,
        steel_gain=_GAIN,
    ),
    Field("workers", Amount("", 1, 64, whole=True)),
)
NONLINEAR = Sheet("nonlinear", "form", "earthquake", _NONLINEAR_FIELDS)

_FORMAT_FIELDS = (
    Field("document", choice("document", "thesis", "calculation"), default="thesis"),
    *(Field(key, YES_OR_NO, default=True) for key in ("front_matter", "chapter_3", "chapter_4", "chapter_5")),
    Field("paper", literal("A4", "B5", "F4", "Letter")),
    *(Field(f"margin_{side}", Amount("cm", 1.5, 4.2)) for side in ("top", "left", "bottom", "right")),
    Field("font", TEXT),
    Field("font_size", Amount("pt", 9, 14)),
    Field("line_spacing", Amount("", 1, 2)),
    Field("indent", Amount("cm", 0, 2.5)),
    Field("heading_numbers", literal("4.1", "A.")),
    Field("caption_numbers", literal("4.1", "12", "IV-1"), default="4.1"),
    Field("page_numbers", choice("page_numbers", "top_right", "top_center", "bottom_center", "bottom_right")),
    Field("logo", TEXT),
    *(
        Field(key, YES_OR_NO, default=False, since=2)
        for key in ("approval", "declaration", "opening_chapters")
    ),
    Field("working", choice("working", "brief", "full"), default=Rules.working, since=2),
    Field("into", TEXT, since=2),
)
_RESEARCH_FIELDS = (
    Field("entry", choice("entry", "question", "aim", "scope"), default="question", width=20),
    Field("statement", Sentence(), required=True, width=80),
    Field("topic", choice("topic", *(each.value for each in Topic)), width=34),
    Field("other_statement", Sentence(), width=80),
)
_EARLIER_FIELDS = (
    Field("researcher", TEXT, True, width=24),
    Field("subject", TEXT, width=28),
    Field("storey_count", Amount("", 1, 200, whole=True)),
    Field("first_period", Amount("s", 0.02, 20)),
    Field("base_shear", Amount("kN", 1, 1e7)),
    *(Field(key, Amount("mm", 0.01, 20_000), width=16) for key in ("roof", "drift")),
    Field("level", literal("IO", "DC", "LS", "SS")),
    Field("reference", TEXT, width=60),
    Field(
        "their_analysis",
        choice("analysis", "static", "spectrum", "history", "pushover", "nonlinear"),
        width=26,
        since=2,
    ),
    Field("their_height", Amount("m", 2, 1000), since=2),
    Field("their_sds", Amount("g", 0.01, 3), since=2),
    Field("their_finding", Sentence(), width=80, since=2),
    Field(
        "their_topic",
        choice("topic", *(each.value for each in Topic if each is not Topic.AUTHOR)),
        width=34,
        since=2,
    ),
)
_ORIGIN_FIELDS = (
    Field("datum", choice("datum", *DATA), required=True, width=30),
    Field("datum_origin", choice("origin", *ORIGINS), required=True, width=30),
    Field("datum_source", TEXT, width=60),
)
DOCUMENT = (
    Sheet("format", "form", "general", _FORMAT_FIELDS),
    Sheet("research", "table", "general", _RESEARCH_FIELDS, since=2),
    Sheet("origins", "table", "general", _ORIGIN_FIELDS, since=2),
    Sheet("earlier", "table", "general", _EARLIER_FIELDS),
)
