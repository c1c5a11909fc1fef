"""The ground motions of the time history."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pyxl.calc import Status
from pyxl.codes.sni1726.dynamic import GROUND_MOTIONS
from pyxl.motions.motion import Origin
from pyxl.report.blocks import Block, Heading, Placement, Subchapter
from pyxl.report.figures import Axis, Band, Chart, ChartPanel, Role, Series
from pyxl.report.parts import (
    FilledColumn,
    equations,
    field,
    grouped,
    referring,
    symbolic,
    table,
    text,
    to_all,
)
from pyxl.report.topics.site import ACCELERATION_AXIS, PERIOD_AXIS
from pyxl.studies.results import Results
from pyxl.studies.seismic.ground_motions import Suite
from pyxl.studies.seismic.static import AXES
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Ref, say

TIME_AXIS = Axis(say("suite.time_axis"), "s")


def motions_subchapter(results: Results, suite: Suite, checks: Checks) -> Subchapter:
    blocks = [*_records(results, suite), *_adjustment(results, suite, checks), *_accelerograms(suite)]
    return Subchapter("motions", say("suite.title"), blocks, say("sheet.motions"))


def _names(suite: Suite) -> list[FilledColumn]:
    return [
        field("record", [pair.name for pair in suite.pairs for _ in AXES]),
        field("direction", AXES * len(suite.pairs)),
    ]


def _origins(origins: list[Origin]) -> list[FilledColumn]:
    """Only the columns that are known for some record."""
    fields = [
        field("station", [each.station for each in origins]),
        symbolic("magnitude", "M_w", [each.magnitude for each in origins]),
        symbolic("distance", "R_rup", [each.distance for each in origins], "km", 1),
        symbolic("vs30", "V_s30", [each.vs30 for each in origins], "m/s", 0),
    ]
    return [each for each in fields if any(cell is not None for cell in each.cells)]


def _records(results: Results, suite: Suite) -> Iterator[Block]:
    records = results.project.seismic.records
    origins = _origins([pair.origin for pair in records])
    originals = [each.original for pair in suite.pairs for each in pair.components]
    components = [
        *_names(suite),
        *([] if suite.synthetic else [field("source", [each.source for each in originals])]),
        symbolic("dt", "Δt", [each.dt for each in originals], "s", 3),
        field("duration", [each.duration for each in originals], "s"),
        field("pga", [each.pga for each in originals], "g", 3),
    ]
    key = "record_components" if origins else "records"
    yield Heading(say("suite.records_title"))
    yield text(
        say("suite.method", clause=GROUND_MOTIONS.text),
        say("suite.synthetic" if suite.synthetic else "suite.recorded", count=len(suite.pairs)),
        say(
            "suite.listed",
            table=Ref(key),
            low=min(m.pga for m in originals),
            high=max(m.pga for m in originals),
        ),
        say("suite.origins", table=Ref("record_origins")) if origins else None,
    )
    yield table(key, *components, caption=say("caption.records"))
    if origins:
        note = say("suite.origin_note") if any(each.column.key != "station" for each in origins) else None
        yield table(
            "record_origins", field("record", [pair.name for pair in suite.pairs]), *origins, note=note
        )
        # The two tables as one are too wide for an upright page.
        yield table(
            "records",
            *components,
            *_origins([pair.origin for pair in records for _ in AXES]),
            caption=say("caption.records_whole"),
            note=note,
            placement=Placement.DATA_ONLY,
        )


def _adjustment(results: Results, suite: Suite, checks: Checks) -> Iterator[Block]:
    required, components = suite.required, [each for pair in suite.pairs for each in pair.components]
    treatments = [pair.treatment for pair in suite.pairs for _ in AXES]
    steps = equations(match_from=required.start, match_to=required.end)
    yield Heading(say("suite.adjust_title"))
    yield text(
        say("suite.range", lower=required.lower.value, upper=required.upper.value, equations=to_all(steps))
    )
    yield from steps
    settings = results.project.settings
    reason = (
        "own" if settings.match_from or settings.match_to else "shared" if results.variants else "rounded"
    )
    own_range = suite.span != (required.start.value, required.end.value)
    yield text(
        say(
            f"suite.{reason}_range",
            start=suite.span[0],
            end=suite.span[1],
        )
        if own_range
        else None,
        *(say(f"suite.treatment.{each}") for each in dict.fromkeys(treatments)),
        say("suite.shown", before=Ref("spectra_before"), after=Ref("spectra_after"), table=Ref("record_fit")),
    )
    yield _spectra(results, suite, "before")
    yield _spectra(results, suite, "after")
    matched = [
        each if treatment == "match" else None for each, treatment in zip(components, treatments, strict=True)
    ]
    fields = grouped(
        say("column.pga"),
        "pga",
        field("before", [each.original.pga for each in components], "g", 3),
        field("after", [each.motion.pga for each in components], "g", 3),
    )
    if any(each.factor for each in components):
        fields.append(field("scale_factor", [each.factor for each in components], digits=3))
    fields.append(field("misfit", [100 * each.fit.misfit for each in components], "%", 1))
    if any(matched):
        fields.append(field("correlation", [each.fit.similarity if each else None for each in matched]))
        fields.append(field("status", [Status.of(each.succeeded) if each else None for each in matched]))
    yield table("record_fit", *_names(suite), *fields, note=say("suite.fit_note") if any(matched) else None)
    keys = ("record_match", "record_mean_x", "record_mean_y", "record_count", "history_model")
    drifting = [
        say("check.component", record=p.name, direction=AXES[k])
        for p in suite.pairs
        for k in (0, 1)
        if p.components[k].fit.drifts
    ]
    yield text(
        *(checks[key].finding for key in keys if key in checks),
        say("suite.drifting", components=drifting) if drifting else None,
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
        band = Band(say("suite.band"), suite.required.start.value, suite.required.end.value)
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
    peak, name, axis = max(
        (
            (each.motion.pga, pair.name, axis)
            for pair in suite.pairs
            for axis, each in enumerate(pair.components)
        ),
        key=lambda found: found[0],
    )
    yield text(
        say("suite.accelerograms", figures=referring(keys), peak=peak, record=name, direction=AXES[axis])
    )
    for key, pair in zip(keys, suite.pairs, strict=True):
        panels = []
        for direction, each in zip(AXES, pair.components, strict=True):
            changed = pair.treatment not in ("none", "matched")
            curves = [
                Series(say("suite.used") if changed else None, each.motion.times, each.motion.acceleration)
            ]
            if changed:
                curves.insert(
                    0,
                    Series(
                        say("suite.original"), each.original.times, each.original.acceleration, Role.FAINT
                    ),
                )
            ground = Axis(say("suite.ground_axis"), "g")
            panels.append(ChartPanel(say("column.along", direction=direction), TIME_AXIS, ground, curves))
        yield Chart(key, say("caption.accelerogram", record=pair.name), panels, aspect=0.26)
