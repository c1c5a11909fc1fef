"""What walls that shear before they yield mean for a building's level, in the same words everywhere."""

from collections.abc import Sequence

from pyxl.report.members.wall_behaviour import brittle_count, shear_first
from pyxl.studies.causes.walls import overload, wall_yieldings
from pyxl.studies.results import Results
from pyxl.studies.variants import Candidate, best
from pyxl.wording import Message, Text, say


def counted(results: Results | None) -> Message | None:
    """A clause that counts them, if there are any."""
    return brittle_count(results.members.of_kind("wall")) if results and results.members else None


def best_as_designed(found: Sequence[Candidate], rule: str) -> tuple[Candidate | None, Candidate | None]:
    """The best; and the leader by the rule, if it is passed over because its walls may fail in shear."""
    leader = best(found, rule)
    if leader and overload(leader.results):
        sound = [each for each in found if each is not leader and not overload(each.results)]
        if other := best(sound, rule):
            return other, leader
    return leader, None


def overloaded(results: Results, figures: bool = True) -> list[Message]:
    """That the design earthquake exceeds their strength, if it does, and what is left of the level."""
    if not (found := overload(results)):
        return []
    level = results.level.label if results.level else None
    if not figures:
        return [say("walls.brittle.overloaded", level=level)] if level else []
    demand = say(
        "walls.brittle.demand", direction=found.direction, elastic=found.elastic, strength=found.strength
    )
    return [demand, *([say("walls.brittle.level", level=level)] if level else [])]


def of_building(results: Results | None, mended: bool = False, figures: bool = True) -> list[Message]:
    """`mended`: these are the results after strengthening."""
    if not (results and (fact := counted(results))):
        return []
    return [
        say("walls.brittle.after" if mended else "walls.brittle.own", fact=fact),
        *overloaded(results, figures),
    ]


def of_variant(results: Results, name: Text, figures: bool = True) -> list[Message]:
    fact = counted(results)
    return [say("walls.brittle.variant", name=name, fact=fact), *overloaded(results, figures)] if fact else []


def of_choice(results: Results, name: Text, figures: bool = True) -> list[Message]:
    """To follow the sentence that calls it the best."""
    if not (fact := counted(results)):
        return []
    return [say("walls.brittle.choice", name=name, fact=fact), *overloaded(results, figures)]


def in_brief(results: Results | None, form: str) -> list[Message]:
    """One sentence, for the abstract. `form` is "own", "after", "choice" or "passed_over"."""
    if not (results and (fact := counted(results))):
        return []
    level = results.level.label if overload(results) and results.level else None
    upshot = say("walls.brief.overloaded", level=level) if level else say("walls.brief.brittle")
    return [say(f"walls.brief.{form}", fact=fact, upshot=upshot)]


def after_strengthening(before: Results, after: Results) -> list[Message]:
    """A jacket on a wall's column adds to its moment, and hardly to its shear strength."""
    walls = [each.members.of_kind("wall") if each.members else [] for each in (before, after)]
    if not (worst := shear_first(after.project.building, walls[1])):
        return []
    old, new = (min((round(e.reserve, 2) for e in wall_yieldings(own)), default=0.0) for own in walls)
    opening = say("walls.brittle.worse", before=old, after=new) if new < old else say("walls.brittle.remains")
    return [opening, worst, *overloaded(after)]
