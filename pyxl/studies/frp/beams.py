"""FRP on beams: bending first, since that raises the shear that they must carry."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from pyxl.codes.sni2847.basis import mm
from pyxl.codes.sni8971 import anchors, flexure, seismic, shear
from pyxl.codes.sni8971.basis import section
from pyxl.project.strengthening import Layout
from pyxl.studies.frp.bonding import TensionFace, curable, limit, sound_concrete
from pyxl.studies.frp.layouts import Wrap, continuous, frp_bill, laminate_of, spaced_strips, with_plies
from pyxl.studies.frp.openings import SLOT_HOLE, at_holes, at_slots
from pyxl.studies.frp.wrapped_beam import INNER, WrappedBeam
from pyxl.studies.members import beam_hoops
from pyxl.studies.members.beam_demands import FACES, ZONE_LENGTHS
from pyxl.studies.members.criteria import Criterion
from pyxl.studies.members.design_model import NO_COLUMN
from pyxl.studies.retrofit.casing import needs_of, role
from pyxl.studies.retrofit.existing import ExistingBeams
from pyxl.studies.retrofit.remedy import Measure, Remedy, refined, weakest

_OF_THE_WRAP = ("shear", "least_hoops", "torsion_hoops", "wrap_spacing", "bar_buckling")
# No heavier wrap mends these.
_OF_THE_SECTION = ("frp_shape", "hinge_rotation")

Face = tuple[str, str]


@dataclass(frozen=True)
class BeamFrp:
    sheets: tuple[tuple[Face, Layout], ...] = ()
    wraps: tuple[tuple[str, Wrap], ...] = ()
    thickness = 0.0

    def check(self, beams: ExistingBeams) -> WrappedBeam:
        sheets = {face: _bonded(beams, face, layout)[0] for face, layout in self.sheets}
        return WrappedBeam(beams, sheets, dict(self.wraps))

    def on(self, existing: ExistingBeams) -> Remedy:
        check = self.check(existing)
        measures = [_sheet(existing, check, *each) for each in self.sheets]
        limits = [each for measure in measures for each in measure.criteria[1:]]
        wrapped = {zone: _wrap_limits(existing, zone, wrap) for zone, wrap in self.wraps}
        group = existing.group(check, *limits, *(each for own in wrapped.values() for each in own))
        bands = {}
        for zone, wrap in self.wraps:
            own = [
                e
                for e in group.criteria
                if e.place == zone and e.name in _OF_THE_WRAP + _OF_THE_SECTION and np.any(e.applies)
            ]
            bands[zone] = _wrap(existing, zone, wrap, (*own, *wrapped[zone]), INNER in wrapped)
        if inner := bands.pop(INNER, None):
            ends = dict.fromkeys(check.end_zones)
            bands |= {zone: _run_on(bands[zone], inner, 1 / len(ends)) for zone in ends}
        return Remedy(group, "frp", (*measures, *bands.values()))


def frp_on_beams(beams: ExistingBeams) -> list[BeamFrp]:
    """The beams must be alike in having a slab and in being special."""
    schemes, bare = [BeamFrp()] * len(beams), beams.check
    # A stronger top at a support asks more of every other face, so it comes first.
    for face in sorted(bare.strengths, key=lambda each: (each[0] == "midspan", each[1] != "top")):
        schemes = refined(beams, schemes, partial(_sheets, face), partial(_bending, face))
    for part in (*bare.zones, *[INNER] * bool(BeamFrp().check(beams).has_inner.any())):
        schemes = refined(
            beams, schemes, partial(_wraps, part), partial(_shearing, part), _needs(beams, part)
        )
    return [_from_the_faces(each, bare.end_zones) for each in schemes]


def _from_the_faces(scheme: BeamFrp, ends: Sequence[str]) -> BeamFrp:
    """A hinge whose far end needs a wrap gets one wrap all along it, the heaviest that any part needs."""
    wraps = dict(scheme.wraps)
    if INNER not in wraps:
        return scheme
    parts = (*ends, INNER)
    own = [wraps[each].layout for each in parts if each in wraps]
    layout = replace(
        min(own, key=lambda each: each.spacing),
        plies=max(each.plies for each in own),
    )
    if closed := next((each.scheme for each in own if each.scheme in shear.CLOSED), None):
        layout = replace(layout, scheme=closed)
    wraps |= {each: Wrap(layout, wraps[each].use if each in wraps else "shear") for each in parts}
    return replace(scheme, wraps=tuple(wraps.items()))


def _run_on(end: Measure, inner: Measure, share: float) -> Measure:
    """The wrap at a support, with its `share` of that on the far ends of the hinges."""
    return replace(
        end,
        use=max(end.use, inner.use, key=("shear", "ties", "hinge").index),
        bill={item: quantity + share * inner.bill[item] for item, quantity in end.bill.items()},
        criteria=(*end.criteria, *inner.criteria),
        before=np.minimum(end.before, inner.before),
        sizes=end.sizes | {"length": end.sizes["length"] + inner.sizes["length"]},
    )


def _needs(beams: ExistingBeams, part: str) -> list[str]:
    """Blank for a beam that has no such part."""
    bare = BeamFrp().check(beams)
    needs = needs_of(bare.in_part(part), len(beams))
    return [each if has or part != INNER else "" for each, has in zip(needs, bare.has_inner, strict=True)]


def _zone(part: str) -> str:
    return "midspan" if part == INNER else part


def _bonded(
    beams: ExistingBeams, face: Face, layout: Layout
) -> tuple[flexure.BondedStrength, tuple[Criterion, ...]]:
    if (face, layout) not in beams.kept:
        beam, (zone, side) = beams.check, face
        substrate = flexure.Substrate(
            beam.b, beam.depth(zone, side), beam.h.named("d_f"), beam.steel(zone, side), beam.fc, beam.fy
        )
        dead, live = beams.service[:, ZONE_LENGTHS[zone]][..., FACES[side]].max(axis=1).T
        flange = (beam.flange.value, beam.demands.slab) if side == "bottom" else None
        tension = TensionFace(
            substrate, beam.bending(zone, side), dead, live, beam.demands.span / 4, beams.stored, flange
        )
        beams.kept[face, layout] = tension.strengthened(layout, layout.width)
    return beams.kept[face, layout]


def _sheets(face: Face, beams: ExistingBeams, scheme: BeamFrp) -> Iterator[BeamFrp]:
    (zone, side), choices, width = face, beams.terms.choices, beams.check.shape.width
    # At a column a sheet can go on only over the slab beside it, unless it is anchored through the joint.
    blocked = zone != "midspan" and not choices.anchored and (side == "bottom" or not beams.demands.slab[0])
    typed = None if face == ("midspan", "top") else beams.request.layout(side)
    if blocked or not typed:
        yield scheme
    if blocked or (beams.request.layouts and not typed):
        return
    widths = [*np.arange(choices.product.width, width, choices.product.width).tolist(), width]
    options = (
        [typed] if typed else with_plies(choices, [Layout(choices.product, 1, each, each) for each in widths])
    )
    yield from (replace(scheme, sheets=(*scheme.sheets, (face, each))) for each in options)


def _bending(face: Face, beams: ExistingBeams, scheme: BeamFrp) -> list[Criterion]:
    own, layout = list(scheme.check(beams).moments(*face)), dict(scheme.sheets).get(face)
    return own + (curable(_bonded(beams, face, layout)[1][1:]) if layout else [])


def _sheet(beams: ExistingBeams, check: WrappedBeam, face: Face, layout: Layout) -> Measure:
    zone, demands, (strength, criteria) = face[0], beams.demands, _bonded(beams, face, layout)
    place, width = "_".join(face), mm("w_f", layout.width, 0)
    more = [Criterion("frp_width", width, check.b, place, source=section("10.2.10"))]
    if zone == "midspan":
        reach, sizes = demands.span, {"length": demands.span}
    else:
        sizes = {"length": 50 * np.ceil((demands.span / 4 + max(criteria[-1].demand.value, 150)) / 50)}
        # Through the joint, of which the next beam has the other half.
        sides = np.where(demands.columns[..., 0] < NO_COLUMN, demands.columns[..., 0], 0.0).mean(axis=1)
        reach = (sizes["length"] + sides / 2) * len(ZONE_LENGTHS[zone])
    covered, count = layout.width * reach, 0.0
    if face == ("midspan", "bottom"):
        frp, web = laminate_of(layout), mm("d_fv", np.maximum(check.depth(zone).value - demands.slab, 1.0))
        needed = anchors.end_wrap_width(
            width, strength.pull, frp, shear.effective_strain(frp, "u", check.fc, web)
        )
        more.append(Criterion("frp_end_wrap", needed, mm("l_a", demands.span / 4, 0), place))
        sizes["end_wrap"] = 50 * np.ceil(np.minimum(needed.value, demands.span / 4) / 50)
        covered = covered + 2 * sizes["end_wrap"] * (
            check.shape.width + 2 * (check.shape.depth - demands.slab)
        )
    else:
        # At each end of each strip, which lies on the slab on both sides of the column.
        ends = 2 * (1 if zone == "midspan" else len(ZONE_LENGTHS[zone]))
        count = ends * 2 * float(np.ceil(layout.width / 2 / anchors.ANCHOR_SPACING))
    bill = frp_bill(layout, covered, count)
    return Measure(
        "flexure", place, layout, bill, (*criteria, *more), beams.check.bending(*face).factor, sizes
    )


def _wraps(zone: str, beams: ExistingBeams, scheme: BeamFrp) -> Iterator[BeamFrp]:
    bare, choices, typed = beams.check, beams.terms.choices, beams.request.layout("shear")
    use, slab, typed = _needs(beams, zone)[0], beams.demands.slab[0], None if zone == INNER else typed
    # A U would peel off a hinge that cracks to and fro, and so would a sheet in that hinge.
    hinge = zone != "midspan" and bool(bare.special[0])
    # Slots for a full wrap would cut the slab's top bars, which the holes for anchors can miss.
    usual = "full" if not slab else "anchored" if hinge else "u"
    if not typed and not (hinge and (zone, "bottom") in dict(scheme.sheets)):
        yield scheme
    if not use or (beams.request.layouts and not typed):
        yield scheme
        return
    closed = continuous(choices, "anchored" if slab else "full")
    widest = shear.widest_spacing(bare.depth(_zone(zone)), mm("w_f", closed.width)).value
    strips = spaced_strips(choices, widest, usual)
    if typed:
        options = [replace(typed, scheme=typed.scheme or usual)]
    elif use == "shear":
        options = [*with_plies(choices, strips), *(with_plies(choices, [closed]) if usual == "u" else ())]
    else:
        options = list(with_plies(choices, [closed]))
    yield from (replace(scheme, wraps=(*scheme.wraps, (zone, Wrap(each, use)))) for each in options)


def _shearing(zone: str, beams: ExistingBeams, scheme: BeamFrp) -> list[Criterion]:
    own = scheme.check(beams).in_part(zone)
    return [each for each in own if role(each) or each.name in _OF_THE_WRAP]


def _wrap_limits(beams: ExistingBeams, zone: str, wrap: Wrap) -> list[Criterion]:
    """With its FRP lost a beam has only gravity to carry, so no hinge takes its concrete's share."""
    bare, (dead, live) = beams.check, beams.service[:, ZONE_LENGTHS[_zone(zone)]][..., 2].max(axis=1).T
    existing = beam_hoops.shear_strength(bare, _zone(zone), bare.zones[_zone(zone)].hoops)[0]
    found = [limit(existing, dead, live, zone, beams.stored), sound_concrete(bare.fc)]
    if wrap.layout.scheme == "full" and bare.demands.slab[0]:
        found += at_slots(beams.slabs, wrap.layout, zone)
    if wrap.layout.scheme == "anchored":
        found += at_holes(beams.slabs, wrap.layout, zone)
    return found


