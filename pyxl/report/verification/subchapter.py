"""The subchapter, and its closing comparison with the causes of what differs."""

from collections.abc import Iterator

from pyxl.report.blocks import Block, Heading, Subchapter, Table
from pyxl.report.parts import field, table, text
from pyxl.report.verification.hand_checks import (
    beam_blocks,
    column_blocks,
    history_blocks,
    period_blocks,
    rigidity_blocks,
    spectrum_blocks,
    weight_blocks,
)
from pyxl.report.verification.program import program_blocks
from pyxl.report.verification.verdict import remark, reservation
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verification.comparison import EXACT, Comparison
from pyxl.studies.verification.study import Verification, verify
from pyxl.wording import Message, Number, Ref, joined, say


def verification_subchapter(results: Results | OutsideResults) -> Subchapter:
    found, building = verify(results), results.project.building
    model = results.solved.gravity.model if isinstance(results, Results) else None
    blocks: list[Block] = [
        text(say("verification.opening" if found.comparisons else "verification.validation_only")),
        *program_blocks(model is not None, results.members is not None, bool(results.repairs)),
        *(weight_blocks(found, results.project) if found.weights else ()),
        *(period_blocks(found.periods, building, model) if found.periods else ()),
        *(spectrum_blocks(*found.shears) if found.shears else ()),
        *(history_blocks(found.peaks, building) if found.peaks else ()),
        *(beam_blocks(found.beam, building) if found.beam else ()),
        *(column_blocks(found.column, building) if found.column else ()),
        *(rigidity_blocks(found.rigidity) if found.rigidity else ()),
        Heading(say("verification.summary.title")),
    ]
    verdict = None
    if found.comparisons:
        compared = _comparisons(found)
        verdict = reservation(compared)
        tolerances = "verification.summary.tolerances" if model else "verification.summary.own_tolerance"
        blocks += [
            text(
                say("verification.summary.listed", table=Ref("verification")),
                say(tolerances, exact=100 * EXACT),
            ),
            compared,
        ]
    blocks.append(text(*_outcome(found), verdict, *_omissions(found)))
    return Subchapter("verification", say("verification.title"), blocks, say("verification.sheet"))


def _subject(key: str) -> Message:
    subject, _, axis = key.partition("_")
    return say(f"verification.subject.{subject}", direction=axis.upper())


def _digits(row: Comparison) -> int:
    """A period needs a fourth to show its difference."""
    return 4 if row.hand.unit == "s" else row.hand.digits


def _comparisons(found: Verification) -> Table:
    rows = list(found.comparisons.values())
    hand, analysis, tolerance, quantity = (
        say(f"verification.summary.{each}") for each in ("hand", "analysis", "tolerance", "quantity")
    )
    return table(
        "verification",
        field("quantity", map(_subject, found.comparisons), label=quantity),
        field("unit", [each.hand.unit for each in rows]),
        field("hand", [Number(each.hand.value, _digits(each)) for each in rows], label=hand),
        field("analysis", [Number(each.analysis, _digits(each)) for each in rows], label=analysis),
        field("difference", [100 * each.difference for each in rows], "%"),
        field("tolerance", [100 * each.tolerance for each in rows], "%", 0, tolerance),
        field("remark", [remark(each, bool(found.weights)) for each in rows]),
        caption=say("verification.summary.caption"),
    )


def _outcome(found: Verification) -> Iterator[Message]:
    compared = found.comparisons
    beyond = {key: each for key, each in compared.items() if not each.agrees}
    if not compared:
        return
    if not beyond:
        worst = max(compared, key=lambda key: round(abs(compared[key].difference), 6))
        difference = 100 * abs(compared[worst].difference)
        yield say("verification.summary.all_agree", difference=difference, subject=_subject(worst))
        yield say("verification.summary.sound")
        return
    agreeing = len(compared) - len(beyond)
    form = "verification.summary.some_differ" if agreeing else "verification.summary.none_agree"
    yield say(form, agreeing=agreeing, count=len(compared))
    yield from _causes(found)


def _causes(found: Verification) -> Iterator[Message]:
    periods = [each for each in found.periods if each.period.is_explained]
    if shares := [
        say(
            "verification.cause.share",
            work=100 * each.mode_share,
            energy=100 * each.sway_share,
            direction=AXES[each.axis],
        )
        for each in periods
        if each.raised is None
    ]:
        yield say("verification.cause.modes", shares=joined(*shares))
    for each in (each for each in periods if each.raised):
        yield say(
            "verification.cause.raised",
            direction=AXES[each.axis],
            factor=each.raised,
            period=each.period.refined,
        )
    if any(each.raised for each in periods):
        yield say("verification.cause.mixed")
    if rests := [
        say("verification.cause.rest", rest=own.rest, subject=_subject(f"{name}_{AXES[each.axis]}"))
        for each in found.peaks
        for name, own in (("roof", each.roof), ("drift", each.drift))
        if own.peak.is_explained
    ]:
        yield say("verification.cause.other_modes", rests=rests)
    if (column := found.column) and column.force.is_explained:
        yield say("verification.cause.continuity", change=column.continuity, force=column.force.refined)


def _omissions(found: Verification) -> Iterator[Message]:
    if not found.weights:
        yield say("verification.summary.no_model")
        checked = {each.axis for each in found.periods}
        if missing := [name for axis, name in enumerate(AXES) if axis not in checked]:
            yield say("verification.summary.no_periods", directions=missing)
        return
    if not found.beam:
        yield say("verification.summary.no_beam")
    if not found.column:
        yield say("verification.summary.no_column")
