"""Each member's offers, and which of them is taken."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pyxl.calc import Indices, Status, at_most
from pyxl.studies.members.criteria import MemberGroup
from pyxl.studies.retrofit.existing import Existing, ExistingBeams
from pyxl.studies.retrofit.remedy import Offer, Remedy, Scheme, alike

Design = Callable[[Any], Sequence[Scheme]]


def needing(existing: Existing) -> Indices:
    """The members that fail, that have work typed for them, or that have a jacket in the analysis."""
    asked = existing.request.is_layout or bool(existing.request.thickness)
    return np.flatnonzero([asked or each is Status.NOT_OK for each in existing.bare.statuses])


def faults(after: MemberGroup, bare: MemberGroup) -> list[tuple[str, ...]]:
    """The rules that each member still fails. A failure may not be exchanged for a new doubt."""
    names = np.array([each.name for each in after.criteria])
    doubted = [each.name for each, own in zip(bare.criteria, bare.unknown, strict=True) if own.any()]
    bad = ~at_most(1.0, after.factors) | (after.unknown.astype(bool) & ~np.isin(names, doubted)[:, None])
    return [tuple(dict.fromkeys(names[each].tolist())) for each in bad.T]


def priced(existing: Existing, method: str, schemes: Sequence[Scheme]) -> list[Offer]:
    found: dict[int, Offer] = {}
    for scheme, rows in alike(schemes):
        remedy = scheme.on(existing[rows])
        own = zip(
            rows.tolist(),
            remedy.costs(existing.terms.choices.prices),
            faults(remedy.group, existing.bare),
            strict=True,
        )
        found |= {row: Offer(method, scheme, float(cost), names) for row, cost, names in own}
    return [found[row] for row in range(len(existing))]


def obstacle(existing: Existing, method: str) -> str:
    """Why a method cannot even be tried."""
    if method == "concrete":
        return "" if existing.request.thickness else existing.terms.fixed
    if existing.built.cast_in:
        return "in_wall"
    if isinstance(existing, ExistingBeams) and existing.in_stair:
        return "in_stair"
    return "no_service" if method == "frp" and np.isnan(existing.service).any() else ""


def offers(existing: Existing, designs: Mapping[str, Design]) -> list[tuple[Offer, ...]]:
    """For each member. One that has a jacket in the analysis keeps it."""
    allowed = ("concrete",) if existing.request.thickness else existing.request.methods(existing.terms)
    by_method = [
        [Offer(method, faults=(why,))] * len(existing)
        if (why := obstacle(existing, method))
        else priced(existing, method, design(existing))
        for method, design in designs.items()
        if method in allowed
    ]
    return list(zip(*by_method, strict=True)) or [()] * len(existing)


def taken(existing: Existing, own: Sequence[Offer]) -> Offer | None:
    """The cheapest that mends it. Nothing is spent on a member that would still fail, unless it is typed."""
    best = min((each for each in own if not each.faults), key=lambda each: round(each.cost), default=None)
    if best is None and (existing.request.is_layout or existing.request.thickness):
        return next((each for each in own if each.scheme), None)
    return best


def remedies(existing: Existing, chosen: Sequence[Offer | None]) -> list[tuple[Indices, Remedy]]:
    found = []
    for scheme, rows in alike(each.scheme if each else None for each in chosen):
        remedy = scheme.on(existing[rows]) if scheme else Remedy(existing[rows].bare)
        found.append((rows, remedy if remedy.measures else replace(remedy, method="")))
    return found
