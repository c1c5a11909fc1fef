"""Hinges on elevations, and in words."""

from collections import Counter
from dataclasses import replace

import numpy as np

from pyxl.report import views
from pyxl.report.drawings.sketch import circle
from pyxl.report.figures import Drawing, Pen, Shape, View
from pyxl.report.frame_lines import frame_lines
from pyxl.structure.members import Member
from pyxl.studies.nonlinear.damage import NonlinearResponse
from pyxl.wording import Message, Text, say

STATES = ("yielded", "damaged", "spent")
_PENS = (Pen.AMPLE, Pen.ENOUGH, Pen.FAILING)


def damage_map(
    key: str,
    caption: Text,
    responses: tuple[NonlinearResponse, NonlinearResponse],
    times: tuple[float, float] = (np.inf, np.inf),
) -> Drawing:
    """The most damaged frame along X in the first response, and along Y in the second."""
    found = [
        _frame(response, axis, time)
        for axis, (response, time) in enumerate(zip(responses, times, strict=True))
    ]
    sizes = [np.ptp(np.vstack([shape.points for shape in each.shapes]), axis=0) for each in found]
    across = 2 if sum(each[0] for each in sizes) < 2.2 * sizes[0][1] else 1
    return Drawing(
        key,
        caption,
        found,
        across,
        [(pen, say(f"nonlinear.state.{name}")) for pen, name in zip(_PENS, STATES, strict=True)],
    )


def _frame(response: NonlinearResponse, axis: int, time: float) -> View:
    model = response.solved.gravity.model
    fibres = response.nonlinear_model.model
    states = response.states(time)
    harm = Counter[Member]()
    for member, state in zip(response.hinge_members, states.tolist(), strict=True):
        harm[member] += state**2
    line = max(
        frame_lines(model),
        key=lambda each: (each.axis == axis, sum(harm[m] for m in each.members), each.posts > 0),
    )
    view = views.bare_frame(model, line, say("nonlinear.frame", line=line.name, direction="XY"[line.axis]))
    size = 0.2 * min(each.height for each in model.building.storeys if each.counts)
    shown, marks = {each.elements for each in line.members}, []
    for (element, point), member, state in zip(
        fibres.hinges.tolist(), response.hinge_members, states.tolist(), strict=True
    ):
        if state and member.elements in shown:
            start, end = fibres.nodes[fibres.ends[element]] @ np.array([[*line.direction, 0], [0, 0, 1]]).T
            # Clear of the joint, and of the point at which two diagonals cross.
            inset = min(1.2 * size / float(np.linalg.norm(end - start)), 0.3)
            x, y = start + (
                0.3 if member.kind == "brace" else np.clip(fibres.stations[element, point], inset, 1 - inset)
            ) * (end - start)
            marks.append(Shape(_PENS[state - 1], circle(x, y, size * (0.7 + 0.25 * state)), True))
    return replace(
        view, shapes=[*view.shapes, *marks], labels=[each for each in view.labels if each.side != (0, 1)]
    )


def counted(response: NonlinearResponse, time: float = np.inf) -> Message:
    worst: dict[tuple[int, ...], tuple[str, int]] = {}
    for member, state in zip(response.hinge_members, response.states(time).tolist(), strict=True):
        worst[member.elements] = member.kind, max(state, worst.get(member.elements, ("", 0))[1])
    kinds = [kind for kind, state in worst.values() if state]
    if not kinds:
        return say("nonlinear.still_elastic")
    counts = [
        say("nonlinear.count", count=kinds.count(kind), kind=say(f"members.plural.{kind}"))
        for kind in dict.fromkeys(sorted(kinds))
    ]
    damaged, spent = (sum(state >= least for _, state in worst.values()) for least in (2, 3))
    key = "spent" if spent else "damaged" if damaged else "yielded"
    return say(f"nonlinear.counted.{key}", counts=counts, damaged=damaged, spent=spent)


def mechanism_of(response: NonlinearResponse, until: float = np.inf) -> Message:
    if response.mechanism is None or response.mechanism[1] > until:
        return say("nonlinear.no_mechanism")
    return say(
        "nonlinear.mechanism", storey=response.solved.project.building.storey_label(response.mechanism[0])
    )
