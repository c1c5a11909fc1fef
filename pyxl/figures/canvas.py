"""A sheet of paper on matplotlib's Agg, measured in points from its lower left corner."""

import math
from collections.abc import Sequence
from functools import cache
from io import BytesIO
from typing import Literal

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import ArrayLike
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from pyxl.calc import Array
from pyxl.figures.inks import BLACK, COLOURS, RED, WHITE, Ink
from pyxl.figures.lettering import Lettering
from pyxl.system.version import PROGRAM

DPI = 240
_MARKER_SIZE = 4.2


class Canvas:
    """Shapes are painted in the order given, and lettering over them all."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        inches = (math.ceil(width * DPI / 72) / DPI, math.ceil(height * DPI / 72) / DPI)
        self._figure = Figure(inches, DPI, facecolor=WHITE, frameon=True, linewidth=0)
        self._figure.set_layout_engine("none")
        self._points = Affine2D().scale(DPI / 72)
        self._letters: list[Path] = []
        self._haloed: list[Path] = []

    def paint(self, shapes: Sequence[tuple[Path, Ink]]) -> None:
        if not shapes:
            return
        paths, inks = zip(*shapes, strict=True)
        collection = PathCollection(
            paths,
            facecolors=[ink.fill for ink in inks],
            edgecolors=[ink.colour for ink in inks],
            linewidths=[ink.width for ink in inks],
            linestyles=[_dashes(ink) for ink in inks],
            transform=self._points,
            antialiaseds=True,
            joinstyle="round",
            zorder=1,
        )
        self._figure.add_artist(collection)

    def plot(
        self, points: Array, ink: Ink, within: Bbox | None = None, marked: list[int] | None = None
    ) -> None:
        """A line with gaps where a point is NaN, and a marker on each of the `marked` points."""
        common = {"transform": self._points, "color": ink.colour, "zorder": 1, "antialiased": True}
        stroke = Line2D(points[:, 0], points[:, 1], linewidth=ink.width, linestyle=_dashes(ink), marker="")
        stroke.set(solid_capstyle="butt", **common)
        self._figure.add_artist(stroke)
        if within is not None:
            stroke.set_clip_box(TransformedBbox(within, self._points))
        if ink.marker and marked:
            marks = Line2D(points[marked, 0], points[marked, 1], linestyle="", marker=ink.marker)
            marks.set(markersize=_MARKER_SIZE, markerfacecolor=ink.fill, markeredgewidth=0.7, **common)
            self._figure.add_artist(marks)

    def write(
        self, text: Lettering, x: float, y: float, side: tuple[float, float] = (0, 0), halo: bool = False
    ) -> None:
        """`side` is the direction from the point in which the text lies."""
        corner = x + (side[0] - 1) * text.width / 2, y + (side[1] - 1) * text.height / 2
        self._letters.append(Path(np.add(text.outline.vertices, corner), text.outline.codes))
        if halo:
            self._haloed.append(self._letters[-1])

    def png(self) -> bytes:
        self.paint([(path, Ink(WHITE, 1.3, fill=WHITE)) for path in self._haloed])
        letters = PathCollection(
            self._letters, facecolors=BLACK, linewidths=0, transform=self._points, zorder=2
        )
        letters.set_snap(False)
        self._figure.add_artist(letters)
        agg = FigureCanvasAgg(self._figure)
        agg.draw()
        picture = Image.fromarray(np.asarray(agg.buffer_rgba())).convert("RGB")
        buffer = BytesIO()
        made = PngInfo()
        made.add_text("Software", PROGRAM)
        picture.quantize(palette=_palette(), dither=Image.Dither.NONE).save(
            buffer, "PNG", dpi=(DPI, DPI), pnginfo=made
        )
        return buffer.getvalue()


def line(*points: ArrayLike) -> Path:
    return Path(np.array(points, dtype=float))


def area(points: ArrayLike) -> Path:
    corners = np.asarray(points, dtype=float)
    return Path(np.vstack([corners, corners[:1]]), closed=True)


def rectangle(left: float, bottom: float, right: float, top: float) -> Path:
    return area([(left, bottom), (right, bottom), (right, top), (left, top)])


def _dashes(ink: Ink) -> tuple[float, tuple[float, ...]] | Literal["solid"]:
    # matplotlib measures dashes in line widths.
    return (0, tuple(length / ink.width for length in ink.dashes)) if ink.dashes else "solid"


@cache
def _palette() -> Image.Image:
    """Each ink fading to white: a third of the size of full colour, and the paper stays pure white."""
    ramps = [np.linspace(to_rgb(colour), 1.0, 16) for colour in (BLACK, RED, *COLOURS)]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.unique(np.round(255 * np.vstack(ramps)).astype(np.uint8), axis=0).tobytes())
    return palette
