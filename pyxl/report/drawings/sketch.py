"""Small members that the details share. Lengths are in mm."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.report.figures import Dimension, Drawing, Pen, Shape, View
from pyxl.report.members.pictures import circle
from pyxl.wording import Text, say


def dimensioned(view: View) -> View:
    """With the width of its concrete above, and its depth on the left."""
    points = np.vstack([each.points for each in view.shapes if each.pen is Pen.CONCRETE])
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    step = 0.06 * float(np.ptp(points, axis=0).max()) + 40
    sides = Dimension((west, north), (east, north), step), Dimension((west, south), (west, north), step)
    return replace(view, dimensions=[*view.dimensions, *sides])


def spaced(start: float, end: float, spacing: float) -> list[float]:
    """From one end to the other, no further apart than `spacing`."""
    return (
        np.linspace(start, end, int(np.ceil((end - start) / spacing - 1e-9)) + 1).tolist()
        if end > start
        else []
    )


def dot(x: float, y: float, diameter: float) -> Shape:
    return Shape(Pen.BAR, circle(x, y, diameter), True, round=True)


def sheets(key: str, views: Sequence[View], across: int, rows: int, *notes: Text) -> Iterator[Drawing]:
    """As many drawings as the views need."""
    starts = range(0, len(views), across * rows)
    for number, start in enumerate(starts, 1):
        caption = say(f"drawing.{key}")
        caption = (
            say("drawing.part", text=caption, number=number, count=len(starts))
            if len(starts) > 1
            else caption
        )
        yield Drawing(
            f"{key}_{number}",
            caption,
            views[start : start + across * rows],
            across,
            notes=[*notes, say("drawing.millimetres")],
        )
