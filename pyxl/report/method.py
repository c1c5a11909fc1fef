"""Bab III: the building, the standards, the assumptions, and the steps that were really run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pyxl.project.project import Project
from pyxl.report.blocks import Chapter, Items, Subchapter, Table
from pyxl.report.figures import Drawing, Label, Pen, Point, Shape, View
from pyxl.report.parts import field, table, text
from pyxl.report.views import rectangle
from pyxl.studies.seismic.site import SiteStudy
from pyxl.wording import Number, Ref, Text, say

# Each key with anything that is true where it applies.
Used = Mapping[str, object]
_STANDARDS = ("sni1726", "sni1727", "sni2847", "pbi1971", "sni1729", "sni7860", "sni8971", "atc40")
# Of the flow chart, in its own units: a box's half width and half height, and the step between boxes.
_WIDE, _TALL, _PITCH = 150.0, 11.0, 33.0


@dataclass(frozen=True)
class Method:
    """`steps` and `assumptions` are keys under `method.step` and `method.assumed`."""

    steps: Sequence[str]
    assumptions: Sequence[str]
    sources: Sequence[str]
    systems: Sequence[Text]

    @classmethod
    def of(cls, steps: Used, assumptions: Used, sources: Used, systems: Sequence[Text]) -> "Method":
        taken, assumed, cited = (
            [key for key, used in each.items() if used] for each in (steps, assumptions, sources)
        )
        return cls(taken, assumed, cited, systems)


def method_chapter(project: Project, site: SiteStudy, method: Method) -> Chapter:
    standards = [say(f"method.standard.{each}") for each in _STANDARDS if each in method.sources]
    steps = [say(f"method.step.{each}.text") for each in method.steps]
    sections = [
        Subchapter(
            "object",
            say("method.object_title"),
            [
                text(say("method.object", name=project.identity.building, table=Ref("general_data"))),
                _data(project, site, method),
            ],
        ),
        Subchapter(
            "standards", say("method.standards_title"), [text(say("method.standards")), Items(standards)]
        ),
        Subchapter(
            "idealisation",
            say("method.assumptions_title"),
            [
                text(say("method.assumptions")),
                Items([say(f"method.assumed.{each}") for each in method.assumptions]),
            ],
        ),
        Subchapter(
            "steps",
            say("method.steps_title"),
            [text(say("method.steps", figure=Ref("flow_chart"))), Items(steps), _flow_chart(method.steps)],
        ),
    ]
    return Chapter(3, say("method.title"), sections)


def _data(project: Project, site: SiteStudy, method: Method) -> Table:
    building, detailing = project.building, project.reinforcement.detailing
    framed = [each.section for each in (project.outside.frames if project.outside else ())]
    sections = [
        *filter(None, framed),
        *(each.section for each in building.columns),
        *(each.section for each in building.beams),
    ]
    strengths = sorted(
        {round(each.material.strength, 1) for each in sections if each.material.kind == "concrete"}
    )
    rows: dict[str, Text | None] = {
        "location": project.identity.location or None,
        "storeys": str(building.storey_count),
        "height": say("workbook.amount", value=Number(building.height, 2), unit=" m"),
        "risk": site.risk,
        "site_class": site.soil.site_class,
        "mapped": say("method.mapped", ss=project.seismic.site.ss, s1=project.seismic.site.s1),
        "system": say("common.series", items=list(dict.fromkeys(method.systems))),
        "concrete": say("workbook.amount", value=strengths, unit=" MPa") if strengths else None,
        "bars": say("workbook.amount", value=detailing.fy_deformed, unit=" MPa")
        if "sni2847" in method.sources and project.reinforcement.mode != "none"
        else None,
    }
    shown = {key: each for key, each in rows.items() if each is not None}
    return table(
        "general_data",
        field("parameter", [say(f"method.row.{key}") for key in shown]),
        field("value", shown.values()),
    )


def _flow_chart(steps: Sequence[str]) -> Drawing:
    names, shapes, labels = ["start", *steps, "conclusions", "end"], [], []
    for number, name in enumerate(names):
        y = -number * _PITCH
        shapes.append(Shape(Pen.CONCRETE, [(u, y + v) for u, v in _outline(name, number == 1)], True))
        labels.append(Label(say(f"method.step.{name}.name"), (0.0, y)))
        if number:
            tip = y + _TALL
            shapes += [
                Shape(Pen.BEAM, [(0.0, y + _PITCH - _TALL), (0.0, tip)]),
                Shape(Pen.BAR, [(0.0, tip), (-2.5, tip + 5), (2.5, tip + 5)], True),
            ]
    return Drawing("flow_chart", say("caption.flow_chart"), [View(None, shapes, labels)], largest_scale=1.0)


def _outline(name: str, is_input: bool) -> list[Point]:
    if name in ("start", "end"):
        corner = [(40.0, _TALL), (47.0, 0.75 * _TALL), (50.0, 0.0), (47.0, -0.75 * _TALL), (40.0, -_TALL)]
        return [*corner, *((-x, -y) for x, y in corner)]
    return [(x + 0.8 * y * is_input, y) for x, y in rectangle(-_WIDE, -_TALL, _WIDE, _TALL)]
