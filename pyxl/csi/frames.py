"""The forces in beams, columns and piers, with the sections that the user has tied to them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pyxl.calc import Array
from pyxl.csi import plausible
from pyxl.csi.cases import natural, plain
from pyxl.csi.export import Rows
from pyxl.csi.kinds import COMPONENTS, FORCE_TABLES, PIER_SIZES
from pyxl.csi.storeys import StoreyTables
from pyxl.csi.tables import ExportTable
from pyxl.project.outside import ImportedCase, ImportedMember
from pyxl.project.sections import Material, Section
from pyxl.wording.problems import Place, Problem, problem

_ORDER = ("column", "beam", "wall")


@dataclass(frozen=True)
class Tie:
    """The user's word on one of their sections, members or materials.

    SAP2000 gives neither `kind` nor `storey`.
    """

    section: Section | None = None
    kind: str | None = None
    storey: int | None = None
    in_frame: bool = True
    slab: tuple[float, int] = (0.0, 0)
    material: Material | None = None
    name: str = field(default="", compare=False)
    place: Place | None = field(default=None, compare=False)

    @property
    def is_joint(self) -> bool:
        """It gives a storey and no more. SAP2000 numbers its joints and its frames alike."""
        return self.storey is not None and self == Tie(storey=self.storey)


def pier_section(thickness: float, length: float, material: Material) -> Section:
    """In m; its name is its thickness in mm."""
    return Section(f"{thickness * 1000:g}", "rectangle", material, thickness, length)


def section_names(tables: Sequence[ExportTable]) -> list[str]:
    return list(
        dict.fromkeys(name for each in tables if each.kind == "sections" for name in each.texts("section"))
    )


class FrameTables:
    """`ties` are by name, in the sheet's order; `concretes` are the workbook's.

    `at_base` counts the members that lie on no storey, and are left out.
    """

    def __init__(
        self, found: StoreyTables, ties: Mapping[str, Sequence[Tie]], concretes: Sequence[Material]
    ) -> None:
        self._found, self._ties, self._concretes = found, ties, concretes
        self.warnings: list[Problem] = []
        self.at_base = 0
        assigned = found.export.rows("sections")
        self._sections = _grouped(assigned[np.array(assigned.texts("section"), str) != ""], "label", "frame")
        self._pier_sizes = _grouped(found.export.rows("pier_sizes"), "pier")

    def frames(self, cases: Sequence[ImportedCase]) -> list[ImportedMember]:
        """In an order that is not the files'. One member's cases may come from several of them."""
        by_kind = {kind: self._members(kind, cases) for kind in FORCE_TABLES}
        found = (self._frame(key, own[key]) for own in by_kind.values() for key in sorted(own))
        frames = list(filter(None, found))
        lacking = self._sections.keys() - {key for own in by_kind.values() for key in own}
        frames += self._without_forces(sorted(lacking), frames)
        return sorted(frames, key=lambda each: (_ORDER.index(each.kind), each.storey, natural(each.label)))

    def _members(
        self, kind: str, cases: Sequence[ImportedCase]
    ) -> dict[tuple[str, str], dict[ImportedCase, Rows]]:
        members: dict[tuple[str, str], dict[ImportedCase, Rows]] = defaultdict(dict)
        for case in {each.name: each for each in cases}.values():
            for key, rows in _grouped(self._found.export.rows(kind, case.name).agreed(), kind).items():
                members[key][case] = rows
        return members

    def _without_forces(
        self, keys: Sequence[tuple[str, str]], frames: Sequence[ImportedMember]
    ) -> list[ImportedMember]:
        """Members of a section that is checked elsewhere, lest a part of the building pass for the whole."""
        alike = {each.source_section: each for each in frames if each.section}
        found = []
        for rows in (self._sections[key][:1] for key in keys):
            other = alike.get(rows.texts("section")[0])
            label = rows.texts("label")[0] or rows.texts("frame")[0]
            storey = int(self._found.storey_of(rows)[0]) if rows.has("story")[0] else 0
            if other and storey >= 0:
                found.append(replace(other, label=label, storey=storey, forces={}, one_sided=False))
        return found

    def _tie(self, name: str, storey: int | None) -> Tie | None:
        """The last that names its storey, or else the last that names none, or else a lone one."""
        ties = [each for each in self._ties.get(plain(name), ()) if not each.is_joint][::-1]
        ties = [each for each in ties if each.name == name] or ties
        fitting = [each for wanted in (storey, None) for each in ties if each.storey == wanted]
        return next(iter(fitting or ties * (len(ties) == 1 or storey is None)), None)

    def _frame(self, key: tuple[str, str], by_case: Mapping[ImportedCase, Rows]) -> ImportedMember | None:
        first = next(iter(by_case.values()))[:1]
        kind, label = first.kind, first.texts(first.kind)[0]
        storey = int(self._found.storey_of(first)[0]) if first.has("story")[0] else None
        if storey == -1:
            self.at_base += key[0] == "base"
            return None
        theirs = "" if kind == "pier" else self._source_section(key)
        own = self._tie(label, storey)
        tie = own or self._tie(theirs, storey) or Tie()
        section = self._pier(key, label, tie) if kind == "pier" else tie.section
        storey = (tie.storey or 0) if storey is None else storey
        bounds = {case.name: _bounds(rows, case, section) for case, rows in by_case.items()}
        stations = max((at for at, _ in bounds.values()), key=len)
        return ImportedMember(
            {"pier": "wall", "frame": tie.kind or "beam"}.get(kind, kind),
            label,
            storey,
            theirs or label,
            section,
            stations * (self._found.storeys[storey].height if kind == "pier" else 1.0),
            {name: forces for name, (at, forces) in bounds.items() if np.array_equal(at, stations)},
            tie.in_frame,
            tie.slab,
            any(case.role.endswith("combination") and len(rows.sides) == 1 for case, rows in by_case.items()),
        )

    def _source_section(self, key: tuple[str, str]) -> str:
        if not (rows := self._sections.get(key)):
            return ""
        self._found.export.used.update(rows.sources)
        names = np.array(rows.names("section"))
        rows.refuse(
            names != min(names), "section", "two_sections", other=min(rows.texts("section"), key=plain)
        )
        return min(rows.texts("section"))

    def _pier(self, key: tuple[str, str], label: str, tie: Tie) -> Section | None:
        """The export's sizes, which are those that its forces belong to; of a tapered pier, the lesser."""
        if not (rows := self._pier_sizes.get(key)):
            return tie.section
        rows, sizes = rows.distinct(), []
        for keys, (least, most) in (
            (PIER_SIZES[::2], plausible.PIER_THICKNESS),
            (PIER_SIZES[1::2], plausible.PIER_LENGTH),
        ):
            ends = {each: rows.numbers(each) for each in keys if rows.has(each).all()}
            for each, values in ends.items():
                rows.refuse((values < least) | (values > most), each, "odd_size")
            sizes.append(round(float(np.min(list(ends.values()))), 4))
        material = self._pier_material(rows.texts("material")[0], tie)
        if material is None or not np.isfinite(sizes).all():
            return None
        section = pier_section(sizes[0], sizes[1], material)
        if tie.section and not np.allclose([tie.section.width, tie.section.depth], sizes, atol=0.001):
            self.warnings.append(problem("tables.pier_differs", tie.place, name=label))
        return section

    def _pier_material(self, theirs: str, tie: Tie) -> Material | None:
        if material := tie.section.material if tie.section else tie.material:
            return material
        named = (each for each in self._concretes if plain(each.name) == plain(theirs))
        only = self._concretes[0] if len(self._concretes) == 1 else None
        return (self._tie(theirs, None) or Tie()).material or next(named, only)


