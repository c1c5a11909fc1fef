"""The periods, base shears and displacements of the variants, side by side."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

import numpy as np

from pyxl.calc import worst
from pyxl.codes.sni1726.systems import DUAL_SYSTEM, LEAST_FRAME_SHARE
from pyxl.project.building import Building
from pyxl.report.blocks import Block, Cell, Heading, Table
from pyxl.report.figures import Axis, Chart, ChartPanel, Role, Series
from pyxl.report.members import brittle_walls
from pyxl.report.parts import FilledColumn, field, number, referring, storey_axis, table, text
from pyxl.report.storeys import numbered_axis
from pyxl.report.topics.drift import profile_aspect
from pyxl.report.topics.motions import TIME_AXIS
from pyxl.studies.causes.shear import shear_change
from pyxl.studies.causes.sway import Contrast, leading_mode, spectral_displacement
from pyxl.studies.results import Direction, Results
from pyxl.studies.seismic.static import AXES
from pyxl.studies.variants import Candidate, design_shear, governing_sway
from pyxl.studies.verdicts.building import building_checks, counted_shares
from pyxl.studies.verdicts.frames import frames_by_themselves, governing
from pyxl.wording import Message, Number, Ref, Text, joined, say, symbol

# A parameter, its unit, and its value in each building.
Line = tuple[Text, str, list[Cell]]


def side_by_side(key: str, found: list[Candidate], rows: list[Line], note: Text | None = None) -> Table:
    return replace(
        _of_lines(key, found, rows, note), printed=_of_lines(key, found, list(_merged(rows)), note)
    )


def rounded(cell: Cell) -> Cell:
    return round(float(cell.value), cell.digits) if isinstance(cell, Number) else cell


def _merged(rows: list[Line]) -> Iterator[Line]:
    """One line for X and Y, where they read the same in every building."""

    def reading(row: Line) -> object:
        label, unit, cells = row
        if isinstance(label, Message) and label.key == "variants.along":
            return dict(label.values)["name"], unit, list(map(rounded, cells))
        return id(row)

    for _, equal in groupby(rows, reading):
        first, *rest = equal
        if rest and isinstance(label := first[0], Message):
            yield say("variants.along", name=dict(label.values)["name"], direction=list(AXES)), *first[1:]
        else:
            yield from (first, *rest)


def _of_lines(key: str, found: list[Candidate], rows: list[Line], note: Text | None) -> Table:
    columns: list[FilledColumn] = [
        field("parameter", [row[0] for row in rows]),
        field("unit", [row[1] or None for row in rows]),
    ]
    columns += [
        field(f"variant_{k}", [row[2][k] for row in rows], label=each.name) for k, each in enumerate(found)
    ]
    return table(key, *columns, note=note)


def each_way(
    found: list[Candidate], label: Text, unit: str, value: Callable[[Results, Direction], Cell]
) -> list[Line]:
    return [
        (
            say("variants.along", name=label, direction=name),
            unit,
            [value(c.results, c.results.directions[axis]) for c in found],
        )
        for axis, name in enumerate(AXES)
    ]


def moved(before: float, after: float) -> Message:
    change = 100 * (after / before - 1)
    way = "same" if abs(change) < 0.05 else "up" if change > 0 else "down"
    return say(f"variants.{way}", percent=abs(change))


def scaling_cause(base: Candidate, one: Candidate) -> Iterator[Message]:
    """Where its design shear would be another under the base building's share of the static shear."""
    old, new = (each.results.project.seismic.edition for each in (base, one))
    otherwise = max(
        max(each.spectrum.scaling.dynamic_shear.value, old.dynamic_share * each.lateral.base.shear.value)
        for each in one.results.directions
    )
    if old.dynamic_share != new.dynamic_share and not math.isclose(otherwise, one.score("base_shear")):
        yield say(
            "variants.scaled_otherwise",
            name=one.name,
            share=100 * new.dynamic_share,
            clause=new.section("7.9.1.4.1").text,
            other=100 * old.dynamic_share,
            change=moved(otherwise, one.score("base_shear")),
        )


