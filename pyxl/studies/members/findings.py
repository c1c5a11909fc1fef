"""All that the checks and the report need of the members, whichever analysis gave their forces."""

from dataclasses import dataclass

from pyxl.project.project import Project
from pyxl.studies.frp.layouts import Repair
from pyxl.studies.members.study import MemberResults


@dataclass(frozen=True, eq=False)
class Findings:
    """`combinations` are the names that a criterion's `by` counts through."""

    project: Project
    members: MemberResults
    repairs: tuple[Repair, ...]
    combinations: tuple[str, ...]
    special: bool
