"""Our own results in the layout of ETABS 22: for the sample of that route, and for tests.

`python -m tools.etabs` remakes the sample's tables from the model in tools/shophouse.toml.
"""

import csv
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import pyxl
from pyxl.csi.units import FORCES
from pyxl.excel.input.blank import write_workbook
from pyxl.project.geometry import nearest_axis
from pyxl.structure.elements import END_FACE, START_FACE
from pyxl.structure.floors import from_above
from pyxl.studies.loads.gravity import GravityCase

SAMPLES = Path(__file__).resolve().parents[1] / "samples"
_CASE = ["Output Case", "Case Type", "Step Type"]


def _table(name, headers, units, rows):
    return [[f"TABLE:  {name}"], headers, [""] * (len(headers) - len(units)) + units, *rows, []]


def _label_order(member):
    return member.kind == "beam", member.storey, nearest_axis(member.segment), member.segment


def tables_of(results, force="kN", step=1):
    """Dead, Live, and RSX and RSY reduced and scaled; at every `step`th station."""
    solved, size, moment = results.solved, FORCES[force], f"{force}-m"
    building, structure, cases = results.project.building, solved.structure, results.forces.cases
    named = {
        ("Dead", "LinStatic", ""): cases["D"].centre.forces,
        ("Live", "LinStatic", ""): cases["L"].centre.forces + cases["Lr"].centre.forces,
        **{(name, "LinRespSpec", "Max"): cases[name].spread.forces for name in ("RSX", "RSY")},
    }
    labels, forces, sections = {}, {"beam": [], "column": [], "wall": []}, []
    # The sample's workbook names a beam by its label, so labels must not follow the model's own order.
    for member in sorted(solved.gravity.model.members, key=_label_order):
        own = labels.setdefault(member.kind, {})
        label = own.setdefault(member.segment, f"{member.kind[0].upper()}{len(own) + 1}")
        storey, elements = building.storeys[member.storey].name, list(member.elements)
        lengths = structure.solver.elements.length[elements]
        sections += [[storey, label, member.section.name]] * (member.kind != "wall")
        for case, values in named.items():
            for element, offset in zip(elements, np.cumsum(lengths) - lengths, strict=True):
                ends = {START_FACE: "Bottom", END_FACE: "Top"}
                for k in range(START_FACE, END_FACE + 1, step) if member.kind == "beam" else ends:
                    at = (
                        ends[k]
                        if member.kind == "wall"
                        else offset + structure.solver.elements.stations[element, k]
                    )
                    forces[member.kind].append([storey, label, *case, at, *(values[element, k] / size)])
    six, units = ["P", "V2", "V3", "T", "M2", "M3"], [force] * 3 + [moment] * 3
    storeys, drifts, moved, shears = [each.name for each in building.storeys], [], [], []
    for each in results.directions:
        case, sway = (f"RS{each.name}", "LinRespSpec", "Max"), each.spectrum.sway
        design = solved.site.ie.value / each.lateral.factors.cd.value / 1000
        for k, name in enumerate(storeys):
            drifts.append([name, *case, each.name, design * sway.drift[k] / building.storeys[k].height])
            moved.append([name, "D1", *case, *(design * 1000 * sway.displacement[k] * np.eye(2)[each.axis])])
            shears.append([name, *case, "Bottom", 0.0, *(sway.shear[k] / size * np.eye(2)[each.axis])])
    for name, case in (("Dead", GravityCase.DEAD), ("Live", GravityCase.LIVE)):
        shears += [
            [storey, name, "LinStatic", "", "Bottom", load / size, 0.0, 0.0]
            for storey, load in zip(storeys, from_above(solved.gravity.on_floors[:, case]), strict=True)
        ]
    modes = [
        ["Modal", k, period, *ratios[:2]]
        for k, (period, ratios) in enumerate(
            zip(solved.modes.periods, solved.modes.mass_ratios, strict=True), 1
        )
    ]
    return [
        *_table(
            "Modal Participating Mass Ratios",
            ["Case", "Mode", "Period", "UX", "UY"],
            ["sec", "", ""],
            modes,
        ),
        *_table(
            "Mass Summary by Story",
            ["Story", "UX", "UY"],
            ["kg", "kg"],
            [
                [name, 1000 * m, 1000 * m]
                for name, m in zip(storeys, structure.floors.total(structure.masses.mass), strict=True)
            ],
        ),
        *_table("Story Drifts", ["Story", *_CASE, "Direction", "Drift"], [], drifts),
        *_table(
            "Diaphragm Center Of Mass Displacements",
            ["Story", "Diaphragm", *_CASE, "UX", "UY"],
            ["mm", "mm"],
            moved,
        ),
        *_table("Story Forces", ["Story", *_CASE, "Location", "P", "VX", "VY"], [force] * 3, shears),
        *_table(
            "Frame Assignments - Section Properties", ["Story", "Label", "Section Property"], [], sections
        ),
        *_table(
            "Element Forces - Columns",
            ["Story", "Column", *_CASE, "Station", *six],
            ["m", *units],
            forces["column"],
        ),
        *_table(
            "Element Forces - Beams",
            ["Story", "Beam", *_CASE, "Station", *six],
            ["m", *units],
            forces["beam"],
        ),
        *(
            _table("Pier Forces", ["Story", "Pier", *_CASE, "Location", *six], units, forces["wall"])
            if forces["wall"]
            else []
        ),
    ]


def write_csv(path, rows, figures=12):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [f"{round(each, 9) + 0.0:.{figures}g}" if isinstance(each, float) else each for each in row]
            for row in rows
        )


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        write_workbook(
            Path(folder, "model.xlsx"),
            tomllib.loads((Path(__file__).parent / "shophouse.toml").read_text("utf-8")),
        )
        write_csv(
            SAMPLES / "shophouse-tables.csv",
            tables_of(pyxl.analyse(pyxl.load(Path(folder, "model.xlsx"))).results, step=2),
            5,
        )
