"""Where the building needs strengthening, its variants side by side, and the best of them."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from pyxl.calc import GRAVITY, Status
from pyxl.calc.units import MM_PER_M
from pyxl.report import plans, views
from pyxl.report.blocks import Block, Cell, Heading, Items, Subchapter, Table
from pyxl.report.figures import Axis, Chart, ChartPanel, Drawing, Role, Series
from pyxl.report.frame_lines import line_of
from pyxl.report.members.subchapters import KINDS, kind_blocks
from pyxl.report.parts import FilledColumn, field, referring, storey_axis, storey_range, table, text
from pyxl.report.rekey import rekeyed
from pyxl.report.topics.motions import TIME_AXIS
from pyxl.structure.members import Member
from pyxl.studies.members.criteria import statuses_of
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.static import AXES
from pyxl.studies.variants import Candidate, best, drift_ratios, governing_sway, need
from pyxl.studies.verdicts.building import building_checks
from pyxl.wording import Message, Number, Ref, Text, say, symbol


def needs_strengthening(results: Results) -> bool:
    return any(
        found.beyond_limit or found.soft for found in (need(results, each) for each in results.directions)
    )


def need_blocks(results: Results) -> Iterator[Block]:
    building = results.project.building
    for direction in results.directions:
        found, name = need(results, direction), direction.name
        ratio = 100 * drift_ratios(results, direction).max()
        wanting = sorted({*found.beyond_limit, *found.soft})
        yield text(
            say("variants.worst", direction=name, storeys=storey_range(building, found.worst), ratio=ratio),
            say("variants.soft", storeys=storey_range(building, found.soft)) if found.soft else None,
            say("variants.beyond", storeys=storey_range(building, found.beyond_limit))
            if found.beyond_limit
            else None,
            say("variants.stiffen", direction=name, storeys=storey_range(building, range(wanting[-1] + 1)))
            if wanting
            else say("variants.no_need"),
        )


def need_subchapter(results: Results) -> Subchapter:
    return Subchapter("need", say("variants.need_title"), list(need_blocks(results)))


def variant_subchapters(results: Results, found: list[Candidate]) -> Iterator[Subchapter]:
    blocks = [Heading(say("variants.need_title")), *need_blocks(results), *_layouts(found)]
    for number, each in enumerate(found[1:], 1):
        blocks += rekeyed(_added_members(results, each.results), f"variant_{number}_", each.name)
    yield Subchapter("variants", say("variants.title"), blocks, say("sheet.variants"))
    blocks = [*_dynamics(found), *_movements(found), *_outcomes(results, found)]
    yield Subchapter("comparison", say("variants.comparison_title"), blocks, say("sheet.comparison"))


def changed_members(base: Results, variant: Results) -> list[Member]:
    def marks(results: Results) -> dict[object, Member]:
        return {(m.kind, m.storey, m.segment, m.section): m for m in results.solved.gravity.model.members}

    known = marks(base)
    return [member for mark, member in marks(variant).items() if mark not in known]


def _layouts(found: list[Candidate]) -> Iterator[Block]:
    base = found[0].results
    yield Heading(say("variants.layouts_title"))
    suite = base.history.suite if base.history else None
    yield text(
        say("variants.studied", names=[each.name for each in found[1:]]),
        say("variants.same_motions", start=suite.span[0], end=suite.span[1]) if suite else None,
    )
    for number, each in enumerate(found[1:], 1):
        model, changed = each.results.solved.gravity.model, changed_members(base, each.results)
        if not changed:
            yield text(say("variants.unchanged", name=each.name))
            continue
        kinds = [
            say(
                "variants.kind_in",
                kind=say(f"variants.kind.{kind}"),
                storeys=storey_range(model.building, (m.storey for m in changed if m.kind == kind)),
            )
            for kind in dict.fromkeys(m.kind for m in changed)
        ]
        first = min(changed, key=lambda m: (m.kind in ("beam", "column"), m.storey))
        keys = [f"variant_{number}_plan", f"variant_{number}_elevation"]
        line = line_of(model, first)
        yield text(say("variants.changes", name=each.name, kinds=kinds, figures=referring(keys)))
        view = plans.floor_plan(model, first.storey)
        caption = say("caption.plan", storeys=model.building.storeys[first.storey].label)
        yield Drawing(
            keys[0], say("variants.of", text=caption, name=each.name), [view], legend=plans.legend(view)
        )
        caption = say("caption.elevation", line=line.name, direction="XY"[line.axis])
        yield Drawing(
            keys[1], say("variants.of", text=caption, name=each.name), [views.elevation(model, line)]
        )


def _added_members(base: Results, variant: Results) -> Iterator[Block]:
    kinds = {member.kind for member in changed_members(base, variant)}
    if variant.findings is None:
        return
    checks = building_checks(variant)
    for kind in ("brace", "wall", "column", "beam"):
        if kind in kinds or (kind == "column" and kinds and variant.findings.members.of_kind(kind)):
            yield from kind_blocks(variant.findings, kind, checks, worked=kind in ("brace", "wall"))


def _side_by_side(key: str, found: list[Candidate], rows: list[tuple[Text, str, list[Cell]]]) -> Table:
    columns: list[FilledColumn] = [
        field("parameter", [row[0] for row in rows]),
        field("unit", [row[1] or None for row in rows]),
    ]
    columns += [
        field(f"variant_{k}", [row[2][k] for row in rows], label=each.name) for k, each in enumerate(found)
    ]
    return table(key, *columns)


def _each_way(
    found: list[Candidate], label: Text, unit: str, value: Callable[[Results, Direction], Cell]
) -> list[tuple[Text, str, list[Cell]]]:
    return [
        (
            say("variants.along", name=label, direction=name),
            unit,
            [value(c.results, c.results.directions[axis]) for c in found],
        )
        for axis, name in enumerate(AXES)
    ]


def _changes(
    found: list[Candidate], key: str, value: Callable[[Candidate], float], digits: int
) -> Iterator[Message]:
    before = value(found[0])
    for each in found[1:]:
        change = 100 * (value(each) / before - 1)
        way = "same" if abs(change) < 0.05 else "up" if change > 0 else "down"
        moved = say(f"variants.{way}", percent=abs(change))
        yield say(
            f"variants.change.{key}",
            name=each.name,
            change=moved,
            before=Number(before, digits),
            after=Number(value(each), digits),
        )


def _dynamics(found: list[Candidate]) -> Iterator[Block]:
    rows: list[tuple[Text, str, list[Cell]]] = [
        *_each_way(found, say("variants.row.system"), "", lambda _, d: d.lateral.system.row),
        *_each_way(found, symbol("R"), "", lambda _, d: Number(d.lateral.factors.r.value, 2)),
        *_each_way(found, symbol("C_d"), "", lambda _, d: Number(d.lateral.factors.cd.value, 2)),
        (
            say("variants.row.weight"),
            "kN",
            [Number(c.results.solved.lateral[0].base.weight.value, 0) for c in found],
        ),
        *_each_way(
            found, say("variants.row.period"), "s", lambda _, d: Number(d.lateral.period.computed.value, 3)
        ),
        *_each_way(
            found, say("variants.row.base_shear"), "kN", lambda _, d: Number(d.lateral.base.shear.value, 0)
        ),
    ]
    yield Heading(say("variants.dynamics_title"))
    yield text(say("variants.dynamics", table=Ref("variant_dynamics")))
    yield _side_by_side("variant_dynamics", found, rows)
    yield text(
        *_changes(found, "period", lambda c: float(c.results.solved.modes.periods[0]), 3),
        *_changes(found, "base_shear", lambda c: c.score("base_shear"), 0),
        say("variants.why_shear"),
    )


def _torsion(results: Results, direction: Direction) -> Cell:
    ends = results.regularity.torsion[direction.axis].end_drifts
    return Number(float(np.nanmax(np.abs(ends).max(axis=0) / np.maximum(np.abs(ends.mean(axis=0)), 1e-9))), 3)


def _movements(found: list[Candidate]) -> Iterator[Block]:
    def use(_: Results, direction: Direction) -> Cell:
        return Number(
            100 * float((governing_sway(direction).drift / direction.allowable.limit.value).max()), 1
        )

    rows: list[tuple[Text, str, list[Cell]]] = [
        *_each_way(
            found, say("variants.row.roof"), "mm", lambda _, d: Number(governing_sway(d).displacement[-1], 2)
        ),
        *_each_way(
            found, say("variants.row.drift"), "mm", lambda _, d: Number(governing_sway(d).drift.max(), 2)
        ),
        *_each_way(found, say("variants.row.use"), "%", use),
        *_each_way(found, say("variants.row.torsion"), "", _torsion),
        *_each_way(
            found, say("variants.row.level"), "", lambda r, d: r.rating(r.worst_performance(d)).level.value
        ),
    ]
    charts = [
        _profiles(found, "variant_displacements", False),
        _profiles(found, "variant_drifts", True),
        _against_period(found),
    ]
    history = found[0].results.history
    yield Heading(say("variants.movements_title"))
    method = say(f"study.procedure.{'history' if history else 'spectrum'}")
    yield text(
        say(
            "variants.movements",
            method=method,
            table=Ref("variant_movements"),
            figures=referring([each.key for each in charts[:2]]),
        )
    )
    yield _side_by_side("variant_movements", found, rows)
    yield from charts[:2]
    yield text(
        *_changes(found, "displacement", lambda c: c.score("displacement"), 2),
        *_changes(found, "drift", lambda c: 100 * c.score("drift"), 3),
        say("variants.against_period", figure=Ref(charts[2].key)),
    )
    yield charts[2]
    if history:
        number = max(
            range(len(history.runs)), key=lambda k: max(s.displacement[-1] for s in history.runs[k].sway)
        )
        runs = [(each.name, each.results.history.runs[number]) for each in found if each.results.history]
        panels = [
            ChartPanel(
                say("column.along", direction=name),
                TIME_AXIS,
                Axis(say("column.displacement"), "mm"),
                [Series(label, run.times, run.roof[axis]) for label, run in runs],
            )
            for axis, name in enumerate(AXES)
        ]
        record = history.runs[number].pair.name
        yield text(say("variants.roofs", figure=Ref("variant_roofs"), record=record))
        yield Chart("variant_roofs", say("caption.variant_roofs", record=record), panels, aspect=0.36)


def _profiles(found: list[Candidate], key: str, drifts: bool) -> Chart:
    building, panels = found[0].results.project.building, []
    levels = np.array(building.levels)
    for axis, name in enumerate(AXES):
        directions = [each.results.directions[axis] for each in found]
        curves = [
            Series(
                each.name, np.append(0.0, sway.drift if drifts else sway.displacement), levels, Role.MARKED
            )
            for each, sway in zip(found, map(governing_sway, directions), strict=True)
        ]
        limits: dict[tuple[float, ...], list[Text]] = {}
        for each, direction in zip(found, directions if drifts else [], strict=False):
            limits.setdefault(tuple(direction.allowable.limit.value), []).append(each.name)
        curves += [
            Series(
                say("variants.limit_of", names=names) if len(limits) > 1 else say("drift.limit_line"),
                np.repeat(limit, 2),
                np.repeat(levels, 2)[1:-1],
                Role.LIMIT,
            )
            for limit, names in limits.items()
        ]
        across = Axis(say("drift.drift_axis" if drifts else "column.displacement"), "mm")
        panels.append(ChartPanel(say("column.along", direction=name), across, storey_axis(building), curves))
    return Chart(key, say(f"caption.{key}"), panels, across=2, aspect=1.1)


def _against_period(found: list[Candidate]) -> Chart:
    solved, panels = found[0].results.solved, []
    periods = np.linspace(0, 1.25 * max(each.results.solved.modes.periods[0] for each in found), 120)
    spectral = solved.site.parameters.spectrum.sa(periods) * GRAVITY * MM_PER_M * (periods / math.tau) ** 2
    for axis, name in enumerate(AXES):
        curves = [Series(say("variants.spectral"), periods, spectral, Role.STRONG)]
        for each in found:
            direction = each.results.directions[axis]
            curves.append(
                Series(
                    each.name,
                    np.array([direction.lateral.period.computed.value]),
                    governing_sway(direction).displacement[-1:],
                    Role.MARKED,
                )
            )
        axes = Axis(say("variants.row.period"), "s"), Axis(say("column.displacement"), "mm")
        panels.append(ChartPanel(say("column.along", direction=name), *axes, curves))
    return Chart("variant_periods", say("caption.variant_periods"), panels, across=2, aspect=0.85)


def _outcomes(base: Results, found: list[Candidate]) -> Iterator[Block]:
    def failing(each: Candidate, kind: str) -> Cell:
        groups = each.results.members.of_kind(kind) if each.results.members else []
        return statuses_of(groups).count(Status.NOT_OK) if groups else None

    counts = {kind: [failing(each, kind) for each in found] for kind in KINDS}
    rows: list[tuple[Text, str, list[Cell]]] = [
        (say("variants.row.concrete"), "m³", [Number(each.concrete, 1) for each in found]),
        (say("variants.row.steel"), "t", [Number(each.steel, 1) for each in found]),
        *(
            (say("variants.row.failing", kind=say(f"model.kind.{kind}")), "", cells)
            for kind, cells in counts.items()
            if set(cells) != {None}
        ),
        (say("variants.row.failures"), "", [len(each.failures) for each in found]),
    ]
    yield Heading(say("variants.outcomes_title"))
    yield text(say("variants.outcomes", table=Ref("variant_outcomes")))
    yield _side_by_side("variant_outcomes", found, rows)
    if faults := [
        say("variants.fails", name=c.name, subject=f.subject, finding=f.finding)
        for c in found
        for f in c.failures
    ]:
        yield text(say("variants.faults"))
        yield Items(faults)
    yield text(*conclusion(base, found))


def conclusion(base: Results, found: list[Candidate]) -> list[Message]:
    rule = base.project.strengthening.best_by
    winner, by = best(found, rule), say(f"variants.rule.{rule}")
    if winner is None:
        return [say("variants.none", rule=by)]
    score = winner.score(rule) * (100 if rule == "drift" else 1)
    open_ = sum(check.status is Status.NOT_CHECKED for check in building_checks(winner.results).values())
    sentences = [
        say("variants.best", name=winner.name, rule=by, score=say(f"variants.score.{rule}", value=score))
    ]
    return [*sentences, *([say("variants.open", count=open_)] if open_ else [])]
