"""What the variants are, why one does better than another, and what each costs in use."""

from collections.abc import Iterator, Sequence

from pyxl.calc.units import MM_PER_M
from pyxl.project.geometry import Segment, length, straight_runs
from pyxl.report.blocks import Block, Paragraph
from pyxl.report.members import brittle_walls
from pyxl.report.parts import text
from pyxl.report.research.building_meaning import AMPLE
from pyxl.report.research.evidence import Evidence
from pyxl.report.research.variant_answers import change, stiffeners_added, variant_name
from pyxl.report.variants.answer import subject_names
from pyxl.studies.causes import sway
from pyxl.studies.costs import section_steel
from pyxl.studies.variants import Candidate
from pyxl.wording import Message, Number, money, say

_KG_PER_TONNE = 1000
_MOST_NAMED = 12
# A share of the extra cost that is worth naming.
_NOTABLE = 0.1


def _runs(one: Candidate, kind: str) -> list[Segment]:
    """Where it adds walls or braces in any storey, with the bays in one line joined."""
    added = (each for each in one.differences if each.kind == kind and not each.before)
    return sorted(straight_runs(sorted({item.segment for each in added for item in each.items})))


def definitions(evidence: Evidence) -> Iterator[Block]:
    """For the chapter on method."""
    _, *others = evidence.variants
    sentences = [
        say(
            "method.variant.opening", names=[say("answers.variants.named", name=each.name) for each in others]
        )
    ]
    placed: dict[tuple[Segment, ...], Candidate] = {}
    for one in others:
        grid = one.results.project.building.grid
        for kind in sorted(stiffeners_added(one)):
            runs = _runs(one, kind)
            twin = placed.setdefault(tuple(runs), one)
            form = "same_bays" if twin is not one else "adds_many" if runs[_MOST_NAMED:] else "adds"
            sentences.append(
                say(
                    f"method.variant.{form}",
                    name=one.name,
                    members=_added(one, kind),
                    count=len(runs),
                    places=[grid.position(each) for each in runs],
                    other=twin.name,
                )
            )
        if rest := [each for each in one.subjects if each not in stiffeners_added(one)]:
            form = "also_changes" if stiffeners_added(one) else "changes"
            sentences.append(say(f"method.variant.{form}", name=one.name, subjects=subject_names(rest)))
    yield text(*sentences)
    if any(not each.other_terms for each in others):
        rule = say(f"variants.rule.{evidence.project.strengthening.best_by}")
        yield text(say("method.variant.terms"), say("method.variant.rule", rule=rule))


def _added(one: Candidate, kind: str) -> Message:
    makes = (each.after for each in one.differences if each.kind == kind and each.after and not each.before)
    thicknesses = sorted({round(MM_PER_M * each.thickness) for each in makes if each.thickness})
    return say(f"method.variant.{kind}", sizes=[Number(each, 0) for each in thicknesses])


def _period(candidate: Candidate) -> float:
    return max(float(each.period.computed.value) for each in candidate.results.solved.lateral)


def variants(evidence: Evidence) -> Iterator[Paragraph]:
    base, *others = found = evidence.variants
    rivals = [each for each in others if not each.other_terms]
    stiffer = [
        each for each in rivals if _period(each) < _period(base) and each.score("drift") < base.score("drift")
    ]
    is_trade = stiffer and all(each.score("base_shear") > 1.05 * base.score("base_shear") for each in stiffer)
    yield text(
        *(
            say(
                "discussion.variants.next" if k else "discussion.variants.first",
                name=variant_name(found, each),
                **{
                    rule: change(base.score(rule), each.score(rule))
                    for rule in ("drift", "base_shear", "cost")
                },
            )
            for k, each in enumerate(others)
        ),
        say("discussion.variants.trade") if is_trade else None,
    )
    yield text(*_stiffness(found, stiffer), *(own for each in rivals for own in _connections(found, each)))
    cured = [variant_name(found, each) for each in rivals if each.competes and not each.failures]
    need = "optional" if not base.failures else "needed" if cured else "not_enough"
    brittle = [
        brittle_walls.of_variant(each.results, variant_name(found, each), figures=False) for each in rivals
    ]
    yield text(
        *(each for own in brittle for each in own),
        *_in_use(found, rivals),
        say(f"discussion.variants.{need}", names=cured) if rivals else None,
        say("discussion.variants.other_terms") if len(rivals) < len(others) else None,
    )


def _stiffness(found: Sequence[Candidate], stiffer: Sequence[Candidate]) -> Iterator[Message]:
    if not stiffer:
        return
    direction = sway.governing_direction(found[0].results)
    before, *after = (
        sway.leading_mode(each.results, each.results.directions[direction.axis])
        for each in (found[0], *stiffer)
    )
    gains = [
        say(
            "discussion.variants.stiffer",
            name=variant_name(found, each),
            times=mode.stiffness / before.stiffness,
            period=mode.period,
        )
        for each, mode in zip(stiffer, after, strict=True)
    ]
    yield say("discussion.variants.stiffness", direction=direction.name, period=before.period, gains=gains)
    by_kind = {frozenset(stiffeners_added(each)): mode for each, mode in zip(stiffer, after, strict=True)}
    walled, braced = by_kind.get(frozenset(["wall"])), by_kind.get(frozenset(["brace"]))
    if walled and braced and walled.stiffness > braced.stiffness:
        yield say("discussion.variants.wall_over_brace")


def _connections(found: Sequence[Candidate], one: Candidate) -> Iterator[Message]:
    """What the gussets of a braced variant weigh and cost beside the braces themselves."""
    base, extra = found[0], one.cost - found[0].cost
    bars = section_steel(one.results) - section_steel(base.results)
    plates = one.bill.get("steel", 0.0) - base.bill.get("steel", 0.0) - bars
    cost = base.results.project.strengthening.prices.cost({"steel": plates})
    if "brace" in stiffeners_added(one) and _NOTABLE * extra < cost <= extra:
        yield say(
            "discussion.variants.gussets",
            name=variant_name(found, one),
            bars=bars / _KG_PER_TONNE,
            plates=plates / _KG_PER_TONNE,
            cost=money(cost),
            share=100 * cost / extra,
        )
        yield say("discussion.variants.why_gussets")


def _in_use(found: Sequence[Candidate], rivals: Sequence[Candidate]) -> Iterator[Message]:
    for one in (each for each in rivals if "wall" in stiffeners_added(each)):
        lengths, use = [length(each) for each in _runs(one, "wall")], sway.strictest_procedure(one.results)[1]
        yield say(
            "discussion.variants.solid",
            name=variant_name(found, one),
            count=len(lengths),
            longest=max(lengths),
        )
        if 100 * use < AMPLE and not brittle_walls.overloaded(one.results):
            yield say("discussion.variants.fewer_walls", use=100 * use)
    if any("brace" in stiffeners_added(each) for each in rivals):
        yield say("discussion.variants.diagonals")
