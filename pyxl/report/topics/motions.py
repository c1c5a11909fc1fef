"""The ground motions of the time history, and how they are brought to the design spectrum."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Status, derive, given
from pyxl.codes.sni1726.dynamic import MATCH_TOLERANCE, MATCHING
from pyxl.motions.motion import Motion
from pyxl.motions.scale import period_grid
from pyxl.report.blocks import Block, Heading, Subchapter, Table
from pyxl.report.figures import Axis, Band, Chart, ChartPanel, Role, Series
from pyxl.report.parts import equations, field, grouped, symbolic, table, text, through, to_all
from pyxl.report.topics.records import component_names, records_blocks
from pyxl.report.topics.site import ACCELERATION_AXIS, PERIOD_AXIS
from pyxl.studies.results import Results
from pyxl.studies.seismic.ground_motions import Component, Suite
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Cite, Message, Ref, Text, joined, say

TIME_AXIS = Axis(say("suite.time_axis"), "s")
_GROUND_AXIS = Axis(say("suite.ground_axis"), "g")


def motions_subchapter(results: Results, suite: Suite, checks: Checks) -> Subchapter:
    levels = _levels(results, suite)
    blocks = [
        *records_blocks(results, suite),
        Heading(say("suite.adjust_title")),
        *_range(results, suite, levels),
        *_treatment(results, suite),
        _spectra(results, suite, "after"),
        _fit_table(suite, levels),
        text(*_fit(results, suite, checks)),
        *_accelerograms(suite),
        _application(results),
    ]
    return Subchapter("motions", say("suite.title"), blocks, say("sheet.motions"))


def _components(suite: Suite, treatment: str | None = None) -> list[tuple[Message, Component]]:
    """Each with its name: all, or those that were treated so."""
    return [
        (say("check.component", record=pair.name, direction=axis), each)
        for pair in suite.pairs
        if treatment in (None, pair.treatment)
        for axis, each in zip(AXES, pair.components, strict=True)
    ]


def _levels(results: Results, suite: Suite) -> list[float]:
    """For each component, the geometric mean of its original spectrum over the design spectrum."""
    periods = period_grid(*suite.span, 100)
    target = results.site.parameters.spectrum.sa(periods)
    spectra = (np.interp(periods, suite.periods, each.spectrum_before) for _, each in _components(suite))
    return [float(np.exp(np.log(each / target).mean())) for each in spectra]


def _range(results: Results, suite: Suite, levels: Sequence[float]) -> Iterator[Block]:
    required = suite.required
    steps = equations(match_from=required.start, match_to=required.end)
    yield text(
        say("suite.range", lower=required.lower.value, upper=required.upper.value, equations=to_all(steps))
    )
    yield from steps
    names = [name for name, _ in _components(suite)]
    yield text(
        *_widened(results, suite),
        say(
            "suite.before" if round(min(levels), 2) < round(max(levels), 2) else "suite.before_alike",
            figure=Ref("spectra_before"),
            low=min(levels),
            weakest=names[np.argmin(levels)],
            high=max(levels),
            strongest=names[np.argmax(levels)],
        ),
    )
    yield _spectra(results, suite, "before")


def _widened(results: Results, suite: Suite) -> Iterator[Message]:
    settings, (start, end) = results.project.settings, suite.span
    if settings.match_from or settings.match_to:
        yield say("suite.own_range", start=start, end=end)
        return
    if suite.shared != (suite.required.start.value, suite.required.end.value):
        yield say("suite.shared_range", start=suite.shared[0], end=suite.shared[1])
    if suite.span != suite.shared:
        yield say("suite.rounded_range", start=start, end=end)


def _outside_range(results: Results, suite: Suite) -> Message:
    modes = results.solved.modes
    outside = (modes.periods < suite.span[0]) | (modes.periods > suite.span[1])
    mass = 100 * modes.mass_ratios[outside, :2].sum(axis=0).max()
    return say("suite.outside_range" if round(mass, 1) else "suite.none_outside", mass=mass)


def _treatment(results: Results, suite: Suite) -> Iterator[Block]:
    values: dict[str, object] = {"sources": Cite("hancock", "al_atik")}
    worked, pgam = [], results.site.parameters.pgam
    if pgam and (by_peak := _components(suite, "pga")):
        name, first = by_peak[0]
        worked = equations(pga_factor=derive("k_PGA", pgam / given("PGA", first.original.pga, "g")))
        values |= {"component": name, "equation": Ref("pga_factor")}
    treatments = dict.fromkeys(pair.treatment for pair in suite.pairs)
    yield text(*(say(f"suite.treatment.{each}", **values) for each in treatments))
    yield from worked
    yield text(say("suite.after", figure=Ref("spectra_after"), table=Ref("record_fit")))


def _fit_table(suite: Suite, levels: Sequence[float]) -> Table:
    components = [each for _, each in _components(suite)]
    matched = [
        each if pair.treatment == "match" else None for pair in suite.pairs for each in pair.components
    ]
    note: Text = say("suite.fit_note")
    fields = [
        symbolic("level", "r_0", levels),
        *grouped(
            say("column.pga"),
            "pga",
            field("before", [each.original.pga for each in components], "g", 3),
            field("after", [each.motion.pga for each in components], "g", 3),
        ),
    ]
    if any(each.factor for each in components):
        fields.append(field("scale_factor", [each.factor for each in components], digits=3))
    fields.append(field("misfit", [100 * each.fit.misfit for each in components], "%", 1))
    if any(matched):
        fields.append(field("correlation", [each.fit.similarity if each else None for each in matched]))
        fields.append(field("status", [Status.of(each.succeeded) if each else None for each in matched]))
        note = joined(note, say("suite.correlation_note"))
    return table("record_fit", *component_names(suite), *fields, note=note)


def _fit(results: Results, suite: Suite, checks: Checks) -> Iterator[Text]:
    def found(*keys: str) -> list[Text]:
        return [checks[key].finding for key in keys if key in checks]

    yield from found("record_match")
    if (matched := _components(suite, "match")) and not suite.synthetic:
        correlation, at = min((each.fit.similarity or 0.0, at) for at, (_, each) in enumerate(matched))
        yield say("suite.most_changed", component=matched[at][0], correlation=correlation)
    if suite.fits_target(0) and suite.fits_target(1):
        x, y = (100 * abs(suite.mean_misfit(axis)[0]) for axis in (0, 1))
        yield say("suite.means_fit", x=x, y=y, limit=100 * MATCH_TOLERANCE, clause=MATCHING.text)
    else:
        yield from found("record_mean_x", "record_mean_y")
        if not any(pair.is_matched for pair in suite.pairs):
            yield say("suite.one_factor")
        x, y = (
            100 * _mean_ratio(suite, each.axis, each.period.computed.value) for each in results.solved.lateral
        )
        yield say("suite.at_periods", x=x, y=y)
    if matched:
        yield _outside_range(results, suite)
    yield from found(*["record_count"] * (checks["record_count"].status is not Status.OK), "history_model")
    if drifting := [name for name, each in _components(suite) if each.fit.drifts]:
        yield say("suite.drifting", components=drifting)


def _mean_ratio(suite: Suite, axis: int, period: float) -> float:
    fits = [pair.components[axis].fit for pair in suite.pairs]
    return float(np.mean([np.interp(period, each.periods, each.sa / each.target) for each in fits]))


def _application(results: Results) -> Block:
    settings = results.project.settings
    damping = say(f"suite.damping.{settings.damping_model}", ratio=100 * settings.damping)
    stepping = Cite("nigam") if settings.integration == "exact" else Cite("newmark")
    return text(
        say("suite.superposition", source=Cite("chopra"), damping=damping),
        say(f"suite.stepping.{settings.integration}", source=stepping),
        say("suite.unreduced"),
    )


def _spectra(results: Results, suite: Suite, stage: str) -> Chart:
    periods, panels = suite.periods, []
    target = Series(
        say("site.design_spectrum"), periods, results.solved.site.parameters.spectrum.sa(periods), Role.STRONG
    )
    for axis, name in enumerate(AXES):
        spectra = [getattr(pair.components[axis], f"spectrum_{stage}") for pair in suite.pairs]
        curves = [Series(pair.name, periods, each) for pair, each in zip(suite.pairs, spectra, strict=True)]
        mean = Series(say("suite.mean"), periods, np.mean(spectra, axis=0), Role.LIMIT)
        band = Band(say("suite.band"), *suite.span)
        title = say("column.along", direction=name)
        panels.append(
            ChartPanel(
                title,
                replace(PERIOD_AXIS, logarithmic=True),
                ACCELERATION_AXIS,
                [*curves, target, mean],
                [band],
            )
        )
    return Chart(f"spectra_{stage}", say(f"caption.spectra_{stage}"), panels, 2, 1.05)


def _accelerograms(suite: Suite) -> Iterator[Block]:
    keys = [f"accelerogram_{number}" for number in range(1, len(suite.pairs) + 1)]
    yield Heading(say("suite.accelerograms_title"))
    name, strongest = max(_components(suite), key=lambda each: each[1].motion.pga)
    yield text(
        say("suite.accelerograms", figure=Ref(keys[0]), record=suite.pairs[0].name),
        say("suite.appended", figures=through(keys[1:])) if keys[1:] else None,
        say("suite.peak", peak=strongest.motion.pga, component=name),
    )
    for key, pair in zip(keys, suite.pairs, strict=True):
        caption, is_changed = (
            say("caption.accelerogram", record=pair.name),
            pair.treatment not in ("none", "matched"),
        )
        # Drawn over one another, the original would be hidden. A synthetic one is all but the same.
        stages = ("original", "used") if is_changed and not suite.synthetic else ("used",)
        overlaid, apart = [], []
        for direction, each in zip(AXES, pair.components, strict=True):
            along, motions = (
                say("column.along", direction=direction),
                {"original": each.original, "used": each.motion},
            )
            curves = [_trace(each.motion, say("suite.used") if is_changed else None)]
            faint = replace(_trace(each.original, say("suite.original")), role=Role.FAINT)
            overlaid.append(ChartPanel(along, TIME_AXIS, _GROUND_AXIS, [faint] * is_changed + curves))
            for stage in stages:
                title = say("suite.staged", along=along, stage=say(f"suite.{stage}")) if stages[1:] else along
                apart.append(ChartPanel(title, TIME_AXIS, _GROUND_AXIS, [_trace(motions[stage], None)]))
        printed = Chart(key, caption, apart, len(stages), 0.26 * len(stages))
        yield Chart(key, caption, overlaid, aspect=0.26, in_appendix=key != keys[0], printed=printed)


def _trace(motion: Motion, name: Text | None) -> Series:
    return Series(name, motion.times, motion.acceleration)
