"""The verdicts that tables can support. The others say which table they would need."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import Check, Status, at_most
from pyxl.codes.sni1726 import drift, dynamic, systems
from pyxl.codes.sni1726.clauses import section
from pyxl.studies.outside.lateral import ImportedDirection
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.verdicts.members import member_checks
from pyxl.studies.verdicts.wording import Checks, Verdicts, site_check

_LEAST_MASS = 0.9
# Tables are rounded, and a scale factor is usually typed to three figures.
_SHEAR_SLACK = 0.995


def outside_checks(results: OutsideResults) -> Checks:
    return {check.key: check for check in _all(results)}


def _all(results: OutsideResults) -> Iterator[Check]:
    site, outside = results.site, results.outside
    yield site_check(site)
    if outside.has_tables or outside.movements:
        for direction in results.directions:
            yield systems.check_height(
                direction.system, site.category, results.project.building.height, direction.name
            )
            yield from (
                _modal_mass(results, direction),
                _base_shear(direction),
                _stability(results, direction),
                _drift(results, direction),
            )
        yield Verdicts("their_model", section("7.3, 7.7"))(Status.NOT_CHECKED)
    if results.findings:
        yield from member_checks(results.findings)
    elif outside.has_tables and results.project.reinforcement.mode != "none":
        yield Verdicts("their_members", section("7.4"))(Status.NOT_CHECKED)


def _modal_mass(results: OutsideResults, direction: ImportedDirection) -> Check:
    verdict, modes = Verdicts("their_modes", dynamic.MODAL_MASS, direction.name), results.outside.modes
    if modes is None:
        return verdict(Status.NOT_CHECKED)
    share = float(modes[:, 1 + direction.axis].sum())
    return verdict(Status.of(at_most(_LEAST_MASS, share)), share=100 * share, count=len(modes))


def _base_shear(direction: ImportedDirection) -> Check:
    verdict = Verdicts("their_shear", section("7.9.1.4.1"), direction.name)
    if (
        direction.base is None
        or not direction.force_factors
        or len(direction.shears) < len(direction.force_factors)
    ):
        return verdict(Status.NOT_CHECKED)
    needed = direction.base.shear.value
    case = min(direction.shears, key=lambda each: (not each.scaled, direction.shears[each]))
    values = {"case": case.name, "shear": direction.shears[case], "needed": needed}
    if not case.scaled and direction.shears[case] < needed:
        return verdict(Status.OK, "raised", **values)
    return verdict(Status.of(direction.shears[case] >= _SHEAR_SLACK * needed), **values)


def _stability(results: OutsideResults, direction: ImportedDirection) -> Check:
    if direction.stability is None:
        return Verdicts("their_stability", drift.STABILITY, direction.name)(Status.NOT_CHECKED)
    worst = int(direction.stability.checked.value.argmax())
    storey = results.project.building.storeys[worst].label
    values = {
        "theta": direction.stability.checked.value[worst],
        "limit": direction.stability.limit.value,
        "storey": storey,
    }
    return Verdicts("stability", drift.STABILITY, direction.name)(
        Status.of(direction.stability.stable.all()), **values
    )


def _stronger_without_drifts(direction: ImportedDirection, share_of_limit: float) -> str | None:
    """A case whose drifts are missing, and by its base shear would be beyond the limit."""
    moved = {each.movement.case for each in direction.shaken}
    known = max((shear for case, shear in direction.shears.items() if case in moved), default=np.inf)
    return next(
        (case.name for case, shear in direction.shears.items() if share_of_limit * shear > known), None
    )


def _drift(results: OutsideResults, direction: ImportedDirection) -> Check:
    verdict, limits = (
        Verdicts("their_drift", drift.DRIFT_LIMIT, direction.name),
        direction.allowable.limit.value,
    )
    drifts = np.array([each.sway.drift for each in direction.shaken]).reshape(-1, len(limits))
    if not np.isfinite(drifts).any():
        return verdict(Status.NOT_CHECKED)
    case, storey = np.unravel_index(np.nanargmax(drifts / limits), drifts.shape)
    values = {
        "drift": drifts[case, storey],
        "limit": limits[storey],
        "storey": results.project.building.storeys[storey].label,
        "case": direction.shaken[case].movement.case.name,
    }
    if not at_most(drifts[case, storey], limits[storey]):
        return verdict(Status.NOT_OK, **values)
    shaken = [each for each in direction.shaken if not each.doubt]
    if not shaken:
        return verdict(
            Status.NOT_CHECKED, direction.shaken[0].doubt, case=direction.shaken[0].movement.case.name
        )
    if stronger := _stronger_without_drifts(direction, float(drifts[case, storey] / limits[storey])):
        return verdict(Status.NOT_CHECKED, "stronger", case=stronger)
    if np.isnan([each.sway.drift for each in shaken]).any():
        return verdict(Status.NOT_CHECKED, "gaps", **values)
    if all(each.movement.from_peaks for each in shaken):
        return verdict(Status.NOT_CHECKED, "peaks", **values)
    return verdict(Status.OK, **values)
