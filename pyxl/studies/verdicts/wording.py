"""How a verdict is worded, and the one that needs no analysis."""

from dataclasses import dataclass

from pyxl.calc import Check, Clause, Status
from pyxl.codes.sni1726.soil import CLASS_TABLE
from pyxl.studies.seismic.site import SiteStudy
from pyxl.wording import say

Checks = dict[str, Check]


@dataclass(frozen=True)
class Verdicts:
    """Makes checks on one subject, worded by `check.<name>.subject` and `check.<name>.<outcome>`."""

    name: str
    clause: Clause
    direction: str = ""

    def __call__(self, status: Status, outcome: str | None = None, **values: object) -> Check:
        key = f"{self.name}_{self.direction.lower()}" if self.direction else self.name
        subject = say(f"check.{self.name}.subject", direction=self.direction)
        finding = say(f"check.{self.name}.{outcome or status.value}", direction=self.direction, **values)
        return Check(key, subject, status, finding, self.clause)


def site_check(site: SiteStudy) -> Check:
    soil, verdict = site.soil, Verdicts("site_class", CLASS_TABLE)
    if soil.assumed or not soil.means:
        return verdict(Status.NOT_CHECKED, "assumed" if soil.assumed else "typed", site_class=soil.site_class)
    logged = site.logged_class
    if logged and logged > soil.site_class:
        return verdict(Status.NOT_OK, site_class=soil.site_class, logged=logged)
    return verdict(Status.NOT_CHECKED if soil.warnings else Status.OK, site_class=soil.site_class)
