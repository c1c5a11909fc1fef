"""Our key figures beside those of earlier studies."""

from collections.abc import Iterator, Sequence

from pyxl.project.document import EarlierStudy, KeyFigures
from pyxl.report.blocks import Block, Cell, Subchapter
from pyxl.report.front import FIGURES
from pyxl.report.parts import field, table, text
from pyxl.wording import Message, Number, Ref, say


def earlier_subchapter(studies: Sequence[EarlierStudy], ours: KeyFigures, building: str) -> Subchapter:
    figures = [*(each.figures for each in studies), ours]
    names: list[Cell] = [*(each.name for each in studies), say("earlier.this")]
    columns = [
        field(key, [getattr(each, key) for each in figures], unit, digits, say(f"workbook.field.{key}"))
        for key, (unit, digits) in FIGURES.items()
        if any(getattr(each.figures, key) is not None for each in studies)
    ]
    subjects = field(
        "subject",
        [*(each.building or None for each in studies), building],
        label=say("workbook.field.subject"),
    )
    compared = table(
        "earlier_studies",
        field("researcher", names, label=say("workbook.field.researcher")),
        subjects,
        *columns,
    )
    blocks: list[Block] = [
        text(say("earlier.opening", table=Ref(compared.key))),
        compared,
        text(*_discussion(studies, ours), say("earlier.caution")),
    ]
    return Subchapter("earlier", say("earlier.title"), blocks, say("sheet.earlier"))


def _discussion(studies: Sequence[EarlierStudy], ours: KeyFigures) -> Iterator[Message]:
    for key in ("first_period", "base_shear", "roof", "drift"):
        own = getattr(ours, key)
        theirs = [(value, each.name) for each in studies if (value := getattr(each.figures, key))]
        if own and theirs:
            nearest, name = min(theirs, key=lambda each: abs(each[0] - own))
            (unit, digits), gap = FIGURES[key], 100 * (own / nearest - 1)
            way = "same" if abs(gap) < 0.05 else "above" if gap > 0 else "below"
            yield say(
                f"earlier.{way}",
                figure=say(f"workbook.field.{key}"),
                value=Number(own, digits),
                unit=unit,
                gap=abs(gap),
                name=name,
            )
    if ours.level and (rated := [each for each in studies if each.figures.level]):
        alike = [each.name for each in rated if each.figures.level == ours.level]
        yield say("earlier.level_alike" if alike else "earlier.level_differs", level=ours.level, names=alike)