def _changes(found: list[Candidate], key: str, value: Callable[[Candidate], float], digits: int) -> Message:
    before = value(found[0])
    changes = [
        say("variants.moved_in", change=moved(before, value(each)), name=each.name) for each in found[1:]
    ]
    return say(f"variants.change.{key}", before=Number(before, digits), changes=changes)


def level_axis(buildings: Sequence[Building], of_storeys: bool = False) -> Axis:
    """Floors by name where all the buildings have the same ones, and otherwise heights."""
    if all(each.levels == buildings[0].levels for each in buildings):
        return (numbered_axis if of_storeys else storey_axis)(buildings[0])
    return Axis(
        say("variants.height_axis"), "m", limits=(0.0, 1.03 * max(each.levels[-1] for each in buildings))
    )


def dynamics_blocks(found: list[Candidate]) -> Iterator[Block]:
    rows: list[Line] = [
        *each_way(found, say("variants.row.system"), "", lambda _, d: d.lateral.system.row),
        *each_way(found, symbol("R"), "", lambda _, d: Number(d.lateral.factors.r.value, 2)),
        *each_way(found, symbol("Ω_0"), "", lambda _, d: Number(d.lateral.factors.omega0.value, 2)),
        *each_way(found, symbol("C_d"), "", lambda _, d: Number(d.lateral.factors.cd.value, 2)),
        *each_way(found, symbol("ρ"), "", lambda _, d: Number(d.redundancy.rho.value, 2)),
        (
            say("variants.row.weight"),
            "kN",
            [Number(c.results.solved.lateral[0].base.weight.value, 0) for c in found],
        ),
        *each_way(
            found, say("variants.row.period"), "s", lambda _, d: Number(d.lateral.period.computed.value, 3)
        ),
        *each_way(
            found, say("variants.row.base_shear"), "kN", lambda _, d: Number(d.lateral.base.shear.value, 0)
        ),
        *each_way(found, say("variants.row.design_shear"), "kN", lambda _, d: Number(design_shear(d), 0)),
        *each_way(
            found, say("variants.row.used_period"), "s", lambda _, d: Number(d.lateral.period.used.value, 3)
        ),
        *each_way(found, symbol("T_max"), "s", lambda _, d: number(d.lateral.period.upper)),
    ]
    yield Heading(say("variants.dynamics_title"))
    yield text(say("variants.dynamics", table=Ref("variant_dynamics")))
    systems = dict.fromkeys(own.system.label for each in found for own in each.results.solved.lateral)
    yield side_by_side(
        "variant_dynamics", found, rows, joined(*(say("variants.system", name=e) for e in systems))
    )
    yield text(
        _changes(found, "period", lambda c: float(c.results.solved.modes.periods[0]), 3),
        _changes(found, "base_shear", lambda c: c.score("base_shear"), 0),
        *(said for each in found[1:] for said in scaling_cause(found[0], each)),
    )
    if causes := [said for each in found[1:] for said in _shear_cause(found[0], each)]:
        yield text(say("variants.why_shear"), *causes)
    yield from _controls(found)


