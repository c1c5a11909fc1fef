"""The slab on either side of each beam."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import shapely

from pyxl.calc.units import MM_PER_M
from pyxl.project.geometry import TOUCHING, first_hits
from pyxl.project.reinforcement import SlabBars
from pyxl.structure.members import Member
from pyxl.structure.model import Model
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.panels import SlabPanel

# Stands for the steel of a slab whose bars are not known: the least that any slab has.
_LEAST_SLAB_STEEL = 0.0018
# Where along a beam the slab is looked at: alike from both ends, and clear of the usual secondary beams.
_SAMPLES = np.array([0.07, 0.23, 0.41, 0.59, 0.77, 0.93])
# In m: no flange is as wide.
_FAR = 20.0


class Flange(NamedTuple):
    """As `DesignBeam` has them."""

    slab: float
    gaps: tuple[float, float]
    slab_steel: float


def flanges(
    model: Model, panels: list[SlabPanel], bars: Mapping[DesignMember, SlabBars]
) -> dict[Member, Flange]:
    """A side counts where slab runs along the whole of it."""
    found = dict.fromkeys(model.of_kind("beam"), Flange(0.0, (0.0, 0.0), 0.0))
    for storey in {each.member.storey for each in panels}:
        own = [each for each in panels if each.member.storey == storey]
        beams = [each for each in found if each.storey == storey]
        if not beams:
            continue
        lines = np.array([each.segment for each in beams])
        runs = lines[:, 1] - lines[:, 0]
        along = runs / np.linalg.norm(runs, axis=1)[:, None]
        # Rays are (beams, sides, samples), and start just clear of the beam.
        outward = np.repeat((along[:, None, ::-1] * [[-1, 1], [1, -1]])[:, :, None], len(_SAMPLES), axis=2)
        origins = (lines[:, :1] + _SAMPLES[:, None] * runs[:, None])[:, None] + 2 * TOUCHING * outward
        origins, beside = origins.reshape(-1, 2), np.full(outward.size // 2, -1)
        ray, panel = shapely.STRtree([each.panel.outline for each in own]).query(
            shapely.points(origins), "intersects"
        )
        beside[ray] = panel
        sides, free = (
            [edge for each in own for edge in getattr(each.panel, name)] for name in ("sides", "free")
        )
        reach, hit = first_hits(origins, outward.reshape(-1, 2), np.array([*sides, *free]), _FAR)
        # Towards a free edge the whole overhang is this beam's, not half of it.
        widths = (np.minimum(reach + 2 * TOUCHING, _FAR) * np.where(hit >= len(sides), 2, 1)).reshape(
            outward.shape[:3]
        )
        beside = beside.reshape(widths.shape)
        widths = np.median(widths, axis=2) * (beside >= 0).all(axis=2)
        for beam, direction, width, near in zip(beams, along, widths, beside, strict=True):
            if slabs := [own[k] for k in set(near[width > 0].ravel().tolist())]:
                left, right = ((width - beam.section.width).clip(min=0) * MM_PER_M).round(3).tolist()
                thickness = min(beam.section.depth * MM_PER_M, *(each.thickness for each in slabs))
                found[beam] = Flange(
                    thickness, (left, right), max(_top_steel(each, bars, direction) for each in slabs)
                )
    return found


def _top_steel(slab: SlabPanel, bars: Mapping[DesignMember, SlabBars], direction: np.ndarray) -> float:
    if (own := bars.get(slab.member)) is None:
        return _LEAST_SLAB_STEEL * slab.thickness
    return float(
        (slab.panel.axes @ direction) ** 2 @ [each.area / each.spacing for each in (own.top_x, own.top_y)]
    )
