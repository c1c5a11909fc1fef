"""Jackets change the stiffness and the weight, so the building is analysed again until it asks for no
more."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from pyxl.project.building import Building
from pyxl.studies.members.design_member import DesignMember
from pyxl.studies.members.study import MemberResults
from pyxl.studies.progress import Progress
from pyxl.studies.retrofit.built import AsBuilt, Thicknesses, enlarged
from pyxl.studies.retrofit.existing import Terms
from pyxl.studies.retrofit.remedy import Offer
from pyxl.studies.retrofit.stiffening import highest_prohibited, stiffer_jackets
from pyxl.studies.retrofit.study import Outcome, round_on

if TYPE_CHECKING:
    from pyxl.studies.results import Results

_MOST_ROUNDS = 12


def strengthen(
    base: "Results", members: MemberResults, analyse: Callable[[Building], "Results"], progress: Progress
) -> tuple["Results", Outcome, int]:
    """The last analysis, the remedies under it, and how many rounds called for a new one."""
    project, groups, now = base.project, (*members.groups, *members.cast_in), base
    jackets, for_storey = dict[DesignMember, float](), set[DesignMember]()
    # A member that has a jacket is offered nothing else, so the offers by which it got one are kept.
    offers: dict[DesignMember, tuple[Offer, ...]] = {}

    # The step of stiffening that wins is the last one tried, and is the next round's building.
    @lru_cache(maxsize=1)
    def with_jackets(own: tuple[tuple[DesignMember, float], ...]) -> "Results":
        return analyse(enlarged(project.building, dict(own)))

    def analysed(own: Thicknesses) -> "Results":
        return with_jackets(tuple(own.items()))

    def swaying(own: Thicknesses) -> int | None:
        return analysed(own).highest_swaying

    def prohibited(own: Thicknesses) -> int | None:
        trial = analysed(own)
        return highest_prohibited(trial.solved, round_on(trial.context, AsBuilt(groups, own), terms).members)

    for number in range(_MOST_ROUNDS + 1):
        progress("remedies", number, _MOST_ROUNDS + 1)
        fixed = "unsettled" if number == _MOST_ROUNDS else ""
        terms = Terms(
            project.strengthening,
            project.reinforcement.detailing,
            now.drift_ratio,
            base.solved.special,
            fixed,
        )
        outcome = round_on(now.context, AsBuilt(groups, jackets), terms)
        wanted = outcome.wanted
        if not (wanted or fixed):
            wanted = stiffer_jackets(now.highest_swaying, groups, jackets, terms, swaying) or stiffer_jackets(
                highest_prohibited(now.solved, outcome.members), groups, jackets, terms, prohibited
            )
            for_storey |= wanted.keys() - jackets.keys()
        if not wanted:
            break
        offers |= {each: outcome.offers.get(each, ()) for each in wanted if each not in jackets}
        jackets |= wanted
        now = analysed(jackets)
    repairs = (
        replace(e, offers=offers.get(e.member, e.offers), for_storey=e.member in for_storey)
        for e in outcome.repairs
    )
    return now, replace(outcome, repairs=tuple(repairs)), number
