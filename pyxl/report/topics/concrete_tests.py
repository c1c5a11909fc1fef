"""The cores and hammer readings of an existing building, and the strength that follows from them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pyxl.codes import in_place
from pyxl.project.project import Project
from pyxl.project.sections import Material
from pyxl.report.blocks import Block, Heading, Subchapter
from pyxl.report.figures import Axis, Chart, ChartPanel, Role, Series
from pyxl.report.parts import equations, field, number, symbolic, table, text, to_all
from pyxl.studies.concrete_strength import LEAST_CORRELATION, Assessment, Correlation, assessments
from pyxl.wording import Message, Ref, say


def concrete_tests_subchapter(project: Project) -> Subchapter | None:
    tested = assessments(project)
    blocks: list[Block] = (
        [text(say("tested.assumed"))] if tested and project.research.assumes("tests") else []
    )
    for index, (material, found) in enumerate(tested, 1):
        suffix, name = f"_{index}" if index > 1 else "", tested_name(project, material)
        blocks += [Heading(material.name)] * (len(tested) > 1)
        blocks += _cores(name, found, suffix) if found.cores else ()
        blocks += _hammer(name, found, suffix) if found.rebounds else ()
        blocks += _reduction(material, name, found, suffix)
    return Subchapter("concrete_tests", say("tested.title"), blocks, say("tested.sheet")) if blocks else None


def tested_name(project: Project, material: Material) -> Message:
    """A building of one concrete has no need of that material's name."""
    others = (each for each in project.materials if each.kind == "concrete" and each.name != material.name)
    return say("tested.named" if any(others) else "tested.whole", name=material.name)


def _cores(name: Message, found: Assessment, suffix: str) -> Iterator[Block]:
    cores, key = found.cores, f"drilled_cores{suffix}"
    # The squattest core shows the most of the corrections.
    worked = min(cores, key=lambda each: each.core.length / each.core.diameter)
    named = {
        "core_strength": worked.measured,
        "core_length_factor": worked.factors[0],
        "core_diameter_factor": worked.factors[1],
        "core_corrected": worked.strength,
    }
    steps = equations(suffix, **{name: each for name, each in named.items() if each.formula})
    with_bars = list(dict.fromkeys(each.core.location for each in cores if each.core.has_bar))
    yield text(
        say("tested.cores", count=len(cores), name=name, clause=in_place.CORRECTION.text),
        say("tested.worked", location=worked.core.location, equations=to_all(steps), table=Ref(key)),
        say("tested.bars", locations=with_bars) if with_bars else None,
    )
    yield from steps
    yield table(
        key,
        field("location", [each.core.location for each in cores], label=say("tested.location")),
        symbolic("diameter", "d_core", [each.core.diameter for each in cores], "mm", 1),
        symbolic("length", "l_core", [each.core.length for each in cores], "mm", 1),
        symbolic("load", "P_core", [each.core.load for each in cores], "kN", 1),
        symbolic("measured", "f_core", [each.measured.value for each in cores], "MPa"),
        *(
            symbolic(
                f"{name}_factor", first.symbol, [each.factors[k].value for each in cores], "", first.digits
            )
            for k, (name, first) in enumerate(
                zip(("length", "diameter", "moisture"), worked.factors, strict=True)
            )
        ),
        symbolic("corrected", "f_c,i", [each.strength.value for each in cores], "MPa"),
        caption=say("tested.cores_caption", name=name),
        note=say("tested.cores_note"),
    )


