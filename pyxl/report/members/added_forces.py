"""The parts of a member's forces that are not in the analysis: a stair's torsion, patterns and shed
torsion."""

import numpy as np

from pyxl.calc import Array
from pyxl.report.members.account import Step, valued
from pyxl.report.members.rows import CheckRow
from pyxl.structure.elements import M3, T
from pyxl.studies.members.beam_demands import FACES, ZONE_LENGTHS, in_lengths
from pyxl.studies.members.column_checks import ColumnCheck
from pyxl.studies.members.context import PatternedForces
from pyxl.studies.members.design_model import DesignBeam
from pyxl.studies.members.findings import Findings
from pyxl.wording import Message, say


def _beam(findings: Findings, row: CheckRow) -> DesignBeam | None:
    beams = findings.model.beams if findings.model else ()
    return next((each for each in beams if each.member == row.member), None)


def _at_peak(beam: DesignBeam, zone: str, whole: Array, *parts: Array) -> list[float]:
    """The parts, where the whole is greatest in that zone."""
    peaks = in_lengths(beam, np.column_stack([whole, *parts]), together=True)[0][ZONE_LENGTHS[zone]]
    return list(peaks[peaks[:, 0].argmax(), 1:].tolist())


def flight_steps(findings: Findings, row: CheckRow) -> list[Step]:
    """From a stair's load to the torsion on its floor beam."""
    beam = _beam(findings, row)
    if not (beam and beam.flights):
        return []
    whole, kept = beam.flights.whole, float(beam.flights.kept.max())
    steps: list[Step] = [
        say("working.flights.lead"),
        whole if whole.formula else say("working.flights.several", torsion=valued(whole)),
    ]
    return (
        [*steps, say("working.flights.cracks", share=kept / whole.value)]
        if kept < whole.value - 0.005
        else steps
    )


def stair_torsion(findings: Findings, row: CheckRow, zone: str) -> float:
    """As it is printed."""
    beam = _beam(findings, row)
    if not (beam and beam.flights):
        return 0.0
    return round(_at_peak(beam, zone, beam.forces.magnitudes[..., T].max(axis=0), beam.flights.kept)[0], 2)


def added_moments(findings: Findings, row: CheckRow) -> list[float]:
    """Of a moment in flexure: from patterned live load, and from shed torsion."""
    beam, (zone, face), by = _beam(findings, row), row.criterion.place.split("_"), row.by
    if not beam or beam.forces.margins is None or by is None or by < 0:
        return [0.0, 0.0]
    moments = (-beam.forces.least if face == "top" else beam.forces.largest)[by, :, M3]
    return _at_peak(beam, zone, moments, *beam.forces.margins[:, FACES[face], by])


def column_moments(findings: Findings, row: CheckRow) -> list[Message]:
    """From the analysed moments to those of a column's interaction check, where they differ."""
    check, by = row.group.check, row.by
    columns = findings.model.columns if findings.model else ()
    forces = next((each.forces for each in columns if each.member == row.member), None)
    if type(check) is not ColumnCheck or not isinstance(forces, PatternedForces) or by is None:
        return []
    # A combination's points are those of the foot, and then as many of the head.
    at_an_end = check.interaction.points.shape[1] // (2 * len(forces.analysed))
    end = int(check.interaction.governing[row.index]) // at_an_end % 2
    steady, swaying = (each[row.index, by, :, end] for each in (check.demands.steady, check.demands.swaying))
    whole = np.abs(steady) + np.abs(swaying)
    is_raised = np.hypot(row.terms["M_ux"].value, row.terms["M_uy"].value) > np.hypot(*whole) + 0.005
    analysed, whole = forces.analysed[by, end].round(2), whole.round(2)
    added = (whole - analysed).clip(min=0)
    if not (added.any() or is_raised):
        return []
    is_shed = forces.margins is not None and forces.margins[1].any()
    cause = ("both" if is_shed else "patterns") if findings.project.settings.pattern_live_load else "shed"
    said = [say(f"forces.column.{('foot', 'head')[end]}", x=analysed[0], y=analysed[1])]
    if added.any():
        said.append(say(f"forces.column.{cause}", dx=added[0], dy=added[1], x=whole[0], y=whole[1]))
    return [*said, say("forces.column.raised" if is_raised else "forces.column.unraised")]
