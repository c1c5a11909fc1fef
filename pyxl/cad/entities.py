"""What a plan's file holds, as outlines and texts sorted by the part that their layer stands for."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import path as paths

from pyxl.cad.opening import open_drawing
from pyxl.calc import Array
from pyxl.project.geometry import Point
from pyxl.wording import Number
from pyxl.wording.problems import InputError, problem

# The first that a layer's name contains.
_ROLES = {
    "": r"dim|text|teks|label|anno|title|kop|hatch|arsir|rebar|tulangan",
    "grid": r"grid|axis|axes|sumbu|(?<![a-z])as(?![a-z])",
    "column": r"col|kolom",
    "beam": r"beam|balok|girder",
    "wall": r"wall|dinding|shear|core",
}
_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "CIRCLE", "ELLIPSE", "ARC", "SOLID", "SPLINE")
_DEEPEST, _MOST_ENTITIES = 8, 200_000


@dataclass(frozen=True, eq=False)
class DrawnOutline:
    """`width` is a polyline's own. `curved` are the indices of the edges that stand for a curve."""

    points: Array
    layer: str
    width: float = 0.0
    curved: frozenset[int] = frozenset()

    @property
    def closed(self) -> bool:
        return len(self.points) > 3 and bool(
            np.abs(self.points[0] - self.points[-1]).max() < 1e-3 * np.ptp(self.points, axis=0).max()
        )


@dataclass(frozen=True)
class DrawnText:
    text: str
    at: Point


@dataclass
class Contents:
    """`units` is the file's $INSUNITS."""

    units: int
    layers: list[str]
    outlines: dict[str, list[DrawnOutline]] = field(
        default_factory=lambda: {role: [] for role in _ROLES if role}
    )
    texts: list[DrawnText] = field(default_factory=list)


def read_contents(file: Path, named: Mapping[str, Sequence[str]]) -> Contents:
    """`named` gives the layers of any role for which the user has named them."""
    document = open_drawing(file)
    try:
        entities = list(islice(_exploded(document.modelspace(), "0", 0), _MOST_ENTITIES + 1))
        contents = Contents(document.units, sorted({layer for _, layer in entities}))
        for entity, layer in entities if len(entities) <= _MOST_ENTITIES else ():
            _take(contents, entity, layer, _role(layer, named))
    except Exception:  # a damaged entity can fail anywhere in ezdxf
        raise InputError([problem("plan.damaged", file=file.name)]) from None
    if len(entities) > _MOST_ENTITIES:
        raise InputError([problem("plan.too_many", file=file.name, most=Number(_MOST_ENTITIES, 0))])
    known = {each.casefold() for each in contents.layers}
    if absent := [each for names in named.values() for each in names if each.casefold() not in known]:
        raise InputError([problem("plan.no_layer", names=absent, known=contents.layers[:30] or ["0"])])
    return contents


def _exploded(entities: Iterable[Any], inherited: str, depth: int) -> Iterator[tuple[Any, str]]:
    """What a block draws on layer 0 belongs to the layer of its insert."""
    for entity in entities:
        layer = _legible(entity.dxf.get("layer", "0"))
        layer = inherited if layer == "0" else layer
        yield entity, layer
        if entity.dxftype() == "INSERT" and depth < _DEEPEST:
            for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _exploded([*each.virtual_entities(), *each.attribs], layer, depth + 1)


def _legible(text: str) -> str:
    """A file that misstates its code page leaves stray bytes, which no workbook can hold."""
    return text.encode("utf-8", "replace").decode()


def _role(layer: str, named: Mapping[str, Sequence[str]]) -> str:
    chosen = (role for role, names in named.items() if layer.casefold() in map(str.casefold, names))
    guessed = next((role for role, pattern in _ROLES.items() if re.search(pattern, layer.casefold())), "")
    return next(chosen, "" if named.get(guessed) else guessed)


def _take(contents: Contents, entity: Any, layer: str, role: str) -> None:
    kind = entity.dxftype()
    if kind in ("TEXT", "ATTRIB", "MTEXT"):
        at = entity.dxf.insert if kind == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
        text = " ".join(_legible(entity.plain_text()).replace("\u200b", "").split())
        contents.texts.append(DrawnText(text, (at.x, at.y)))
    elif role and (kind in _CURVES or (kind, role) == ("HATCH", "column")):
        if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
            return
        for path in paths.from_hatch(entity) if kind == "HATCH" else [paths.make_path(entity)]:
            points = np.array([(each.x, each.y) for each in path.flattening(1e9, 8)]).reshape(-1, 2)
            if len(points) > 1 and np.isfinite(points).all() and np.ptp(points, axis=0).any():
                curved = _curved_edges(path, points)
                contents.outlines[role].append(DrawnOutline(points, layer, _width(entity), curved))


def _width(entity: Any) -> float:
    """Of a polyline, given once or at each of its vertices."""
    if entity.dxftype() == "LWPOLYLINE":
        return float(entity.dxf.get("const_width", 0.0) or min(entity.get_points("se")[0]))
    if entity.dxftype() == "POLYLINE":
        return float(entity.dxf.default_start_width or entity.vertices[0].dxf.start_width)
    return 0.0


def _curved_edges(path: paths.Path, points: Array) -> frozenset[int]:
    if not path.has_curves:
        return frozenset()
    straight = {(each.end.x, each.end.y) for each in path if each.type == paths.Command.LINE_TO}
    return frozenset(k for k, (x, y) in enumerate(points[1:].tolist()) if (x, y) not in straight)
