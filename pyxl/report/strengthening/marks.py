"""Each distinct remedy's mark, and how its work reads in a table or on a drawing."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pyxl.project.reinforcement import Spaced
from pyxl.project.strengthening import Layout
from pyxl.studies.frp.layouts import anchor_of
from pyxl.studies.jackets import concrete, plates, steel
from pyxl.studies.jackets.beams import BeamJacket
from pyxl.studies.jackets.columns import ColumnJacket
from pyxl.studies.jackets.plates import Overlay
from pyxl.studies.jackets.walls import WallJacket
from pyxl.studies.members.design_member import DesignMember, type_name
from pyxl.studies.retrofit.remedy import METHODS, Measure, Repair
from pyxl.wording import Message, Text, say

KINDS = ("beam", "column", "wall", "slab", "stair")
_LETTERS = {"frp": "F", "steel": "S", "concrete": "J"}


@dataclass(frozen=True, eq=False)
class Mark:
    """Members of one type with the same work."""

    name: str
    repairs: tuple[Repair, ...]

    @property
    def first(self) -> Repair:
        return self.repairs[0]


def marks_of(repairs: Sequence[Repair]) -> list[Mark]:
    alike = defaultdict(list)
    for each in (each for each in repairs if each.measures):
        work = tuple((own.use, own.place, own.layout) for own in each.measures)
        alike[each.method, each.member.kind, each.member.name, each.after.cast_in, work].append(each)
    numbers, found = Counter[str](), []
    for key in sorted(alike, key=lambda e: (METHODS.index(e[0]), KINDS.index(e[1]), *e[2:4], -len(alike[e]))):
        numbers[key[0]] += 1
        found.append(Mark(f"{_LETTERS[key[0]]}{numbers[key[0]]}", tuple(alike[key])))
    return found


def of_type(repair: Repair) -> Message:
    member: DesignMember = repair.member
    name = say("frp.of_type", kind=say(f"model.kind.{member.kind}"), name=type_name(member))
    return say("retrofit.in_wall", name=name) if repair.after.cast_in else name


def method_name(method: str, kind: str = "") -> Message:
    layers = method == "concrete" and kind in ("wall", "slab", "stair")
    return say(f"retrofit.method.{'layers' if layers else method or 'none'}")


def purpose(measure: Measure) -> Message:
    use = say(f"frp.use.{measure.use}")
    return (
        say("members.placed", name=use, place=say(f"members.place.{measure.place}")) if measure.place else use
    )


def hoop_name(hoops: Spaced) -> str:
    return str(replace(hoops, count=1))


def dowels(spacing: float) -> Message:
    return say("retrofit.part.dowels", size=f"D{concrete.DOWEL}", spacing=spacing)


def has_dowels(measure: Measure) -> bool:
    """Hooks at every hoop of a column leave no room for any."""
    return any(each.role == "dowel" and each.count for each in measure.bars)


def described(measure: Measure, kind: str) -> Message:
    layout = measure.layout
    if isinstance(layout, Layout):
        return _frp(measure, kind)
    if isinstance(layout, steel.Battens):
        form = "plate" if layout.spacing <= steel.BATTEN_WIDTH else "battens"
        sizes = {
            "width": steel.BATTEN_WIDTH,
            "thickness": float(layout.thickness),
            "spacing": float(layout.spacing),
        }
        return say(f"retrofit.part.{form}", **sizes)
    parts: list[Text] = [say("members.thickness", size=f"{layout.thickness:g}"), *_bars(layout)]
    if isinstance(layout, ColumnJacket):
        hooks = any(each.role == "hook" and each.count for each in measure.bars)
        parts[-1:] = [say("retrofit.part.hooks", size=f"D{concrete.DOWEL}")] * hooks + parts[
            -1:
        ] * has_dowels(measure)
    return _with_semicolons(parts)


def _with_semicolons(parts: list[Text]) -> Any:
    return say("front.semicolon", first=parts[0], rest=_with_semicolons(parts[1:])) if parts[1:] else parts[0]


def _frp(measure: Measure, kind: str) -> Message:
    layout = measure.layout
    lone = kind == "beam" and measure.use == "flexure"
    form = "strip" if lone else "strips" if layout.spacing > layout.width else "sheet"
    sizes = {"width": float(layout.width), "spacing": float(layout.spacing)}
    found = say(f"frp.layout.{form}", plies=layout.plies, product=layout.product.name, **sizes)
    scheme = say(f"frp.scheme.{layout.scheme}") if layout.scheme else None
    return say("frp.with_scheme", layout=found, scheme=scheme) if scheme else found


def _placed(bars: object, place: str) -> Message:
    return say("members.placed", name=str(bars), place=say(f"members.place.{place}"))


def _bars(jacket: ColumnJacket | BeamJacket | WallJacket | Overlay) -> Iterator[Text]:
    if isinstance(jacket, Overlay):
        mesh = dict(jacket.mesh)
        for face in jacket.faces:
            if f"{face}_x" in mesh and mesh[f"{face}_x"] == mesh[f"{face}_y"]:
                mesh[face], _ = mesh.pop(f"{face}_x"), mesh.pop(f"{face}_y")
        yield from (_placed(bars, place) for place, bars in mesh.items())
        yield dowels(plates.DOWEL_SPACING)
        return
    if isinstance(jacket, ColumnJacket):
        ends, middle = map(hoop_name, jacket.bars.ties.values())
        yield str(jacket.bars.bars)
        yield from [ends] if ends == middle else (_placed(ends, "ends"), _placed(middle, "middle"))
    elif isinstance(jacket, BeamJacket):
        yield from (_placed(jacket.top, "top"), _placed(jacket.bottom, "bottom"))
        yield from (_placed(hoop_name(hoops), zone) for zone, hoops in jacket.hoops)
    else:
        yield from (_placed(getattr(jacket.bars, each), each) for each in ("vertical", "horizontal"))
        if end := jacket.bars.boundary:
            yield say(
                "retrofit.part.boundary", bars=str(end.bars), length=float(end.length), hoops=str(end.hoops)
            )
    yield dowels(jacket.dowels)


def anchor_text(measure: Measure, kind: str) -> Message | None:
    """Of the fibre anchors that close a wrap, or hold a wall's strips."""
    layout = measure.layout
    if not isinstance(layout, Layout) or not (layout.scheme == "anchored" or kind == "wall"):
        return None
    _, area, hole = anchor_of(layout)
    return say("retrofit.part.anchors", area=float(math.ceil(area.value)), hole=float(hole))


def _with_anchors(measure: Measure, kind: str) -> Message:
    layout, anchors = described(measure, kind), anchor_text(measure, kind)
    return say("members.placed", name=layout, place=anchors) if anchors else layout


def all_work(repair: Repair) -> Text | None:
    kind = repair.member.kind
    if repair.method == "concrete":
        return described(repair.measures[0], kind)
    parts: list[Text] = [
        say("frp.for", use=purpose(each), layout=_with_anchors(each, kind)) for each in repair.measures
    ]
    if parts[1:] and repair.measures[0].use == "confinement":
        parts.append(say("frp.plies_included"))
    return _with_semicolons(parts) if parts else None
