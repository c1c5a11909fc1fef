"""A slab at the openings that a closed wrap on its beam needs: holes for anchors, or slots for the sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from pyxl.calc import Expr, derive
from pyxl.codes.sni2847.basis import kn, knm, mm, section
from pyxl.codes.sni8971 import basis
from pyxl.project.strengthening import Layout
from pyxl.studies.frp.layouts import anchor_of, anchor_spacing
from pyxl.studies.members.criteria import Criterion, Each, MemberGroup, PerMember

# A slot is made as a row of holes, one in each so many mm.
SLOT_HOLE = 50.0


@dataclass(frozen=True, eq=False)
class SlabBeside(PerMember):
    """The worst of the slabs on a beam, if `known`.

    `shear` and `hogging` are (demand and strength) on a metre; `gap` is the room between its top bars.
    """

    known: Each
    shear: Each
    hogging: Each
    gap: Each

    @classmethod
    def of(cls, slabs: Sequence[tuple[MemberGroup, int]]) -> Self:
        if not slabs or not all(group.check for group, _ in slabs):
            return cls(False, (0.0, 1.0), (0.0, 1.0), 0.0)

        def worst(name: str) -> tuple[float, float]:
            pairs = (
                (float(each.demand.at(row).value), float(each.capacity.at(row).value))
                for group, row in slabs
                for each in group.criteria
                if each.name == name and each.place.startswith("top")
            )
            return max(pairs, key=lambda pair: pair[0] / pair[1])

        layers = (each for group, _ in slabs for each in (group.bars.top_x, group.bars.top_y))
        return cls(True, worst("shear"), worst("flexure"), min(e.spacing - e.size.diameter for e in layers))


def _net_shear(slab: SlabBeside, lost: Expr, zone: str) -> Criterion:
    left = derive("ϕV_c,net", kn("ϕV_c", slab.shear[:, 1]) * (1 - lost), "kN", 2, section("7.5.3.1"))
    return Criterion("frp_slab_shear", kn("V_u", slab.shear[:, 0]), left, zone)


def at_holes(slab: SlabBeside, layout: Layout, zone: str) -> list[Criterion]:
    """Each hole is set between two bars, so only concrete is lost."""
    held, area, hole = anchor_of(layout)
    diameter, apart = mm("d_h", hole, 0), mm("s_h", held.value * layout.spacing / layout.width, 0)
    return [
        anchor_spacing(layout, zone),
        Criterion("frp_hole", diameter, mm("s_c", slab.gap, 0), zone, applies=slab.known, source=area.clause),
        replace(_net_shear(slab, diameter / apart, zone), applies=slab.known),
    ]


def at_slots(slab: SlabBeside, layout: Layout, zone: str) -> list[Criterion]:
    """Slots cannot all miss the top bars, so they take the same share of those as of the concrete."""
    width, spacing = mm("w_f", layout.width, 0), mm("s_f", layout.spacing, 0)
    moment = derive(
        "ϕM_n,net", knm("ϕM_n", slab.hogging[:, 1]) * (1 - width / spacing), "kN·m", 2, section("7.5.1.1")
    )
    least = derive("s_f,min", 2 * width, "mm", 0)
    return [
        Criterion("frp_slots", least, spacing, zone, source=basis.section("11.2")),
        replace(_net_shear(slab, width / spacing, zone), known=slab.known),
        Criterion("frp_slab_moment", knm("M_u", slab.hogging[:, 0]), moment, zone, known=slab.known),
    ]
