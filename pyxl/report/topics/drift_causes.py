"""Why the displacements and drifts are what they are, in words."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import at_most
from pyxl.calc.units import MM_PER_M
from pyxl.report.storeys import storeys_named
from pyxl.studies.causes import sway
from pyxl.studies.causes.records import history_gap, record_spread, spread_of
from pyxl.studies.causes.shear import static_gap
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.history import History
from pyxl.wording import Message, say

# Of the allowable drift: below the first, it has no say in the sizes; above the second, little is spare.
_AMPLE, _TIGHT = 0.5, 0.85


def between_directions(results: Results) -> Iterator[Message]:
    larger, smaller, contrast = sway.direction_contrast(results)
    more, less = contrast.more, contrast.less
    names = {"more": larger.name, "less": smaller.name}
    if contrast.is_slight:
        yield say("drift.why.alike", **names, roof=more.roof, other=less.roof)
        if sway.is_near(more.period, less.period, sway.ALIKE):
            yield say("drift.why.alike_periods", period=more.period, other=less.period)
        return
    yield say("drift.why.larger", **names, roof=more.roof, other=less.roof, times=contrast.ratio)
    if contrast.cause == "stiffness":
        yield say(
            "drift.why.softer",
            **names,
            percent=100 * (1 - more.stiffness / less.stiffness),
            stiffness=more.stiffness * MM_PER_M,
            other=less.stiffness * MM_PER_M,
            period=more.period,
            shorter=less.period,
        )
    if contrast.cause == "stiffness" and contrast.is_reproduced:
        is_same = round(more.sa, 3) == round(less.sa, 3)
        key = "drift.why.same_sa" if is_same else "drift.why.other_sa"
        yield say(key, sa=more.sa, other=less.sa, times=more.sd / less.sd)
    if contrast.cause and contrast.is_reproduced and abs(more.factor / less.factor - 1) > sway.ALIKE:
        key = "drift.why.by_factor" if contrast.cause == "factor" else "drift.why.also_factor"
        yield say(key, **names, factor=more.factor, other=less.factor)
    walls = sway.wall_inertia_ratio(results, larger, smaller)
    if contrast.cause == "stiffness" and walls and walls < 1 - sway.ALIKE:
        yield say("drift.why.walls", **names, percent=100 * walls)


def against_the_limit(results: Results) -> Iterator[Message]:
    """From the spectrum to the governing storey, in the direction that uses most of its limit."""
    direction = sway.governing_direction(results)
    mode, budget = sway.leading_mode(results, direction), sway.drift_budget(results, direction)
    storey = results.project.building.storey_label(budget.storey, brief=True)
    if mode.accounts_for_roof:
        yield say(
            "drift.why.traced",
            direction=direction.name,
            period=mode.period,
            sd=mode.sd,
            participation=mode.participation,
            factor=mode.factor,
            estimate=mode.estimate,
            roof=mode.roof,
        )
    yield say(
        "drift.why.spread" if budget.concentration > 1.005 else "drift.why.ratio",
        direction=direction.name,
        mean=100 * budget.mean_ratio,
        storey=storey,
        times=budget.concentration,
        ratio=100 * budget.ratio,
        allowed=100 * budget.allowed_ratio,
    )
    yield from _governing_storey(results, direction)
    procedure, use = sway.strictest_procedure(results)
    is_other = use > budget.use
    if is_other:
        yield say("drift.why.stricter", method=say(f"study.procedure.{procedure}"), percent=100 * use)
    if not at_most(use, 1.0):
        yield say("drift.why.too_flexible", percent=100 * (1 - 1 / use))
        if not is_other and (period := sway.period_to_pass(results, direction)):
            yield say("drift.why.to_pass", period=period, times=(mode.period / period) ** 2)
    elif use < _AMPLE:
        yield say("drift.why.ample", times=1 / use)
    else:
        yield say("drift.why.tight" if use > _TIGHT else "drift.why.spare", percent=100 * (1 / use - 1))


def _governing_storey(results: Results, direction: Direction) -> Iterator[Message]:
    building = results.project.building
    if not (cause := sway.storey_cause(results, direction)):
        return
    limits = direction.allowable.limit.value
    is_cantilever = cause.kind == "stiffness" and sway.stands_on_stiffeners(results, direction)
    yield say(
        f"drift.storey.{'cantilever' if is_cantilever else cause.kind}",
        members=[
            say(f"model.resisting.{kind}") for kind in sorted(direction.lateral.stiffeners, reverse=True)
        ],
        direction=direction.name,
        storey=building.storey_label(cause.storey, brief=True),
        other=building.storey_label(cause.other, brief=True),
        shear=100 * cause.shear,
        stiffness=100 * cause.stiffness,
        shear_times=cause.shear,
        stiffness_times=cause.stiffness,
        limit=limits[cause.storey],
        wider=limits[cause.other],
    )
    if cause.kind == "stiffness" and not direction.lateral.stiffeners:
        yield from _why_stiffer(results, cause.other, cause.storey)


def _why_stiffer(results: Results, lower: int, upper: int) -> Iterator[Message]:
    project = results.project
    times = sway.column_stiffness(project.building, lower) / sway.column_stiffness(project.building, upper)
    holds = {
        "fixed": lower == 0 and not project.settings.modelling.pinned_base,
        "columns": times > 1 + sway.ALIKE,
        "shorter": project.building.storeys[lower].height < project.building.storeys[upper].height,
    }
    if reasons := [say(f"drift.stiffer.{name}", times=times) for name, is_so in holds.items() if is_so]:
        yield say("drift.stiffer.because", reasons=reasons)


def between_records(results: Results, history: History) -> Iterator[Message]:
    """The cause is given for the direction in which they differ more."""
    x, y = spreads = [record_spread(history, each) for each in results.directions]
    yield say(
        "drift.records.range",
        x_least=x.roofs.min(),
        x_most=x.roofs.max(),
        x=100 * x.spread,
        y_least=y.roofs.min(),
        y_most=y.roofs.max(),
        y=100 * y.spread,
    )
    axis = int(y.spread > x.spread)
    wider = spreads[axis]
    most, least = int(wider.roofs.argmax()), int(wider.roofs.argmin())
    if wider.cause:
        yield say(
            f"drift.records.{wider.cause}",
            direction="XY"[axis],
            period=wider.period,
            spread=100 * spread_of(wider.ordinates),
            most=history.runs[most].pair.name,
            least=history.runs[least].pair.name,
            high=wider.ordinates[most],
            low=wider.ordinates[least],
        )


def between_procedures(results: Results) -> Iterator[Message]:
    direction = sway.governing_direction(results)
    if (gap := static_gap(direction)).is_explained:
        yield say("drift.procedures.static", direction=direction.name, drift=gap.drift, shear=gap.shear)
        if abs(gap.drift / gap.shear - 1) > sway.ALIKE:
            yield say("drift.procedures.static_rest", rest=gap.drift / gap.shear)
    if results.history:
        yield from _history_against_spectrum(results, results.history, direction)


def _history_against_spectrum(results: Results, history: History, direction: Direction) -> Iterator[Message]:
    gap = history_gap(results, direction, record_spread(history, direction))
    values = {"direction": direction.name, "roof": gap.roof, "ordinate": gap.ordinate, "scaling": gap.scaling}
    if not gap.is_explained:
        yield say("drift.procedures.history", **values)
    elif abs(gap.scaling - 1) > 0.005:
        yield say("drift.procedures.history_scaled", **values)
    else:
        is_close = max(abs(gap.roof - 1), abs(gap.ordinate - 1)) <= 2 * sway.ALIKE
        yield say(
            "drift.procedures.history_close" if is_close else "drift.procedures.history_apart", **values
        )
    if gap.is_explained and abs(gap.roof - gap.ordinate * gap.scaling) > sway.ALIKE:
        rest = "history_rest" if sway.is_coupled(results, direction.axis) else "history_modes"
        yield say(f"drift.procedures.{rest}")


def static_standing(results: Results) -> Iterator[Message]:
    """What a static drift counts for, where the design rests on a dynamic analysis."""
    if "static" in results.forces.procedures:
        return
    beyond = {
        each.name: ~at_most(each.static.drift, each.allowable.limit.value) for each in results.directions
    }
    if places := [
        say(
            "drift.static_place",
            direction=name,
            storeys=storeys_named(results.project.building, np.flatnonzero(each).tolist()),
        )
        for name, each in beyond.items()
        if each.any()
    ]:
        yield say("drift.static_beyond", places=places)
    else:
        yield say("drift.static_note")
