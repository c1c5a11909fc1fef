"""The flow chart of the steps that were run, with the decisions and loops that they have."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from pyxl.report.figures import Drawing, Label, Pen, Point, Shape, View
from pyxl.report.views import rectangle
from pyxl.wording import Message, say

# In points: half widths, half heights, the gap between shapes, and where side steps and their returns lie.
_STEP, _DECISION, _SIDE = 105.0, 95.0, 57.0
_LOW, _TALL, _GAP = 8.0, 15.0, 11.0
_SIDE_AT, _RIGHT_LANE, _LEFT_LANE = 182.0, 250.0, -128.0
_ARROW = 4.5
# By node, a step that shares its box if it was run.
_SHARES = {"data": "tested", "model": "preliminary", "drift": "controls", "discussion": "variants"}


@dataclass(frozen=True)
class Node:
    """A decision's "no" leads through its `side` step, if it has one, to the node named `to`."""

    name: str
    form: Literal["terminal", "input", "step", "decision"] = "step"
    side: str = ""
    to: str = ""

    @property
    def half_height(self) -> float:
        return _TALL if self.form == "decision" else _LOW


def nodes(steps: Collection[str]) -> list[Node]:
    source = "model" if "model" in steps else "outside"
    linear = [name for name in ("history", "drift", "performance") if name in steps]
    members = [name for name in ("design", "evaluate") if name in steps]
    found = [Node("start", "terminal"), Node("data", "input"), Node(source)]
    if "spectrum" in steps:
        first = "motions" if "matching" in steps else linear[0]
        found += [Node("spectrum"), Node("shear_enough", "decision", "scale", first)]
    else:
        found.append(Node("site"))
    if "matching" in steps:
        found += [Node("motions"), Node("fits", "decision", "adjust", "motions")]
    found += map(Node, (*linear, *members))
    if "design" in steps:
        found.append(Node("bars_enough", "decision", "more_bars", "design"))
        found += [Node("sizes_enough", "decision", "resize", source)] * ("resize" in steps)
    if "frp" in steps:
        found.append(
            Node("members_pass", "decision", "strengthen", source if "reanalysis" in steps else members[0])
        )
        found.append(Node("priced"))
    if "variants" in steps:
        found.append(Node("all_variants", "decision", to=source))
    if "pushover" in steps or "nonlinear" in steps:
        found.append(Node("inelastic"))
    found += [Node("verified")] * ("verified" in steps)
    found += [Node("discussion"), Node("conclusions"), Node("end", "terminal")]
    if "resize" in steps:
        found.insert(found.index(Node("drift")) + 1, Node("drift_within", "decision", "resize", source))
    elif source == "outside" and "drift" in steps:
        after = found.index(Node("drift")) + 1
        found.insert(after, Node("drift_within", "decision", "record", found[after].name))
    return found


def flow_chart(steps: Collection[str]) -> Drawing:
    chain = nodes(steps)
    levels, y = {}, 0.0
    for node in chain:
        levels[node.name] = y = y - node.half_height
        y -= node.half_height + _GAP
    shapes = [Shape(Pen.CONCRETE, _outline(node, levels[node.name]), True) for node in chain]
    labels = [Label(_label(node, steps), (0.0, levels[node.name])) for node in chain]
    for above, below in pairwise(chain):
        top, foot = levels[above.name] - above.half_height, levels[below.name] + below.half_height
        shapes += _arrow([(0.0, top), (0.0, foot)])
        if above.form == "decision":
            labels.append(Label(say("common.yes"), (-6.0, top - 0.35 * _GAP), side=(-1, 0)))
    for node in (each for each in chain if each.form == "decision"):
        y = levels[node.name]
        shapes += _branch(node, y, levels[node.to])
        across = 1 if node.side else -1
        labels.append(Label(say("common.no"), (across * (_DECISION + 13), y), side=(0, 1)))
        labels += [Label(say(f"method.node.{node.side}"), (_SIDE_AT, y))] if node.side else []
    view = View(None, shapes, labels)
    return Drawing("flow_chart", say("caption.flow_chart"), [view], largest_scale=1.0, to_scale=False)


def _label(node: Node, steps: Collection[str]) -> Message:
    shared = _SHARES.get(node.name)
    return say(f"method.node.{node.name}_{shared}" if shared in steps else f"method.node.{node.name}")


def _branch(node: Node, y: float, target: float) -> Iterator[Shape]:
    """A long way back goes round the outside, so that it crosses no other side step."""
    if not node.side:
        yield from _arrow([(-_DECISION, y), (_LEFT_LANE, y), (_LEFT_LANE, target), (-_STEP, target)])
        return
    yield Shape(Pen.CONCRETE, rectangle(_SIDE_AT - _SIDE, y - _LOW, _SIDE_AT + _SIDE, y + _LOW), True)
    yield from _arrow([(_DECISION, y), (_SIDE_AT - _SIDE, y)])
    # A way onwards and a way back may meet at one step, so each keeps to its own half of the edge.
    if target < y:
        yield from _arrow([(_SIDE_AT, y - _LOW), (_SIDE_AT, target + _LOW / 2), (_STEP, target + _LOW / 2)])
    elif node.side in ("strengthen", "resize"):
        yield from _arrow([(_SIDE_AT + _SIDE, y), (_RIGHT_LANE, y), (_RIGHT_LANE, target), (_STEP, target)])
    else:
        yield from _arrow([(_SIDE_AT, y + _LOW), (_SIDE_AT, target - _LOW / 2), (_STEP, target - _LOW / 2)])


def _arrow(points: Sequence[Point]) -> list[Shape]:
    (x0, y0), (x, y) = points[-2:]
    scale = _ARROW / (abs(x - x0) + abs(y - y0))
    dx, dy = scale * (x - x0), scale * (y - y0)
    head = [(x, y), (x - dx - 0.45 * dy, y - dy + 0.45 * dx), (x - dx + 0.45 * dy, y - dy - 0.45 * dx)]
    return [Shape(Pen.BEAM, points), Shape(Pen.BAR, head, True)]


def _outline(node: Node, y: float) -> list[Point]:
    if node.form == "decision":
        return [(-_DECISION, y), (0.0, y + _TALL), (_DECISION, y), (0.0, y - _TALL)]
    if node.form == "terminal":
        end = [(30.0, _LOW), (34.0, 0.87 * _LOW), (37.0, 0.5 * _LOW), (38.0, 0.0)]
        end += [(u, -v) for u, v in end[-2::-1]]
        return [(sign * u, y + sign * v) for sign in (1, -1) for u, v in end]
    return [(u + v * (node.form == "input"), y + v) for u, v in rectangle(-_STEP, -_LOW, _STEP, _LOW)]
