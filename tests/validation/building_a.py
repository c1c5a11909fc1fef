"""A whole building, entered through a workbook and read back from the report's own tables."""

import json

import numpy as np

import pyxl
from pyxl.excel.input.blank import write_workbook
from tests.buildings import point
from tests.excel.input.building_a import building_a_content
from tests.validation.published import Comparison


def comparisons(shared, folder):
    expected = json.loads((shared / "reference/building-a.expected.json").read_text(encoding="utf-8"))
    path = folder / "building-a.xlsx"
    write_workbook(path, building_a_content(shared))
    analysis = pyxl.analyse(pyxl.load(path))
    grid = analysis.results.project.building.grid

    def upwards(table, column):
        return analysis.table(table)[column].dropna().tolist()[:4][::-1]

    floors, dead = expected["floors"], expected["dead_load"]
    forces = analysis.table("case_forces").query("case == 'D' and storey == 'L1'")
    column = forces[forces.position == grid.name(point(grid, (1, 1)))]
    beam = forces[forces.position == grid.position([point(grid, (i, 1)) for i in (0, 1)])]
    modes = analysis.table("modes")
    rows = [
        ("floor weight, kN", [each["weight_kn"] for each in floors], upwards("seismic_weight", "weight")),
        (
            "centre of mass x, m",
            [each["centre_of_mass"][0] for each in floors],
            upwards("centres", "x_mass_centre"),
        ),
        (
            "centre of mass y, m",
            [each["centre_of_mass"][1] for each in floors],
            upwards("centres", "y_mass_centre"),
        ),
        ("mass inertia, t m²", [each["inertia_t_m2"] for each in floors], upwards("centres", "inertia")),
        ("dead reaction, kN", [dead["total_reaction_kn"]], [analysis.table("equilibrium").reactions[0]]),
        ("column compression, kN", [dead["base_compression_kn_column_1_1"]], [-column.p.iloc[0]]),
        ("beam hogging, kN m", dead["hogging_knm_level_1_beam_0_1_to_1_1"], -beam.m3.iloc[[0, -1]]),
        ("period, s", expected["periods_s"], modes.period),
    ]
    for axis in "xy":
        theirs, name = expected[axis], axis.upper()
        rows += [
            (f"mass ratio in {name}", theirs["mass_ratios"], modes[f"{axis}_mass"] / 100),
            (
                f"peak displacement in {name}, mm",
                theirs["peak_displacement_mm"],
                upwards("elastic_response_1", f"displacement_{axis}"),
            ),
            (
                f"peak drift in {name}, mm",
                theirs["peak_centre_of_mass_drift_mm"],
                upwards("elastic_response_1", f"centre_to_centre_drift_{axis}"),
            ),
            (
                f"peak base shear in {name}, kN",
                [theirs["peak_base_shear_kn"]],
                analysis.table(f"history_shear_{axis}").elastic,
            ),
        ]
    return [
        Comparison(
            "Building A (OpenSeesPy, SciPy)",
            f"{name} [{k}]" if len(published) > 1 else name,
            theirs,
            float(ours),
            0.005,
        )
        for name, published, found in rows
        for k, (theirs, ours) in enumerate(zip(published, np.array(found), strict=True), 1)
    ]
