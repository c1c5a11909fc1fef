"""The wind load."""

from collections.abc import Iterator

import numpy as np

from pyxl.calc import Quantity
from pyxl.calc.layout import inputs_of
from pyxl.codes.sni1727.wind import COEFFICIENT_FIGURE, LOAD_CASE_FIGURE, minimum_force
from pyxl.report.blocks import Block, Equation, Heading, Placement
from pyxl.report.parts import (
    along,
    by_storey,
    equations,
    field,
    measured,
    number,
    symbolic,
    table,
    text,
    to_all,
    unprinted,
)
from pyxl.studies.loads.wind import WindStudy
from pyxl.studies.results import Results
from pyxl.studies.seismic.static import AXES
from pyxl.wording import Message, Number, Ref, say, symbol


def wind_blocks(results: Results) -> Iterator[Block]:
    wind = results.wind
    yield Heading(say("wind.title"))
    if wind is None:
        yield text(say("check.wind.not_checked"))
        return
    yield from _pressures(wind)
    yield from _forces(results, wind)
    yield text(*_against_earthquake(results, wind))


def _pressures(wind: WindStudy) -> Iterator[Block]:
    """Only the chain to one pressure is worked: the earthquake is the subject."""
    typed = wind.typed
    axis = max((0, 1), key=lambda each: wind.faces[each].total)
    pressures = [
        Equation(f"wind_pressure_{name}", face.pressure.at(-1))
        for name, face in zip("xy", wind.faces, strict=True)
    ]
    steps = [*equations(wind_kz=wind.kz.at(-1), wind_qz=wind.qz.at(-1)), pressures.pop(axis)]
    exposure = _terms(wind.kz.at(-1))
    yield text(
        say(
            "wind.basis",
            speed=typed.speed,
            exposure=typed.exposure,
            enclosure=say(f"wind.enclosure.{typed.enclosure}"),
        ),
        say("wind.factors", alpha=exposure["α"], zg=exposure["z_g"], kd=typed.kd, kzt=typed.kzt, ke=typed.ke),
        *_gusts(wind),
        say(
            "wind.pressure",
            x=number(wind.faces[0].leeward),
            y=number(wind.faces[1].leeward),
            direction=AXES[axis],
            height=wind.roof_height,
            qh=number(wind.qh),
            clause=COEFFICIENT_FIGURE.text,
            equations=to_all(steps),
        ),
    )
    yield from steps
    for name, face in zip("xy", wind.faces, strict=True):
        gust = [Equation(f"wind_gust_{name}_{k}", step) for k, step in enumerate(face.gust.steps, 1)]
        yield from unprinted(gust + equations(f"_{name}", wind_gust=face.gust.factor if gust else None))
    yield from unprinted(pressures)
    yield from _gust_table(wind)
    suction = _terms(wind.uplift)
    yield text(
        say(
            "wind.uplift",
            roof=suction["C_p,r"],
            inside=suction["(GC_pi)"],
            clause=COEFFICIENT_FIGURE.text,
            equation=Ref("wind_uplift"),
        )
    )
    yield Equation("wind_uplift", wind.uplift)


def _terms(quantity: Quantity) -> dict[str, Number]:
    return {each.symbol: number(each) for each in inputs_of(quantity.formula)}


def _gusts(wind: WindStudy) -> Iterator[Message]:
    if wind.typed.gust is not None:
        yield say("wind.own_gust", gust=wind.typed.gust)
        return
    gusts = {name: face.gust for name, face in zip(AXES, wind.faces, strict=True)}
    if rigid := [name for name, each in gusts.items() if not each.flexible]:
        yield say("wind.rigid", directions=rigid, gust=number(gusts[rigid[0]].factor))
    if flexible := [name for name in gusts if name not in rigid]:
        yield say(
            "wind.flexible",
            directions=flexible,
            gusts=[number(gusts[name].factor) for name in flexible],
            damping=100 * wind.typed.damping,
            table=Ref("wind_gust_terms"),
        )


def _gust_table(wind: WindStudy) -> Iterator[Block]:
    found = {
        name: (*face.gust.steps, face.gust.factor)
        for name, face in zip(AXES, wind.faces, strict=True)
        if face.gust.flexible
    }
    if not found:
        return
    first, *_ = found.values()
    yield table(
        "wind_gust_terms",
        field("parameter", [symbol(each.symbol) for each in first]),
        field("unit", [each.unit or None for each in first]),
        *(
            field(name.lower(), map(number, steps), label=say("column.along", direction=name))
            for name, steps in found.items()
        ),
        caption=say("wind.gust_caption"),
        placement=Placement.APPENDIX,
    )


def _forces(results: Results, wind: WindStudy) -> Iterator[Block]:
    faces, pitched = dict(zip(AXES, wind.faces, strict=True)), any(face.roof_area for face in wind.faces)
    building = results.project.building
    depth = -(building.base_elevation + building.levels[building.seismic_base])
    yield text(
        say("wind.forces", table=Ref("wind_forces")),
        say("wind.from_base", depth=depth) if depth > 0 else None,
        say("wind.parapet", height=wind.typed.parapet) if wind.typed.parapet else None,
        say("wind.pitched", table=Ref("wind_on_roof")) if pitched else None,
        say("wind.cases", clause=LOAD_CASE_FIGURE.text),
    )
    yield table(
        "wind_forces",
        *by_storey(
            results.project.building,
            measured("kz", wind.kz),
            measured("qz", wind.qz),
            *(
                each
                for name, face in faces.items()
                for each in along(
                    name,
                    measured("pressure", face.pressure),
                    measured("force", face.forces),
                    measured("minimum", face.minimum),
                )
            ),
        ),
        total=[
            None,
            None,
            *(cell for f in wind.faces for cell in (None, f.forces.value.sum(), f.minimum.value.sum())),
        ],
        placement=Placement.APPENDIX,
    )
    if pitched:
        areas, pressures = np.transpose([(face.roof_area, face.roof_pressure) for face in wind.faces])
        yield table(
            "wind_on_roof",
            field("direction", list(faces)),
            field("area", areas, "m²", 2),
            symbolic("pressure", "p_n", pressures, "kN/m²", 3),
            symbolic("force", "F_w", areas * pressures, "kN", 2),
            measured("minimum", minimum_force(areas)),
            placement=Placement.APPENDIX,
        )


def _against_earthquake(results: Results, wind: WindStudy) -> Iterator[Message]:
    totals = np.array([max(face.total, face.least_total) for face in wind.faces])
    shares = 100 * totals / [each.base.shear.value for each in results.solved.lateral]
    if floored := [
        name for name, face in zip(AXES, wind.faces, strict=True) if face.total < face.least_total
    ]:
        yield say("wind.minimum_governs", directions=floored)
    yield say("wind.totals", x=totals[0], y=totals[1], share_x=shares[0], share_y=shares[1])
    larger = [name for name, share in zip(AXES, shares, strict=True) if share >= 100]
    yield say("wind.larger", directions=larger) if larger else say("wind.smaller")
