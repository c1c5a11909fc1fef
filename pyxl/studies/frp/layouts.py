"""The layouts that are tried, from light to heavy, and what one takes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pyxl.calc import Clause, Quantity, derive, least
from pyxl.codes.sni2847.basis import mm
from pyxl.codes.sni8971 import anchors, shear
from pyxl.codes.sni8971.basis import Laminate, laminate, section
from pyxl.codes.sni8971.confinement import LONGEST_SIDE
from pyxl.project.strengthening import Layout, Strengthening
from pyxl.studies.members.criteria import Criterion

_SPACING_STEP = 25.0


@dataclass(frozen=True)
class Wrap:
    """Round one zone of a member. `use` is the most that it must do there."""

    layout: Layout
    use: str

    @property
    def is_closed(self) -> bool:
        """With no gap along the member or round it."""
        return self.layout.scheme in shear.CLOSED and self.layout.spacing <= self.layout.width


def laminate_of(layout: Layout) -> Laminate:
    made = layout.product
    return laminate(
        made.fibre, made.exposure, layout.plies, made.thickness, made.strength, made.strain, made.modulus
    )


def continuous(choices: Strengthening, scheme: str = "") -> Layout:
    return Layout(choices.product, 1, choices.product.width, choices.product.width, scheme)


def spaced_strips(choices: Strengthening, widest: float, scheme: str = "", gap: float = 0.0) -> list[Layout]:
    """One ply, from the widest spacing to the closest that leaves `gap`."""
    width = choices.product.width
    spacings = np.arange(width + gap, max(widest, width + gap) + 1e-9, _SPACING_STEP)[::-1]
    return [Layout(choices.product, 1, width, float(each), scheme) for each in spacings]


def with_plies(choices: Strengthening, options: Sequence[Layout], fewest: int = 1) -> Iterator[Layout]:
    """Each further ply begins where it holds more fibre than the heaviest layout before it."""
    most = 0.0
    for plies in range(fewest, max(choices.most_plies, fewest) + 1):
        fibre = [plies * each.width * each.width / each.spacing for each in options]
        yield from (
            replace(each, plies=plies) for each, own in zip(options, fibre, strict=True) if own > most
        )
        most = max(fibre)


def wrap_tension(layout: Layout, fc: Quantity, depth: Quantity) -> Quantity:
    frp = laminate_of(layout)
    stress = frp.modulus * shear.effective_strain(frp, layout.scheme, fc, depth)
    share = mm("w_f", layout.width, 0) / mm("s_f", layout.spacing, 0)
    return derive("q_f", 2 * frp.plies * frp.thickness * stress * share, "N/mm", 1, section("11.4"))


def anchor_of(layout: Layout) -> tuple[Quantity, Quantity, float]:
    """The width of FRP that one fibre anchor holds, its area, and the diameter of its hole."""
    held = mm("s_anc", anchors.held_width(layout.width, layout.spacing), 0)
    area = anchors.anchor_area(laminate_of(layout), held)
    return held, area, anchors.hole_diameter(float(area.value))


def anchor_spacing(layout: Layout, place: str = "") -> Criterion:
    held, area, _ = anchor_of(layout)
    return Criterion("frp_anchors", held, anchors.WIDEST_ANCHOR_SPACING, place, steps=(area,))


def strip_spacing(
    layout: Layout, widest: Quantity, place: str = "", source: Clause | None = None
) -> Criterion:
    """A continuous sheet has none."""
    spacing, has_gaps = mm("s_f", layout.spacing, 0), layout.spacing > layout.width
    return Criterion("wrap_spacing", spacing, widest, place, applies=has_gaps, source=source)


def frp_bill(layout: Layout, covered: Any, count: Any = 0.0) -> dict[str, Any]:
    """`covered` is the area of concrete under it, in mm², and `count` that of its anchors."""
    area = covered / 1e6
    return {"frp_surface": area, f"frp_{layout.product.fibre}": layout.plies * area, "frp_anchor": count}


def proportion(short: Quantity, long: Quantity, aspect: float, clause: Clause) -> Criterion:
    """A wrap bulges along a long side, and there holds neither concrete nor bars."""
    longest = derive("h_max", least(aspect * short, LONGEST_SIDE), "mm", 0, clause)
    return Criterion("frp_shape", long, longest)
