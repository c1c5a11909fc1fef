"""How a column jacket's hoops pass the walls and beams that leave the column, and the pieces that takes."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pyxl.project.reinforcement import Spaced
from pyxl.studies.jackets.concrete import HOOP_LAP, halved_hoops
from pyxl.studies.retrofit.remedy import NewBars

# The thickness of the wall on each face of a column, or nil: east, north, west, south, with its width to the
# east.
Faces = tuple[float, ...]
NO_WALLS: Faces = (0.0,) * 4
# In mm from the face of a wall or beam: to the start of a weld, and to a hook and the bar that it holds.
TO_WELD, TO_HOOK = 20.0, 50.0
# In diameters: a weld along one side of a lap that holds 1.25 fy.
WELD = 8


def hook_places(corner: float, hooks: int, wall: float) -> list[float]:
    """Along a face from its middle, between bars at ± `corner`. Beside a wall there is one on each side."""
    if not (wall and hooks):
        return list(np.linspace(-corner, corner, hooks + 2)[1:-1].tolist())
    first = wall / 2 + TO_HOOK
    count = max(math.ceil((corner - first) * (hooks + 1) / (2 * corner) - 1e-9), 1)
    half = np.linspace(first, corner, count + 1)[:-1].tolist()
    return [*(-each for each in half[::-1]), *half]


def past_walls(hoops: Spaced, sides: tuple[float, float], walls: Faces, length: Any) -> Iterator[NewBars]:
    """Over that length of column. `sides` are the hoop's own, across the width and along the depth.

    A straight bar goes through each wall, and bent pieces reach from one wall to the next. No piece can be
    sprung round the column, so with one wall the far face has a lap too.
    """
    runs, count = sides[::-1] * 2, np.ceil(length / hoops.spacing - 1e-9)
    gaps = {face: wall + 2 * TO_WELD for face, wall in enumerate(walls) if wall}
    if not gaps:
        yield halved_hoops(hoops, sum(runs), length)
        return
    yield from (NewBars("through", hoops.size, runs[face], count) for face in gaps)
    if len(gaps) == 1:
        gaps[(min(gaps) + 2) % 4] = -HOOP_LAP * hoops.size.diameter
    cuts = sorted(gaps)
    for start, end in zip(cuts, [*cuts[1:], cuts[0] + 4], strict=True):
        girth = sum(runs[face % 4] + runs[(face + 1) % 4] for face in range(start, end)) / 2
        yield NewBars("hoop", hoops.size, girth - (gaps[start] + gaps[end % 4]) / 2, count)


def past_beams(hoops: Spaced, sides: tuple[float, float], beam: Any, depth: Any) -> Iterator[NewBars]:
    """In a joint of that `depth`, whose widest beam is `beam`: four straight bars and four corners."""
    count = np.ceil(depth / hoops.spacing - 1e-9)
    yield from (NewBars("through", hoops.size, each, 2 * count) for each in sides)
    corner = np.maximum(sum(sides) / 2 - beam - 2 * TO_WELD, 2 * WELD * hoops.size.diameter)
    yield NewBars("corner", hoops.size, corner, 4 * count)
