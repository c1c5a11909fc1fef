"""The modes, and the equivalent static forces."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from pyxl.calc import Array
from pyxl.codes.sni1726.dynamic import MODAL_MASS, modes_needed
from pyxl.report.blocks import Block, Equation, Heading, Placement, Subchapter, Table
from pyxl.report.both_ways import both_ways
from pyxl.report.figures import Axis, Chart, ChartPanel, Role, Series
from pyxl.report.parts import (
    by_storey,
    equations,
    field,
    grouped,
    measured,
    number,
    storey_axis,
    symbolic,
    table,
    text,
    to_all,
    unless_constant,
    unprinted,
)
from pyxl.structure.modal import Modes
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.causes.shear import cost_of_period_limit
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.site import SiteStudy
from pyxl.studies.seismic.static import AXES, DesignBasis, Lateral
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Cite, Message, Ref, Text, say, symbol

_LISTED_MODES = 12
# A second motion with this share of the leading one's mass is named too.
_COUPLED = 0.4
_MOTIONS = ("x", "y", "twist")


def static_subchapter(results: Results | OutsideResults, checks: Checks) -> Subchapter | None:
    blocks: list[Block] = [Heading(say("static.modes_title"))]
    if isinstance(results, Results):
        blocks += _modes(results)
    elif results.outside.modes is not None:
        blocks += _imported_modes(results.outside.modes[:_LISTED_MODES], checks)
    else:
        return None
    blocks += _base_shear(results)
    if isinstance(results, Results):
        blocks += _forces(results)
    else:
        blocks.append(text(*both_ways(checks, "their_shear")))
    return Subchapter("static", say("static.title"), blocks, say("sheet.static"))


def _imported_modes(modes: Array, checks: Checks) -> Iterator[Block]:
    yield text(say("outside.modes", table=Ref("modes")), *both_ways(checks, "their_modes"))
    labels = {name: say("variants.along", name=say("column.mass_share"), direction=name) for name in "XY"}
    yield table(
        "modes",
        field("mode", range(1, len(modes) + 1), digits=0),
        symbolic("period", "T", modes[:, 0], "s", 3),
        field("x_mass", 100 * modes[:, 1], "%", 2, labels["X"]),
        field("y_mass", 100 * modes[:, 2], "%", 2, labels["Y"]),
        note=say("outside.twisting") if (modes[:, 1:3].max(axis=1) < 5e-5).any() else None,
    )


def _mode_table(key: str, modes: Modes, count: int, placement: Placement) -> Table:
    own, running = 100 * modes.mass_ratios[:count].T, 100 * np.cumsum(modes.mass_ratios, axis=0)[:count].T
    labels: tuple[Text, ...] = ("X", "Y", symbol("R_z"))
    shares = [
        each
        for suffix, values in (("mass", own), ("cumulative", running))
        for each in grouped(
            say(f"column.{suffix}_share"),
            suffix,
            *(
                field(name, row, "%", 2, label)
                for name, label, row in zip(_MOTIONS, labels, values, strict=True)
            ),
        )
    ]
    numbers = field("mode", range(1, count + 1), digits=0)
    return table(
        key, numbers, symbolic("period", "T", modes.periods[:count], "s", 4), *shares, placement=placement
    )


def _modes(results: Results) -> Iterator[Block]:
    modes, building, floors = results.solved.modes, results.project.building, results.solved.structure.floors
    total, needed = len(modes.periods), modes_needed(*modes.mass_ratios[:, :2].T)
    listed = min(total, max(_LISTED_MODES, needed or 0))
    yield text(
        say("static.principle", source=Cite("chopra")),
        say(
            "static.all_modes" if listed == total else "static.modes",
            count=total,
            clause=MODAL_MASS.text,
            listed=listed,
            table=Ref("modes"),
        ),
    )
    yield _mode_table("modes", modes, listed, Placement.BODY)
    if listed < total:
        yield _mode_table("all_modes", modes, total, Placement.DATA_ONLY)
    yield text(
        say("static.first_modes", modes=[_described(modes, k) for k in range(min(total, 3))]),
        say("static.enough_mass", needed=needed or total),
        say("static.twist_first") if modes.mass_ratios[0].argmax() == 2 else None,
        say("static.shapes", figure=Ref("mode_shapes")),
        say("static.tower_shapes") if results.regularity.towers > 1 else None,
    )
    radius = results.solved.structure.masses.gyration
    panels = []
    for index, period in enumerate(modes.periods[:3]):
        shape = modes.shapes[:, index].reshape(-1, 3) * np.column_stack([np.ones((len(radius), 2)), radius])
        # Of several towers, the one that moves most.
        most, under = np.abs(shape).max(axis=1).argmax(), floors.standing_on
        own = under[most] | under[:, most]
        shape = floors.worst(shape * own[:, None])[: floors.storeys[own].max() + 1]
        shape = np.vstack([np.zeros(3), shape / shape.flat[np.abs(shape).argmax()]])
        curves = [
            Series(
                say(f"static.series.{name}"),
                shape[:, k],
                np.array(building.levels[: len(shape)]),
                Role.MARKED,
            )
            for k, name in enumerate(_MOTIONS)
        ]
        title = say("static.mode_title", number=index + 1, period=period)
        panels.append(
            ChartPanel(
                title, Axis(say("static.amplitude"), limits=(-1.1, 1.1)), storey_axis(building), curves
            )
        )
    yield Chart("mode_shapes", say("caption.mode_shapes"), panels, across=3, aspect=1.4)


def _described(modes: Modes, index: int) -> Message:
    ratios = modes.mass_ratios[index]
    first, second = np.argsort(-ratios)[:2]
    return say(
        "static.coupled_mode" if ratios[second] > _COUPLED * ratios[first] else "static.mode",
        motion=say(f"static.motion.{_MOTIONS[first]}"),
        other=say(f"static.motion.{_MOTIONS[second]}"),
        period=modes.periods[index],
        share=100 * ratios[first],
        other_share=100 * ratios[second],
    )


def _steps(basis: DesignBasis) -> tuple[list[Equation], list[Equation]]:
    """Those to the period, and those from it to the base shear."""
    suffix, period, coefficient = f"_{basis.name.lower()}", basis.period, basis.coefficient
    assert period
    assert coefficient
    return equations(suffix, ta=period.approximate, t_max=period.upper, period=period.used), equations(
        suffix,
        cs_plateau=coefficient.plateau,
        cs_max=coefficient.cap,
        cs_min=coefficient.floor,
        cs_near_fault=coefficient.near_fault,
        cs=coefficient.cs,
        base_shear=basis.base.shear if basis.base else None,
    )


def _base_shear(results: BuildingResults) -> Iterator[Block]:
    """X is worked in full, and a table sets Y beside it."""
    along_x, along_y = (each.lateral for each in results.directions)
    (to_period, to_shear), of_y = _steps(along_x), _steps(along_y)
    assert along_x.period
    assert along_y.period
    yield Heading(say("static.shear_title"))
    period, edition = along_x.period, results.project.seismic.edition
    yield text(
        say("static.period", period=number(period.computed), equations=to_all(to_period)),
        say(
            "static.constants",
            ct=period.ct.value,
            x=period.x.value,
            cu=period.cu.value,
            first=edition.table(18).text,
            second=edition.table(17).text,
        ),
    )
    yield from to_period
    yield text(along_x.period.reason, say("static.coefficient", equations=to_all(to_shear)))
    yield from to_shear
    yield from unprinted([*of_y[0], *of_y[1]])
    yield text(say("static.summary", table=Ref("static_summary")))
    rows = [
        (along_x.period.computed, along_y.period.computed),
        *(
            (x.quantity, y.quantity)
            for x, y in zip([*to_period, *to_shear], [*of_y[0], *of_y[1]], strict=True)
        ),
    ]
    yield table(
        "static_summary",
        field("parameter", [symbol(x.symbol) for x, _ in rows]),
        field("unit", [x.unit or None for x, _ in rows]),
        *(
            field(
                name.lower(), [number(row[axis]) for row in rows], label=say("column.along", direction=name)
            )
            for axis, name in enumerate(AXES)
        ),
    )
    yield text(*_what_governs(results.site, [along_x, along_y]))


def _what_governs(site: SiteStudy, bases: Sequence[DesignBasis]) -> Iterator[Message]:
    governed: dict[int, list[str]] = defaultdict(list)
    for each in bases:
        assert each.coefficient
        governed[each.coefficient.equation].append(each.name)
    for equation, names in governed.items():
        yield say(f"static.governs.equation_{equation}", directions=names, ts=number(site.parameters.ts))
    raised: dict[float, list[str]] = {}
    for each in bases:
        raised.setdefault(round(cost_of_period_limit(site, each), 3), []).append(each.name)
    if costs := [
        say("static.in_direction", percent=100 * (cost - 1), direction=names)
        for cost, names in raised.items()
        if cost > 1.005
    ]:
        yield say("static.period_cost", costs=costs)


def _forces(results: Results) -> Iterator[Block]:
    along_x, along_y = results.solved.lateral
    steps, of_y = (
        unless_constant(equations(suffix, k=spread.k, cvx=spread.shares.at(-1), fx=spread.forces.at(-1)))
        for suffix, spread in (("_x", along_x.distribution), ("_y", along_y.distribution))
    )
    is_same = np.allclose(along_x.distribution.forces.value, along_y.distribution.forces.value)
    yield Heading(say("static.forces_title"))
    yield text(say("static.distribution", k=along_x.distribution.k.value, equations=to_all(steps)))
    yield from steps
    yield from unprinted(of_y)
    yield text(say("static.all_floors", table=Ref("static_forces_x")))
    yield _force_table(results, along_x, None)
    spread, storeys = along_x.distribution, results.project.building.storeys
    top = int(spread.forces.value.argmax())
    yield text(
        say(
            "static.result",
            shear=number(along_x.base.shear),
            percent=100 * along_x.coefficient.cs.value,
            moment=spread.moments.value[0],
        ),
        say(
            "static.largest_force" if top == len(storeys) - 1 else "static.below_the_top",
            force=spread.forces.value[top],
            storey=storeys[top].label,
        ),
        say("static.same_in_y")
        if is_same
        else say("static.other_in_y", k=along_y.distribution.k.value, table=Ref("static_forces_y")),
    )
    yield _force_table(results, along_y, Placement.DATA_ONLY if is_same else None)
    if not is_same:
        moment = along_y.distribution.moments.value[0]
        yield text(
            say(
                "static.result_y",
                shear=number(along_y.base.shear),
                percent=100 * along_y.coefficient.cs.value,
                moment=moment,
            )
        )


def _force_table(results: Results, lateral: Lateral, placement: Placement | None) -> Table:
    spread, weights = lateral.distribution, results.solved.structure.storey_weights
    return table(
        f"static_forces_{lateral.name.lower()}",
        *by_storey(
            results.project.building,
            symbolic("height", "h_x", results.solved.structure.floors.elevations, "m"),
            symbolic("weight", "w_x", weights, "kN"),
            symbolic("weighted", spread.weighted.symbol, spread.weighted.value, digits=0),
            measured("share", spread.shares),
            measured("force", spread.forces),
            measured("shear", spread.shears),
        ),
        caption=say("caption.static_forces", direction=lateral.name),
        placement=placement,
        total=[
            None,
            weights.sum(),
            spread.weighted.value.sum(),
            spread.shares.value.sum(),
            spread.forces.value.sum(),
            None,
        ],
    )
