"""What the members' results mean: what governs them, why they fail, and what strengthening changes."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from pyxl.calc import Status, at_most
from pyxl.report.blocks import Paragraph
from pyxl.report.parts import text
from pyxl.report.research.evidence import Evidence
from pyxl.report.research.member_answers import (
    by_kind,
    origin_counts,
    placed,
    weak_without_earthquake,
    worsened_walls,
)
from pyxl.report.strengthening import meaning
from pyxl.studies.members import census
from pyxl.studies.members.criteria import safety_factor
from pyxl.studies.members.findings import Findings
from pyxl.wording import Message, say

_OF_STIFFNESS = ("drift_", "stability", "their_drift")
_BRITTLE = ("shear", "joint_shear", "torsion_hoops", "torsion_section")
# A safety factor under this leaves next to nothing in hand.
_SLIM = 1.1


def _origins(evidence: Evidence, findings: Findings, ranked: Sequence[census.Weakest]) -> list[Message]:
    counts = origin_counts(evidence, findings, ranked)
    return [say(f"discussion.members.origin.{name}", count=count) for name, count in counts.most_common()]


def _by_kind(evidence: Evidence, findings: Findings, ranked: Sequence[census.Weakest]) -> list[Message]:
    """For each source of force, the kinds of member that it mostly governs."""
    kinds: dict[str, list[Message]] = defaultdict(list)
    for kind in (each for each in census.KINDS if each != "brace"):
        counts = origin_counts(evidence, findings, [each for each in ranked if each.member.kind == kind])
        for name, _ in counts.most_common(1):
            kinds[name].append(say(f"answers.kind.{kind}.all"))
    return [say(f"discussion.members.mostly.{name}", kinds=each) for name, each in kinds.items()]


def _failing(evidence: Evidence, findings: Findings, count: int) -> Iterator[Paragraph]:
    members, weak = findings.members, census.too_weak(findings.members)
    drifts = [each.status for key, each in evidence.checks.items() if key.startswith(_OF_STIFFNESS)]
    otherwise = any(
        each.key.startswith(("nonlinear", "prohibited")) for each in evidence.with_status(Status.NOT_OK)
    )
    detailing = census.faults(members, "detailing")
    r = max(float(each.lateral.factors.r.value) for each in evidence.results.directions)
    split = "all_weak" if weak >= count else "split" if weak else "none_weak"
    yield text(
        say("discussion.members.stiff_enough") if set(drifts) == {Status.OK} and not otherwise else None,
        say(f"discussion.members.{split}", count=count, weak=weak, rest=count - weak),
        say("discussion.members.too_small") if any(each.too_small for each in members.groups) else None,
        say("discussion.members.detailing") if detailing else None,
        say("discussion.members.unconfined", r=r, members=by_kind(detailing["confinement"]))
        if "confinement" in detailing
        else None,
    )
    ranked = [each for each in census.weakest_first(members) if not at_most(1.0, each.factor)]
    if not ranked:
        return
    origins = _origins(evidence, findings, ranked)
    unsafe = placed(findings.project.building, [each.member for each in weak_without_earthquake(evidence)])
    brittle = Counter(
        census.part_at_fault(e.member, e.criterion) for e in ranked if e.criterion.name in _BRITTLE
    )
    yield text(
        say("discussion.members.failing_by", origins=origins) if origins else None,
        say("discussion.members.capacity_design")
        if any(each.key.endswith("capacity") for each in origins)
        else None,
        say("discussion.members.everyday", members=unsafe) if unsafe else None,
        say("discussion.members.brittle", members=by_kind(brittle)) if brittle else None,
    )


def _passing(evidence: Evidence, findings: Findings) -> Iterator[Paragraph]:
    if not (ranked := census.weakest_first(findings.members)):
        return
    origins = _by_kind(evidence, findings, ranked)
    slim = sum(each.factor < _SLIM for each in ranked)
    is_designed = any(each.chosen for each in findings.members.groups)
    counts = census.status_counts(findings.members)
    open_ = by_kind({kind: each[Status.NOT_CHECKED] for kind, each in counts.items()})
    yield text(
        say(
            "discussion.members.critical",
            member=ranked[0].member.text(findings.project.building),
            rule=say(f"members.check.{ranked[0].criterion.name}"),
            factor=safety_factor(ranked[0].factor),
        ),
        say("discussion.members.joint") if ranked[0].criterion.name == "joint_shear" else None,
        say("discussion.members.governed_by", origins=origins) if origins else None,
        say("discussion.members.capacity_design")
        if any(each.key.endswith("capacity") for each in origins)
        else None,
        say("discussion.members.slim", count=slim, total=len(ranked), factor=_SLIM)
        if slim
        else say("discussion.members.spare", factor=_SLIM),
        say("discussion.members.by_design") if slim and is_designed else None,
        say("discussion.members.open", members=open_) if open_ else None,
    )


def _steel(findings: Findings) -> Iterator[Paragraph]:
    quantities = {kind: each for kind, each in findings.members.quantities.items() if kind != "brace"}
    if len(quantities) > 1 and all(each.complete and each.concrete for each in quantities.values()):
        most = max(quantities, key=lambda kind: quantities[kind].steel)
        densest = max(quantities, key=lambda kind: quantities[kind].steel / quantities[kind].concrete)
        yield text(
            say(
                "discussion.members.steel_in_one" if most == densest else "discussion.members.steel",
                most=say(f"answers.kind.{most}.all"),
                share=100 * quantities[most].steel / sum(each.steel for each in quantities.values()),
                densest=say(f"answers.kind.{densest}.all"),
                ratio=quantities[densest].steel / quantities[densest].concrete,
            )
        )


def members(evidence: Evidence) -> Iterator[Paragraph]:
    if (findings := evidence.results.findings) is None:
        return
    failing = sum(each[Status.NOT_OK] for each in census.status_counts(findings.members).values())
    yield from _failing(evidence, findings, failing) if failing else _passing(evidence, findings)
    if any(each.chosen for each in findings.members.groups):
        yield from _steel(findings)


def strengthening(evidence: Evidence) -> Iterator[Paragraph]:
    yield from meaning.strengthening(evidence.results)
    if worse := worsened_walls(evidence):
        yield text(*worse)
