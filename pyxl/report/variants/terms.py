"""What is asked of each building: its earthquake and its drift limit, and why they differ."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from pyxl.calc.units import MM_PER_M
from pyxl.report.blocks import Block, Cell, Heading, Placement
from pyxl.report.figures import Chart, ChartPanel, Series
from pyxl.report.parts import number, text
from pyxl.report.topics.site import ACCELERATION_AXIS, PERIOD_AXIS
from pyxl.report.variants.comparison import Line, each_way, rounded, side_by_side
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.site import SiteStudy
from pyxl.studies.variants import Candidate, governing_sway
from pyxl.wording import Message, Number, Ref, Text, say, symbol

# The base building's limit, a variant's, and why they differ.
_Contrast = tuple[float, float, tuple[Message, ...]]


def demand_blocks(found: list[Candidate]) -> Iterator[Block]:
    """Only where the earthquake is not the same for all."""

    def line(label: Text, unit: str, value: Callable[[SiteStudy], Cell]) -> Line:
        return label, unit, [value(each.results.site) for each in found]

    def parameter(name: str) -> Line:
        own = [getattr(each.results.site.parameters, name) for each in found]
        return symbol(own[0].symbol), own[0].unit, list(map(number, own))

    rows = [
        line(say("variants.row.edition"), "", lambda site: str(site.parameters.edition.year)),
        line(say("method.row.site_class"), "", lambda site: site.soil.site_class),
        *map(parameter, ("ss", "s1", "fa", "fv", "sds", "sd1")),
        line(say("method.row.risk"), "", lambda site: site.risk),
        line(symbol("I_e"), "", lambda site: number(site.ie)),
        line(say("variants.row.category"), "", lambda site: site.category),
        line(
            say("variants.row.scaled_to"),
            "%",
            lambda site: Number(100 * site.parameters.edition.dynamic_share, 0),
        ),
    ]
    spectra: dict[object, list[Candidate]] = {}
    for each in found:
        spectra.setdefault(each.results.site.parameters.spectrum, []).append(each)
    if len(spectra) == 1 and all(len(set(cells)) == 1 for *_, cells in rows):
        return
    editions = {each.results.project.seismic.edition for each in found}
    yield Heading(say("variants.demands_title"))
    yield text(
        say("variants.demands", table=Ref("variant_sites")),
        say("variants.spectra", figure=Ref("variant_spectra")) if len(spectra) > 1 else None,
    )
    yield side_by_side("variant_sites", found, rows)
    if len(spectra) > 1:
        periods = np.linspace(
            0, max(4.0, *(1.2 * each.results.solved.modes.periods[0] for each in found)), 401
        )
        curves = [
            Series(
                say("common.series", items=[each.name for each in own]),
                periods,
                own[0].results.site.parameters.spectrum.sa(periods),
            )
            for own in spectra.values()
        ]
        panel = ChartPanel(None, PERIOD_AXIS, ACCELERATION_AXIS, curves)
        yield Chart("variant_spectra", say("caption.variant_spectra"), [panel])
    if len(editions) > 1:
        yield text(say("variants.editions"), say("site.edition_2012"))


def _governing(direction: Direction) -> int:
    return int((governing_sway(direction).drift / direction.allowable.limit.value).argmax())


def _height(results: Results, direction: Direction) -> float:
    return results.project.building.storeys[_governing(direction)].height * MM_PER_M


def _limit(direction: Direction) -> float:
    return float(direction.allowable.limit.value[_governing(direction)])


def _divisor(results: Results, direction: Direction) -> float:
    """ρ, where the limit is divided by it."""
    return round(direction.allowable.ratio * _height(results, direction) / _limit(direction), 6)


def limit_blocks(found: list[Candidate]) -> Iterator[Block]:
    rows: list[Line] = [
        (
            say("variants.row.ratio"),
            "",
            [Number(each.results.directions[0].allowable.ratio, 3) for each in found],
        ),
        *each_way(found, say("column.storey_height"), "mm", lambda r, d: Number(_height(r, d), 0)),
        *each_way(found, say("variants.row.divisor"), "", lambda r, d: Number(_divisor(r, d), 2)),
        *each_way(found, say("drift.limit_line"), "mm", lambda _, d: Number(_limit(d), 2)),
    ]
    reasons = list(_why(found))
    divisors = {_divisor(each.results, direction) for each in found for direction in each.results.directions}
    yield Heading(say("variants.limits_title"))
    if not reasons and all(len(set(map(rounded, cells))) == 1 for *_, cells in rows):
        x, y = map(_limit, found[0].results.directions)
        yield text(say("variants.one_limit", x=x, y=y), say("variants.comparable"))
        yield replace(side_by_side("variant_limits", found, rows), placement=Placement.DATA_ONLY)
        return
    yield text(
        say("variants.limits", table=Ref("variant_limits")),
        say("variants.rho_rule", clause=found[0].results.project.seismic.edition.section("7.12.1.1").text)
        if divisors != {1.0}
        else None,
    )
    yield side_by_side("variant_limits", found, rows)
    yield text(*reasons or [say("variants.same_limits")])


def _why(found: list[Candidate]) -> Iterator[Message]:
    """One sentence for all the variants and directions that have the same to say."""
    base, told = found[0].results, defaultdict[tuple[tuple[str, ...], _Contrast], list[Text]](list)
    for variant in found[1:]:
        own = defaultdict[_Contrast, list[str]](list)
        for old, new in zip(base.directions, variant.results.directions, strict=True):
            if causes := tuple(_causes(base, old, variant.results, new)):
                own[round(_limit(old), 2), round(_limit(new), 2), causes].append(new.name)
        for contrast, directions in own.items():
            told[tuple(directions), contrast].append(variant.name)
    for (axes, (before, after, causes)), names in told.items():
        yield say(
            "variants.limit_differs", names=names, directions=axes, before=before, after=after, causes=causes
        )


def _causes(base: Results, old: Direction, variant: Results, new: Direction) -> Iterator[Message]:
    if old.allowable.ratio != new.allowable.ratio:
        if base.site.risk != variant.site.risk:
            yield say("variants.cause.risk", before=base.site.risk, after=variant.site.risk)
        if old.allowable.row != new.allowable.row:
            yield say("variants.cause.group")
    before, after = _divisor(base, old), _divisor(variant, new)
    if before != after:
        if old.allowable.reason == new.allowable.reason:
            cause = "rho"
        elif base.project.settings.drift_over_rho != variant.project.settings.drift_over_rho:
            cause = "choice"
        elif base.site.category != variant.site.category and old.lateral.system == new.lateral.system:
            cause = "category"
        else:
            cause = "stiffened" if before > after else "frames"
        yield say(f"variants.cause.{cause}", before=before, after=after, category=variant.site.category)
    if _height(base, old) != _height(variant, new):
        yield say(
            "variants.cause.height", before=round(_height(base, old)), after=round(_height(variant, new))
        )
