"""All that the checks and the report need of the members, whichever analysis gave their forces."""

from dataclasses import dataclass

from pyxl.project.project import Project
from pyxl.studies.frp.layouts import Repair
from pyxl.studies.frp.study import study_frp
from pyxl.studies.members.design_model import DesignModel
from pyxl.studies.members.study import MemberResults


@dataclass(frozen=True, eq=False)
class Findings:
    """`combinations` are the names that a criterion's `by` counts through."""

    project: Project
    members: MemberResults
    repairs: tuple[Repair, ...]
    combinations: tuple[str, ...]
    special: bool

    @classmethod
    def of(cls, model: DesignModel, members: MemberResults, with_frp: bool = True) -> "Findings":
        repairs = study_frp(model, members) if with_frp else ()
        return cls(model.project, members, repairs, model.combinations.names, model.special)
