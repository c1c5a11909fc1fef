"""The tables that the checks can use, and how each is known: by its title, its columns and their units."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from pyxl.csi.units import NO_UNITS, factor

COMPONENTS = ("p", "v2", "v3", "t", "m2", "m3")
FORCE_TABLES = ("column", "beam", "pier", "frame")
PIER_SIZES = ("thicknessbottom", "widthbottom", "thicknesstop", "widthtop")

_ALIASES = {
    "story": ("storey",),
    "case": ("outputcase", "loadcase/combo", "load", "loadcase"),
    "unique": ("uniquename",),
    "label": ("joint", "point", "line"),
    "section": ("sectionproperty", "analysissection", "analsect", "analysissect"),
    "ux": ("u1", "massx"),
    "uy": ("u2", "massy"),
    "fx": ("globalfx",),
    "fy": ("globalfy",),
    "fz": ("globalfz",),
    "stepnumber": ("stepnum",),
    "thicknessbottom": ("thickbot", "thickbottom", "thicknessbot"),
    "thicknesstop": ("thicktop",),
    "widthbottom": ("widthbot",),
    "material": ("matprop",),
}
_KEYS = {alias: key for key, aliases in _ALIASES.items() for alias in aliases}
_DIMENSIONS = {
    **dict.fromkeys(("p", "v2", "v3", "vx", "vy", "fx", "fy", "fz"), "force"),
    **dict.fromkeys(("t", "m2", "m3", "mx", "my", "mz"), "moment"),
    **dict.fromkeys(("station", "ux", "uy", "uz", "u3", "x", "y", "z", *PIER_SIZES), "length"),
    **dict.fromkeys(("drift", "driftx", "drifty"), "ratio"),
    "period": "time",
}


@dataclass(frozen=True)
class TableKind:
    """`title` matches the letters that its title begins with. It cannot lack the columns of `marks`.

    The columns of `names` tell its rows apart, beside the case and the step; `numbers` are those we read.
    A table without a title is another one if it has a column of `never`.
    """

    name: str
    title: str
    marks: tuple[str, ...]
    names: tuple[str, ...]
    numbers: tuple[str, ...]
    never: tuple[str, ...] = ()


_CENTRE = "cent(er|re)s?(of)?mass"
_KINDS = (
    TableKind(
        "modes",
        "modal(participatingmass|masspart)",
        ("period", "ux", "uy"),
        ("mode",),
        ("period", "ux", "uy"),
    ),
    TableKind(
        "masses",
        f"masssummaryby(story|diaphragm)|assembled(joint|point)mass|{_CENTRE}(and)?rigidity|diaphragmmass",
        ("story", "ux"),
        ("story", "diaphragm", "label"),
        ("ux",),
        ("case",),
    ),
    TableKind(
        "drifts", "storydrift", ("story", "case", "drift", "direction"), ("story", "direction"), ("drift",)
    ),
    TableKind(
        "old_drifts",
        "(story|diaphragm|joint|point)drift",
        ("story", "case", "driftx", "drifty"),
        ("story", "item", "label"),
        ("driftx", "drifty"),
        ("shearx",),
    ),
    TableKind(
        "centres",
        f"(diaphragm)?(cm|{_CENTRE})disp",
        ("story", "case", "diaphragm", "ux", "uy"),
        ("story", "diaphragm"),
        ("ux", "uy"),
    ),
    TableKind("joints", "(joint|point)disp", ("case", "label", "ux", "uy"), ("story", "label"), ("ux", "uy")),
    TableKind(
        "storey_forces",
        "story(force|shear)",
        ("story", "case", "vx", "vy"),
        ("story", "location"),
        ("p", "vx", "vy"),
    ),
    TableKind(
        "base", "basereaction", ("case", "fx", "fy"), (), ("fx", "fy", "fz"), ("story", "label", "name")
    ),
    TableKind(
        "sections",
        "frameassign.*(sect|summary)|framesectionassign",
        ("section",),
        ("story", "label", "frame"),
        (),
        ("area", "propertytype", "slabsection", "wallsection"),
    ),
    TableKind("pier_sizes", "piersect", ("story", "pier", *PIER_SIZES[:2]), ("story", "pier"), PIER_SIZES),
    *(
        TableKind(
            kind,
            f"{kind}force|elementforces{kind}",
            (kind, "case", "p", "m3"),
            ("story", kind, "location" if kind == "pier" else "station"),
            COMPONENTS if kind == "pier" else ("station", *COMPONENTS),
        )
        for kind in FORCE_TABLES
    ),
)
KINDS = {each.name: each for each in _KINDS}
# In the title, or the sheet's name, of tables that share their columns with ours.
_LOOK_ALIKES = re.compile(
    "accelerat|velocit|stiffness|directionfactor|participationfactor|spectrum(modal|acc)|absolute|generalized"
    "|(joint|point)(spring|load|restraint)|grounddisp|design(force|reaction)|sectioncut|(area|shell)assign"
)


def key_of(header: str) -> str:
    """The name by which all versions' spellings of a column go."""
    key = "".join(header.split()).lower()
    return _KEYS.get(key, key)


def dimension_of(key: str, kind: TableKind | None) -> str | None:
    """None for a column that we do not know to hold numbers."""
    if kind and kind.name == "modes" and re.fullmatch(r"(sum)?[ur][xyz]", key):
        return "ratio"
    if kind and kind.name == "masses" and key in ("ux", "uy", "uz"):
        return "mass"
    return _DIMENSIONS.get(key)


def identify(title: str | None, hint: str, units: Mapping[str, str]) -> TableKind | None:
    """`units` has each column's key. Without a `title` there is only a `hint`, such as the sheet's name."""
    letters = re.sub("[^a-z]", "", (hint if title is None else title).lower()).replace("storey", "story")
    if _LOOK_ALIKES.search(letters):
        return None
    for kind in (each for each in _KINDS if units.keys() >= set(each.marks)):
        is_named = bool(re.match(kind.title, letters))
        if is_named if title is not None else _fits_without_title(kind, units, is_named):
            return kind
    return None


def _fits_without_title(kind: TableKind, units: Mapping[str, str], is_named: bool) -> bool:
    stated = {key: units[key] for key in kind.numbers if units.get(key, "").lower() not in NO_UNITS}
    if units.keys() & kind.never or any(
        factor(stated[key], dimension_of(key, kind)) is None for key in stated
    ):
        return False
    match kind.name:
        case "modes":  # the direction factors have RZ and no RX
            return "rx" in units or "rz" not in units
        case "masses":  # the joints' springs and restraints have the same columns, but no place
            return is_named or bool(stated) or "label" not in units or "z" in units
        case "sections":
            return "frame" in units or {"story", "label"} <= units.keys()
    return True
