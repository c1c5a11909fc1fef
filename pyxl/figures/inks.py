"""How each kind of line and area looks. Dashes, markers and tone tell them apart without colour."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pyxl.report.figures import Pen, Role, Series
from pyxl.wording import Text

BLACK, WHITE, RED, BLUE = "#000000", "#ffffff", "#b2182b", "#1f4e9c"
COLOURS = (BLUE, "#c55a11", "#2e7d32", "#7b3294", "#00838f", "#8c510a", "#c2185b", "#555555", "#827717")

_DASHES = ((), (5, 2), (1.2, 1.5), (6, 1.8, 1.2, 1.8), (2.8, 1.6), (9, 2.5), (6, 1.6, 1.2, 1.6, 1.2, 1.6))
_MARKERS = "os^Dv<>ph*PX"
# Dashes alone keep no more curves apart than this.
_MOST_UNMARKED = 4
_DENSE = 600


@dataclass(frozen=True)
class Ink:
    """`fill` is an area's colour, or a marker's."""

    colour: str = BLACK
    width: float = 0.6
    dashes: tuple[float, ...] = ()
    fill: str = "none"
    marker: str = ""


PENS = {
    Pen.GRID: Ink("#888888", 0.35, (7, 1.5, 1, 1.5)),
    Pen.SLAB: Ink("#bbbbbb", 0.25, fill="#eeeeee"),
    Pen.STAIR: Ink("#555555", 0.4, (2, 1.2), "#cccccc"),
    Pen.BEAM: Ink(BLACK, 0.8),
    Pen.SECONDARY_BEAM: Ink("#555555", 0.5, (3.5, 1.5)),
    Pen.COLUMN: Ink(BLACK, 1.2, fill=BLACK),
    Pen.WALL: Ink("#333333", 0.5, fill="#666666"),
    Pen.WALL_FACE: Ink("#333333", 0.5, fill="#d4d4d4"),
    Pen.BRACE: Ink(RED, 0.9, (5, 1.2)),
    Pen.GROUND: Ink(BLACK, 1.8),
    Pen.DIAGRAM: Ink(BLUE, 0.5, fill=BLUE + "40"),
    Pen.CONCRETE: Ink(BLACK, 0.5, fill="#f0f0f0"),
    Pen.HOOP: Ink("#444444", 0.8),
    Pen.BAR: Ink(BLACK, 0.2, fill=BLACK),
    Pen.AMPLE: Ink("#2e7d32", 0.6, fill="#e3eee4"),
    Pen.ENOUGH: Ink("#c55a11", 1.3, (3, 1.2), "#e2ad88"),
    Pen.FAILING: Ink("#8b0000", 2.8, fill="#8b0000"),
    Pen.SECONDARY_GRID: Ink("#aaaaaa", 0.3, (3, 1.5, 1, 1.5)),
    Pen.BEAM_OUTLINE: Ink(BLACK, 0.4, fill=WHITE),
    Pen.CUT: Ink(BLACK, 0.2, fill="#555555"),
    Pen.VOID: Ink(BLACK, 0.5, fill=WHITE),
    Pen.REBAR: Ink(BLACK, 1.0),
    Pen.ROOF: Ink(BLACK, 0.7, (6, 2, 1, 2)),
    Pen.TOP_BAR: Ink(BLACK, 1.0, (4, 2)),
    Pen.FRP: Ink("#c55a11", 1.6, fill="#c55a1180"),
    Pen.DIMENSION: Ink("#444444", 0.3),
    Pen.JACKET: Ink("#2e7d32", 0.5, fill="#cbdfcc"),
    Pen.STEEL: Ink(BLUE, 0.9, fill="#b4c5e2"),
    Pen.ANCHOR: Ink(RED, 1.1, fill=RED),
    Pen.WELD: Ink("#7b3294", 2.0, fill="#7b3294"),
    Pen.TIE: Ink("#666666", 0.45),
    Pen.KEPT: Ink("#8c8c8c", 0.45, fill="#d0d0d0"),
    Pen.CHANGED: Ink(RED, 1.5, fill=f"{RED}60"),
    Pen.REMOVED: Ink(BLUE, 1.0, (3, 2), BLUE + "30"),
    Pen.BREAK: Ink(BLACK, 0.35),
    Pen.HIDDEN: Ink("#555555", 0.4, (3, 1.5)),
    Pen.UNCHECKED: Ink("#666666", 0.7, (2, 1.5), WHITE),
}


def identity(series: Series) -> Text | Role:
    return series.role if series.label is None else series.label


def strokes(series: Sequence[Series]) -> dict[Text | Role, Ink]:
    """By `identity`, so that a series looks the same in every panel."""
    firsts: dict[Text | Role, Series] = {}
    for each in series:
        firsts.setdefault(identity(each), each)
    totals = Counter(_family(each.role) for each in firsts.values())
    colours = COLOURS if totals[Role.STRONG] else (BLACK, *COLOURS)
    used: Counter[Role] = Counter()
    inks = {}
    for name, each in firsts.items():
        family = _family(each.role)
        turn = used[family]
        used[family] += 1
        ink = _stroke(each, turn, colours[turn % len(colours)])
        if each.role is Role.MARKED or totals[family] > _MOST_UNMARKED:
            ink = replace(ink, marker=_MARKERS[turn % len(_MARKERS)], fill=WHITE if turn % 2 else ink.colour)
        inks[name] = ink
    return inks


def _family(role: Role) -> Role:
    return Role.CURVE if role is Role.MARKED else role


def _stroke(series: Series, turn: int, colour: str) -> Ink:
    dashes, is_dense = _DASHES[turn % len(_DASHES)], len(series.x) > _DENSE
    match series.role:
        case Role.STRONG:
            return Ink(BLACK, 1.7, tuple(1.5 * length for length in dashes))
        case Role.LIMIT:
            return Ink(RED, 1.3, ((7, 3), (1.5, 2), (9, 2.5, 1.5, 2.5), (3.5, 2))[turn % 4])
        case Role.POINTS:
            return Ink("#666666", 0.0, marker="+")
        case Role.FAINT:
            return Ink("#aaaaaa", 0.45 if is_dense else 0.6, dashes)
        case _:
            return Ink(colour, 0.5 if is_dense else 0.9, dashes)
