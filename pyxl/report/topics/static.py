"""The modes, and the equivalent static forces."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import Array
from pyxl.codes.sni1726.dynamic import MODAL_MASS, modes_needed
from pyxl.codes.sni1726.static import BaseShear, Period, ResponseCoefficient
from pyxl.report.blocks import Block, Heading, Placement, Subchapter, Table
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
)
from pyxl.structure.modal import Modes
from pyxl.studies.outside.study import OutsideResults
from pyxl.studies.results import Results
from pyxl.studies.seismic.static import Lateral
from pyxl.studies.verdicts.wording import Checks
from pyxl.wording import Ref, Text, say, symbol

_LISTED_MODES = 12
_MOTIONS = ("x", "y", "twist")


def static_subchapter(results: Results | OutsideResults, checks: Checks) -> Subchapter | None:
    blocks: list[Block] = [Heading(say("static.modes_title"))]
    if isinstance(results, Results):
        blocks += _modes(results)
    elif results.outside.modes is not None:
        blocks += _imported_modes(results.outside.modes[:_LISTED_MODES], checks)
    else:
        return None
    for lateral in (each.lateral for each in results.directions):
        assert lateral.period
        assert lateral.coefficient
        blocks += _base_shear(lateral.name, lateral.period, lateral.coefficient, lateral.base)
        if isinstance(results, Results):
            blocks += _forces(results, results.solved.lateral[lateral.axis])
        else:
            blocks.append(
                text(lateral.coefficient.reason, checks[f"their_shear_{lateral.name.lower()}"].finding)
            )
    return Subchapter("static", say("static.title"), blocks, say("sheet.static"))


def _imported_modes(modes: Array, checks: Checks) -> Iterator[Block]:
    yield text(
        say("outside.modes", table=Ref("modes")), *(checks[f"their_modes_{axis}"].finding for axis in "xy")
    )
    labels = {name: say("variants.along", name=say("column.mass_share"), direction=name) for name in "XY"}
    yield table(
        "modes",
        field("mode", range(1, len(modes) + 1), digits=0),
        symbolic("period", "T", modes[:, 0], "s", 3),
        field("x_mass", 100 * modes[:, 1], "%", 2, labels["X"]),
        field("y_mass", 100 * modes[:, 2], "%", 2, labels["Y"]),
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
    leading = [say(f"static.motion.{_MOTIONS[ratios.argmax()]}") for ratios in modes.mass_ratios[:3]]
    yield text(say("static.modes", count=total, clause=MODAL_MASS.text, listed=listed, table=Ref("modes")))
    yield _mode_table("modes", modes, listed, Placement.BODY)
    if listed < total:
        yield _mode_table("all_modes", modes, total, Placement.DATA_ONLY)
    yield text(
        say(
            "static.first_modes",
            periods=[say("static.seconds", period=each) for each in modes.periods[:3]],
            motions=leading,
            needed=needed or total,
        ),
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
    yield Chart("mode_shapes", say("caption.mode_shapes"), panels, across=3, aspect=1.5)


def _base_shear(
    name: str, period: Period, coefficient: ResponseCoefficient, base: BaseShear | None
) -> Iterator[Block]:
    suffix = f"_{name.lower()}"
    yield Heading(say("static.forces_title", direction=name))
    steps = equations(suffix, ta=period.approximate, t_max=period.upper, period=period.used)
    yield text(say("static.period", direction=name, period=number(period.computed), equations=to_all(steps)))
    yield from steps
    steps = equations(
        suffix,
        cs_plateau=coefficient.plateau,
        cs_max=coefficient.cap,
        cs_min=coefficient.floor,
        cs_near_fault=coefficient.near_fault,
        cs=coefficient.cs,
        base_shear=base.shear if base else None,
    )
    yield text(period.reason, say("static.coefficient", equations=to_all(steps)))
    yield from steps


def _forces(results: Results, lateral: Lateral) -> Iterator[Block]:
    name, suffix = lateral.name, f"_{lateral.name.lower()}"
    coefficient, spread = lateral.coefficient, lateral.distribution
    steps = equations(suffix, k=spread.k, cvx=spread.shares.at(-1), fx=spread.forces.at(-1))
    yield text(
        coefficient.reason,
        say("static.distribution", equations=to_all(steps), table=Ref(f"static_forces{suffix}")),
    )
    yield from steps
    weights = results.solved.structure.storey_weights
    yield table(
        f"static_forces{suffix}",
        *by_storey(
            results.project.building,
            symbolic("height", "h_x", results.solved.structure.floors.elevations, "m"),
            symbolic("weight", "w_x", weights, "kN"),
            symbolic("weighted", spread.weighted.symbol, spread.weighted.value, digits=0),
            measured("share", spread.shares),
            measured("force", spread.forces),
            measured("shear", spread.shears),
        ),
        caption=say("caption.static_forces", direction=name),
        total=[
            None,
            weights.sum(),
            spread.weighted.value.sum(),
            spread.shares.value.sum(),
            spread.forces.value.sum(),
            None,
        ],
    )
    top = int(spread.forces.value.argmax())
    yield text(
        say(
            "static.result",
            direction=name,
            shear=number(lateral.base.shear),
            percent=100 * coefficient.cs.value,
            force=spread.forces.value[top],
            storey=results.project.building.storeys[top].label,
            moment=spread.moments.value[0],
        )
    )
