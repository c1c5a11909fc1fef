"""Which analyses a project calls for: ours, the reading of another program's results, or both."""

from dataclasses import dataclass

from pyxl.project.project import Project
from pyxl.studies.input_check import for_our_solver, refuse_nonlinear
from pyxl.studies.outside.study import OutsideResults, study_outside
from pyxl.studies.progress import Progress
from pyxl.studies.results import Results, study


@dataclass(frozen=True, eq=False)
class Analyses:
    ours: Results | None
    theirs: OutsideResults | None


def study_all(project: Project, progress: Progress) -> Analyses:
    refuse_nonlinear(project)
    theirs = study_outside(project, project.outside) if project.outside else None
    return Analyses(study(for_our_solver(project), progress) if project.has_model else None, theirs)
