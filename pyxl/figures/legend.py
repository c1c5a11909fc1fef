"""One legend under a figure, in as few rows of aligned columns as fit."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from pyxl.figures.canvas import Canvas, rectangle
from pyxl.figures.inks import Ink
from pyxl.figures.lettering import SMALL, Letterer
from pyxl.wording import Text

_SAMPLE, _AFTER_SAMPLE, _BETWEEN, _ABOVE = 24.0, 4.0, 12.0, 5.0


class Legend:
    """An ink with a fill and no marker is shown as an area, beside its entry in `lines` if it has one."""

    def __init__(
        self,
        entries: Sequence[tuple[Ink, Text]],
        letterer: Letterer,
        room: float,
        lines: Mapping[Ink, Ink] | None = None,
    ) -> None:
        self._lines = lines or {}
        beside = _SAMPLE + _AFTER_SAMPLE + _BETWEEN
        self._entries = [(ink, letterer.set(text, SMALL, room - beside)) for ink, text in entries]
        self._columns: list[float] = []
        rows = 0
        for rows in range(1, len(entries) + 1):
            across = math.ceil(len(entries) / rows)
            self._columns = [
                beside + max(text.width for _, text in self._entries[at::across]) for at in range(across)
            ]
            if sum(self._columns) - _BETWEEN <= room:
                break
        self._row = 2 + max((text.height for _, text in self._entries), default=0.0)
        self.height = rows * self._row + _ABOVE * bool(rows)

    def draw(self, canvas: Canvas) -> None:
        for index, (ink, text) in enumerate(self._entries):
            row, column = divmod(index, len(self._columns))
            x = (canvas.width - sum(self._columns) + _BETWEEN) / 2 + sum(self._columns[:column])
            y = self.height - _ABOVE - (row + 0.5) * self._row
            if ink in self._lines:
                canvas.plot(np.linspace((x, y), (x + _SAMPLE - 10, y), 3), self._lines[ink], marked=[1])
                square = rectangle(x + _SAMPLE - 7, y - 3, x + _SAMPLE - 1, y + 3)
                canvas.paint([(square, Ink(width=0.35, fill=ink.fill))])
            elif ink.fill != "none" and not ink.marker:
                half = 2.5 if ink.fill == ink.colour else 8.0
                right = x + _SAMPLE - 1
                canvas.paint([(rectangle(right - 2 * half, y - min(half, 4), right, y + min(half, 4)), ink)])
            else:
                canvas.plot(np.linspace((x, y), (x + _SAMPLE, y), 3), ink, marked=[1])
            canvas.write(text, x + _SAMPLE + _AFTER_SAMPLE, y, (1, 0))
