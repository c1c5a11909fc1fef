"""The verdicts on the strengthening: on the members that it treats, and on the building that it leaves."""

from collections import Counter
from collections.abc import Iterable, Iterator

from pyxl.calc import Check, Clause, Status, worst
from pyxl.codes.sni1726.clauses import section
from pyxl.codes.sni2847 import basis as concrete
from pyxl.studies.members.findings import Findings
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.retrofit.remedy import METHODS
from pyxl.studies.verdicts.building import building_checks
from pyxl.studies.verdicts.floors import diaphragm_faults, diaphragm_remedies, diaphragm_shortfalls
from pyxl.studies.verdicts.frames import frames_by_themselves, governing
from pyxl.studies.verdicts.unseen import UNSEEN, unconfined_joints
from pyxl.studies.verdicts.wording import Checks, noun
from pyxl.wording import Message, Text, joined, money, say

MILLION = 1e6


def all_checks(results: Results | OutsideResults) -> Checks:
    """The building's own, and after those of its members the ones on its strengthening."""
    checks = list(building_checks(results).values())
    if results.findings and results.repairs:
        own = [_of_members(results.findings)]
        own += _of_building(results, checks) if isinstance(results, Results) else ()
        last = max(k for k, each in enumerate(checks, 1) if each.key.startswith(("members_", *UNSEEN)))
        checks[last:last] = own
    return {each.key: each for each in checks}


def _members(count: int) -> Text:
    return say("check.frp.one" if count == 1 else "check.frp.many", count=count)


def _of_members(found: Findings) -> Check:
    repairs, prices = found.repairs, found.project.strengthening.prices
    methods, statuses = Counter(each.method for each in repairs), Counter(each.status for each in repairs)
    used = [
        say(f"check.frp.with_{each}", members=_members(methods[each])) for each in METHODS if methods[each]
    ]
    said: list[Text] = [say("check.frp.nothing")]
    if used:
        said = [
            say("check.frp.used", methods=used, cost=money(sum(prices.cost(each.bill) for each in repairs)))
        ]
    if relieved := sum(each.mended and not each.method for each in repairs):
        said.append(say("check.frp.relieved", members=_members(relieved)))
    status = worst(statuses)
    said.append(
        say(
            f"check.frp.{status.value}",
            left=_members(statuses[Status.NOT_OK]),
            open=_members(statuses[Status.NOT_CHECKED]),
        )
    )
    clause = Clause("SNI 8971:2021", "9–14") if methods["frp"] else concrete.section("7–11, 16.4, 18")
    return Check("frp", say("check.frp.subject"), status, joined(*said), clause)


def named(results: Results, checks: Iterable[Check]) -> list[Message]:
    """Their subjects, and of the diaphragms only what fails."""
    floors = diaphragm_faults(results)
    return [name for e in checks for name in (floors if floors and e.key == "diaphragms" else [noun(e)])]


def _of_building(results: Results, before: list[Check]) -> Iterator[Check]:
    """No strengthening changes a material, so that finding stands by itself, before and after."""
    assert results.strengthened
    was = {each.key: each.status for each in before}
    after = [each for key, each in building_checks(results.strengthened).items() if key != "materials"]
    failing = [each for each in after if each.status is Status.NOT_OK]
    # The members have a verdict of their own, which says more.
    after = [each for each in after if not each.key.startswith("members_")]
    open_ = [e for e in after if e.status is Status.NOT_CHECKED and was.get(e.key) is not Status.NOT_CHECKED]
    status = worst([Status.OK, *(each.status for each in (*failing, *open_))])
    said = [say(f"check.retrofit.{status.value}", names=named(results.strengthened, failing or open_))]
    said += _of_joints(results)
    if caused := [each for each in failing if was.get(each.key) is not Status.NOT_OK]:
        said.append(say("check.retrofit.caused", names=named(results.strengthened, caused)))
    said += [*diaphragm_shortfalls(results.strengthened), *diaphragm_remedies(results.strengthened)]
    if cured := [
        noun(each) for each in after if each.status is Status.OK and was.get(each.key) is Status.NOT_OK
    ]:
        said.append(say("check.retrofit.cured", names=cured))
    mended = [
        say("controls.weakest", direction=each.name, **governing(results.strengthened, factors))
        for each in results.strengthened.directions
        if was.get(f"frame_share_{each.name.lower()}") is Status.NOT_OK
        and (factors := frames_by_themselves(results.strengthened, each))
    ]
    if mended:
        said.append(say("controls.frames_after", weakest=mended))
    said += [say("check.retrofit.materials")] * (was.get("materials") is Status.NOT_OK)
    yield Check("retrofit", say("check.retrofit.subject"), status, joined(*said), section("7"))


def _of_joints(results: Results) -> Iterator[Message]:
    """No wrap reaches into a joint. A column's offer of concrete says what reaching it would cost."""
    after = results.strengthened.findings if results.strengthened else None
    if not (after and after.project.reinforcement.mode == "evaluate"):
        return
    if not (left := unconfined_joints(after.members)):
        return
    r = max(float(each.lateral.factors.r.value) for each in results.directions)
    yield say("check.retrofit.joints", count=len(left), r=r)
    prices = results.project.strengthening.prices
    extra = [
        offer.cost - prices.cost(repair.bill)
        for repair in results.repairs
        for offer in repair.offers
        if repair.member in left and repair.method != offer.method == "concrete" and not offer.faults
    ]
    if len(extra) == len(left) and sum(extra) > 0:
        yield say("check.retrofit.joints_cost", cost=money(sum(extra)))