def _wrap(
    beams: ExistingBeams, zone: str, wrap: Wrap, criteria: tuple[Criterion, ...], has_inner: bool
) -> Measure:
    """`has_inner`: the far ends of its hinges are wrapped, so a wrap at midspan begins beyond them."""
    layout, shape, demands = wrap.layout, beams.check.shape, beams.demands
    web = shape.depth - demands.slab
    girths = {"full": 2 * (shape.width + shape.depth) + anchors.OVERLAP, "sides": 2 * web}
    quarter = 50 * np.ceil(demands.span / 200)
    hinge = np.minimum(2 * shape.depth, demands.span / 2)
    inner = np.maximum(np.minimum(50 * np.ceil(hinge / 50), demands.span / 2) - quarter, 0.0) * has_inner
    lengths = {"midspan": np.maximum(demands.span / 2 - 2 * inner, 0.0), INNER: inner}
    length = lengths.get(zone, quarter)
    stretches = 2 if zone == INNER else demands.reaches[:, ZONE_LENGTHS[zone]].sum(axis=1)
    run = np.minimum(length * stretches, demands.length) * layout.width / layout.spacing
    # No slab shortens the outer face of an edge beam, so there a third anchor holds the wrap at that level.
    is_tall = wrap.is_closed and shape.depth > seismic.MOST_ASPECT * shape.width
    pinned = is_tall * (layout.scheme == "anchored") * ((demands.gaps > 0).sum(axis=1) == 1)
    count = np.ceil(run / anchors.held_width(layout.width, layout.spacing)) * (
        2 * (layout.scheme == "anchored") + pinned
    )
    bill = frp_bill(layout, girths.get(layout.scheme, shape.width + 2 * web) * run, count)
    if layout.scheme == "full" and demands.slab[0]:
        bill["dowel"] = 2 * np.ceil(run / SLOT_HOLE)
    before = weakest(BeamFrp().check(beams).in_part(zone), "shear", len(beams))
    return Measure(
        wrap.use,
        zone,
        layout,
        bill,
        criteria,
        before,
        {"length": length, "start": quarter + inner, "pinned": pinned},
    )
