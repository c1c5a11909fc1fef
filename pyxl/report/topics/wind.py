"""The wind load."""

from collections.abc import Iterator

import numpy as np

from pyxl.codes.sni1727.wind import LOAD_CASE_FIGURE, minimum_force
from pyxl.report.blocks import Block, Equation, Heading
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
)
from pyxl.studies.results import Results
from pyxl.studies.seismic.static import AXES
from pyxl.wording import Ref, say


def wind_blocks(results: Results) -> Iterator[Block]:
    wind = results.wind
    yield Heading(say("wind.title"))
    if wind is None:
        yield text(say("check.wind.not_checked"))
        return
    typed, faces = wind.typed, dict(zip(AXES, wind.faces, strict=True))
    at_roof = equations(wind_kz=wind.kz.at(-1), wind_qz=wind.qz.at(-1))
    enclosure = say(f"wind.enclosure.{typed.enclosure}")
    yield text(
        say(
            "wind.basis",
            speed=typed.speed,
            exposure=typed.exposure,
            enclosure=enclosure,
            equations=to_all(at_roof),
        )
    )
    yield from at_roof
    for name, face in faces.items():
        steps = [Equation(f"wind_gust_{name.lower()}_{k}", step) for k, step in enumerate(face.gust.steps, 1)]
        steps += equations(
            f"_{name.lower()}",
            wind_gust=face.gust.factor if steps else None,
            wind_pressure=face.pressure.at(-1),
        )
        yield text(
            say(
                "wind.flexible"
                if face.gust.flexible
                else "wind.rigid"
                if typed.gust is None
                else "wind.typed_gust",
                direction=name,
                gust=number(face.gust.factor),
            ),
            say("wind.pressure", leeward=number(face.leeward), equations=to_all(steps)),
        )
        yield from steps
    yield text(say("wind.forces", table=Ref("wind_forces")))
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
    )
    pitched = any(face.roof_area for face in wind.faces)
    totals = [
        say(
            "wind.computed_governs" if face.total >= face.least_total else "wind.minimum_governs",
            direction=name,
            total=face.total,
            least=face.least_total,
        )
        for name, face in faces.items()
    ]
    yield text(
        say("wind.parapet", height=typed.parapet) if typed.parapet else None,
        say("wind.pitched", height=wind.roof_height, qh=wind.qh.value, table=Ref("wind_on_roof"))
        if pitched
        else None,
        *totals,
        say("wind.cases", clause=LOAD_CASE_FIGURE.text, equation=Ref("wind_uplift")),
    )
    yield Equation("wind_uplift", wind.uplift)
    if pitched:
        areas, pressures = np.transpose([(face.roof_area, face.roof_pressure) for face in wind.faces])
        yield table(
            "wind_on_roof",
            field("direction", list(faces)),
            field("area", areas, "m²", 2),
            symbolic("pressure", "p_n", pressures, "kN/m²", 3),
            symbolic("force", "F_w", areas * pressures, "kN", 2),
            measured("minimum", minimum_force(areas)),
        )