def _grouped(rows: Rows, *label_keys: str) -> dict[tuple[str, str], Rows]:
    """By storey and label."""
    groups = defaultdict(list)
    for row, (storey, *labels) in enumerate(zip(*map(rows.names, ("story", *label_keys)), strict=True)):
        groups[storey, next(filter(None, labels), "")].append(row)
    return {key: rows[np.array(some)] for key, some in groups.items()}


def _bounds(rows: Rows, case: ImportedCase, section: Section | None) -> tuple[Array, Array]:
    """The stations, and the least and largest forces over the case's steps and both sides of a station."""
    forces = np.column_stack([rows.numbers(key) for key in COMPONENTS])
    for column in np.flatnonzero((too_large := np.abs(forces) > plausible.most_forces(section)).any(axis=0)):
        rows.refuse(too_large[:, column], COMPONENTS[column], "odd_force")
    if rows.kind == "pier":
        stations = (np.array(rows.names("location")) == "top").astype(float)
    else:
        stations = rows.numbers("station")
        tiny = (stations > 0) & (stations.max() < plausible.SHORTEST_MEMBER)
        rows.refuse((stations > plausible.LONGEST_MEMBER) | (stations < -1) | tiny, "station", "odd_size")
    # A spectrum's peaks have lost their sign.
    signless = case.axis is not None and rows.sides == {"max"}
    distinct, which = np.unique(stations.round(6), return_inverse=True)
    bounds = np.full((2, len(distinct), 6), np.inf)
    np.fmin.at(bounds[0], which, -np.abs(forces) if signless else forces)
    np.fmin.at(bounds[1], which, -np.abs(forces) if signless else -forces)
    bounds[1] *= -1
    return distinct, bounds