def _controls(found: list[Candidate]) -> Iterator[Block]:
    """The controls that were worked for the base building, for every one."""
    checks = {each.results: building_checks(each.results) for each in found}

    def scaled(_: Results, direction: Direction) -> Cell:
        dynamic = direction.spectrum.scaling.dynamic_shear.value
        return Number(100 * dynamic / direction.lateral.base.shear.value, 1)

    def share(results: Results, direction: Direction) -> Cell:
        if direction.sharing is None or f"frame_share_{direction.name.lower()}" not in checks[results]:
            return None
        return Number(float(np.nanmin(counted_shares(results, direction.sharing.share.value))), 1)

    @cache
    def alone(results: Results, axis: int) -> dict[str, Cell]:
        direction = results.directions[axis]
        if not (factors := frames_by_themselves(results, direction)):
            return {}
        shear = Number(LEAST_FRAME_SHARE * direction.lateral.base.shear.value, 0)
        return {"shear": shear, **governing(results, factors)}

    def status(results: Results, name: str) -> Cell:
        own = [each.status for key, each in checks[results].items() if key.startswith(name)]
        return worst(own) if own else None

    def irregular(results: Results) -> Cell:
        return ", ".join(results.regularity.present) or say("variants.control.none")

    rows: list[Line] = [
        *each_way(found, symbol("V_t/V"), "%", scaled),
        *each_way(found, say("variants.control.share"), "%", share),
        *each_way(found, say("variants.control.quarter"), "kN", lambda r, d: alone(r, d.axis).get("shear")),
        *each_way(found, say("variants.control.weakest"), "", lambda r, d: alone(r, d.axis).get("factor")),
        *each_way(found, say("variants.control.member"), "", lambda r, d: alone(r, d.axis).get("member")),
        *each_way(
            found, symbol("θ"), "", lambda _, d: Number(float(d.lateral.stability.checked.value.max()), 4)
        ),
        (say("variants.control.irregular"), "", [irregular(each.results) for each in found]),
        *(
            (say(f"variants.control.{name}"), "", [status(each.results, name) for each in found])
            for name in ("frame_share", "stability", "redundancy", "diaphragms", "collectors")
        ),
    ]
    is_shared = any(status(each.results, "frame_share") for each in found)
    yield text(
        say("variants.control.listed", table=Ref("variant_controls")),
        say("variants.control.dual", clause=DUAL_SYSTEM.text) if is_shared else None,
        say("variants.control.model") if is_shared else None,
    )
    rows = [row for row in rows if any(cell is not None for cell in row[2])]
    yield replace(side_by_side("variant_controls", found, rows), caption=say("variants.control.caption"))


def _shear_cause(base: Candidate, one: Candidate) -> Iterator[Message]:
    """The factors of the static base shear, in the direction where it changes most."""
    changes = [shear_change(base.results, one.results, axis) for axis in (0, 1)]
    axis = int(np.argmax([round(abs(math.log(each.total)), 6) for each in changes]))
    change, (old, new) = changes[axis], (each.results.solved.lateral[axis] for each in (base, one))
    is_same_site = base.results.site.parameters.spectrum == one.results.site.parameters.spectrum
    periods = {"before": old.period.used.value, "after": new.period.used.value}
    factors = {
        "floored" if change.is_floored else "period" if is_same_site else "spectrum": (
            change.ordinate,
            periods,
        ),
        "system": (change.system, {"before": old.factors.r.value, "after": new.factors.r.value}),
        "importance": (change.importance, {}),
        "weight": (change.weight, {}),
    }
    ordered = sorted(factors.items(), key=lambda each: -abs(math.log(each[1][0])))
    parts = [
        say(f"variants.factor.{name}", times=times, **values)
        for name, (times, values) in ordered
        if round(times, 2) != 1
    ]
    if parts and round(change.total, 2) != 1:
        yield say(
            "variants.shear_factors", name=one.name, direction=AXES[axis], times=change.total, parts=parts
        )


def _sway_causes(found: list[Candidate]) -> Iterator[Message]:
    """In the direction that the variants change most, for those that their period explains."""
    roofs = np.log([[governing_sway(d).displacement[-1] for d in each.results.directions] for each in found])
    axis = int(np.abs(roofs - roofs[0]).max(axis=0).round(6).argmax())
    base, *modes = (leading_mode(each.results, each.results.directions[axis]) for each in found)
    parts: list[Message] = []
    for each, mode in zip(found[1:], modes, strict=True):
        contrast = Contrast(*sorted((base, mode), key=lambda own: -own.roof))
        if contrast.cause == "stiffness" and contrast.is_reproduced:
            parts.append(
                say(
                    "variants.sway_part" if not parts else "variants.sway_next",
                    name=each.name,
                    stiffness=mode.stiffness / base.stiffness,
                    period=mode.period,
                    sd=mode.sd,
                    roof=mode.roof,
                )
            )
    if parts:
        yield say("variants.why_sway", direction=AXES[axis], period=base.period, sd=base.sd, roof=base.roof)
        yield from parts


def _torsion(results: Results, direction: Direction) -> Cell:
    ends = results.regularity.torsion[direction.axis].end_drifts
    return Number(float(np.nanmax(np.abs(ends).max(axis=0) / np.maximum(np.abs(ends.mean(axis=0)), 1e-9))), 3)