def _hammer(name: Message, found: Assessment, suffix: str) -> Iterator[Block]:
    rebounds, line = found.rebounds, found.correlation
    readings, key = f"hammer_readings{suffix}", f"rebound_numbers{suffix}"
    locations = field("location", [each.point.location for each in rebounds], label=say("tested.location"))
    yield text(
        say("tested.hammer", count=len(rebounds), name=name, table=Ref(readings)),
        say("tested.discarding", table=Ref(key)),
    )
    columns = zip(*(each.point.readings for each in rebounds), strict=True)
    digits = int(any(value % 1 for each in rebounds for value in each.point.readings))
    yield table(
        readings,
        locations,
        *(symbolic(f"reading_{k}", f"R_{k}", own, digits=digits) for k, own in enumerate(columns, 1)),
        caption=say("tested.readings_caption", name=name),
    )
    yield table(
        key,
        locations,
        field("direction", [say(f"workbook.choice.impact.{each.point.direction}") for each in rebounds]),
        field("discarded", [each.discarded for each in rebounds], "", 0, say("tested.discarded")),
        field("correction", [each.point.correction for each in rebounds], "", 1, say("tested.correction")),
        symbolic("rebound", "R_h", [each.number for each in rebounds], digits=1),
        *[symbolic("strength", "f_c,i", [each.strength for each in rebounds], "MPa")]
        * (found.basis != "cores"),
        caption=say("tested.rebounds_caption", name=name),
    )
    if found.basis == "curve":
        key = f"hammer_curve{suffix}"
        yield text(say("tested.curve", table=Ref(key), factor=in_place.UNCALIBRATED))
        yield table(
            key,
            symbolic("rebound", "R_h", [each for each, _ in found.tests.curve], digits=1),
            field("strength", [each for _, each in found.tests.curve], "MPa", label=say("tested.cylinder")),
            caption=say("tested.curve_caption"),
        )
    elif line:
        yield from _correlation(name, line, found.basis == "correlation", f"hammer_correlation{suffix}")
    else:
        yield text(say("tested.uncorrelated", clause=in_place.CORRELATION.text))


def _correlation(name: Message, line: Correlation, used: bool, key: str) -> Iterator[Block]:
    yield text(
        say("tested.correlated", count=len(line.pairs), clause=in_place.CORRELATION.text, figure=Ref(key))
    )
    yield text(
        say("tested.line", slope=line.slope, intercept=line.intercept, r=line.coefficient, error=line.error),
        say("tested.line_used") if used else say("tested.line_weak", least=LEAST_CORRELATION),
    )
    numbers, strengths = np.array(sorted(line.pairs)).T
    ends = numbers[[0, -1]]
    series = [
        Series(say("tested.core_means"), numbers, strengths, Role.POINTS),
        Series(say("tested.fitted"), ends, line.intercept + line.slope * ends, Role.STRONG),
    ]
    panel = ChartPanel(
        None,
        Axis(say("workbook.field.rebound"), limits=(ends[0] - 2, ends[1] + 2)),
        Axis(say("tested.cylinder"), "MPa", limits=(0.0, 1.2 * strengths.max())),
        series,
    )
    yield Chart(key, say("tested.correlation_caption", name=name), [panel])


def _reduction(material: Material, name: Message, found: Assessment, suffix: str) -> Iterator[Block]:
    steps = equations(
        suffix,
        strength_variation=found.variation,
        scatter_factor=found.scatter_factor,
        equivalent_strength=found.equivalent,
    )
    factor, specified = in_place.count_factor(found.count), found.tests.specified
    yield text(
        say(f"tested.sample.{found.basis}", mean=number(found.mean), deviation=number(found.deviation)),
        say(
            "tested.reduction",
            clause=in_place.EQUIVALENT.text,
            count=number(found.count),
            factor=number(replace(factor, digits=3 if factor.formula else 2)),
            equations=to_all(steps),
        ),
        say("tested.summary", table=Ref(f"tested_strength{suffix}")),
    )
    yield from steps
    shown = {
        "count": found.count,
        "mean": found.mean,
        "deviation": found.deviation,
        "variation": found.variation,
        "count_factor": factor,
        "equivalent": found.equivalent,
    }
    yield table(
        f"tested_strength{suffix}",
        *(symbolic(name, each.symbol, [each.value], each.unit, each.digits) for name, each in shown.items()),
        symbolic("strength", "f'_c", [material.strength], "MPa", 1),
        caption=say("tested.summary_caption", name=name),
    )
    told = {"name": name, "used": material.strength, "typed": specified or 0.0}
    stands = specified == material.strength and not found.is_proof
    yield text(
        say("tested.typed_stands", **told) if stands else say("tested.rounded"),
        say("tested.used", modulus=material.modulus, **told),
        *(say(f"input.tested.{each}.what", **told) for each in found.cautions()),
    )