def movement_blocks(found: list[Candidate]) -> Iterator[Block]:
    def use(_: Results, direction: Direction) -> Cell:
        return Number(
            100 * float((governing_sway(direction).drift / direction.allowable.limit.value).max()), 1
        )

    rows: list[Line] = [
        *each_way(
            found, say("variants.row.roof"), "mm", lambda _, d: Number(governing_sway(d).displacement[-1], 2)
        ),
        *each_way(
            found, say("variants.row.drift"), "mm", lambda _, d: Number(governing_sway(d).drift.max(), 2)
        ),
        *each_way(found, say("variants.row.use"), "%", use),
        *each_way(found, say("variants.row.torsion"), "", _torsion),
    ]
    overloaded = [each for each in found if brittle_walls.overloaded(each.results)]

    def level(results: Results, direction: Direction) -> str:
        return results.rating(results.worst_performance(direction)).level.value

    def qualified(results: Results, direction: Direction) -> Cell:
        own = level(results, direction)
        is_void = any(each.results is results for each in overloaded)
        return say("walls.passed_over.level", level=own) if is_void else own

    whole, shown = (
        side_by_side("variant_movements", found, rows + each_way(found, say("variants.row.level"), "", each))
        for each in (level, qualified)
    )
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
    yield replace(whole, printed=shown.printed)
    for each in overloaded:
        yield text(*brittle_walls.of_variant(each.results, each.name))
    yield from charts[:2]
    yield text(
        _changes(found, "displacement", lambda c: c.score("displacement"), 2),
        _changes(found, "drift", lambda c: 100 * c.score("drift"), 3),
    )
    yield text(*_sway_causes(found), say("variants.against_period", figure=Ref(charts[2].key)))
    yield charts[2]
    if history:
        worst_run = max(
            range(len(history.runs)), key=lambda k: max(s.displacement[-1] for s in history.runs[k].sway)
        )
        record = history.runs[worst_run].pair.name
        runs = [
            (each.name, run)
            for each in found
            for run in (each.results.history.runs if each.results.history else ())
            if run.pair.name == record
        ]
        panels = [
            ChartPanel(
                say("column.along", direction=name),
                TIME_AXIS,
                Axis(say("column.displacement"), "mm"),
                [Series(label, run.times, run.roof[axis]) for label, run in runs],
            )
            for axis, name in enumerate(AXES)
        ]
        yield text(say("variants.roofs", figure=Ref("variant_roofs"), record=record))
        yield Chart("variant_roofs", say("caption.variant_roofs", record=record), panels, aspect=0.36)


def _profiles(found: list[Candidate], key: str, drifts: bool) -> Chart:
    buildings, panels = [each.results.project.building for each in found], []
    for axis, name in enumerate(AXES):
        directions = [each.results.directions[axis] for each in found]
        curves = [
            Series(
                each.name,
                np.append(0.0, sway.drift if drifts else sway.displacement),
                np.array(building.levels),
                Role.MARKED,
            )
            for each, building, sway in zip(found, buildings, map(governing_sway, directions), strict=True)
        ]
        limits: dict[tuple[tuple[float, ...], ...], list[Text]] = {}
        for each, direction in zip(found, directions if drifts else [], strict=False):
            levels = each.results.project.building.levels
            limits.setdefault((tuple(direction.allowable.limit.value), levels), []).append(each.name)
        curves += [
            Series(
                say("variants.limit_of", names=names) if len(limits) > 1 else say("drift.limit_line"),
                np.repeat(limit, 2),
                np.repeat(levels, 2)[1:-1],
                Role.LIMIT,
            )
            for (limit, levels), names in limits.items()
        ]
        across = Axis(say("drift.drift_axis" if drifts else "column.displacement"), "mm")
        panels.append(
            ChartPanel(say("column.along", direction=name), across, level_axis(buildings, drifts), curves)
        )
    return Chart(
        key, say(f"caption.{key}"), panels, across=2, aspect=1.2 * max(map(profile_aspect, buildings))
    )


def _against_period(found: list[Candidate]) -> Chart:
    solved, panels = found[0].results.solved, []
    periods = np.linspace(0, 1.25 * max(each.results.solved.modes.periods[0] for each in found), 120)
    spectral = spectral_displacement(solved.site.parameters.spectrum.sa(periods), periods)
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
