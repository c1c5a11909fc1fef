"""The model and its analyses as a script for OpenSeesPy."""

import json
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from pyxl.nonlinear.model import FibreModel
from pyxl.nonlinear.runs import Push, Shaking
from pyxl.system.version import PROGRAM


def as_lists(record: FibreModel | Shaking | Push) -> dict[str, Any]:
    return {each.name: np.asarray(getattr(record, each.name)).tolist() for each in fields(record)}


def opensees_script(model: FibreModel, tasks: Sequence[tuple[str, Shaking | Push]]) -> str:
    data = json.dumps(
        [as_lists(model), [{"name": name, **as_lists(task)} for name, task in tasks]], separators=(",", ":")
    )
    program = (
        Path(__file__)
        .with_name("opensees_script.py")
        .read_text(encoding="utf-8")
        .replace("import csv\n", "import csv\nimport json\n")
    )
    model_lines = f"# Written by {PROGRAM}.\nMODEL, TASKS = json.loads({data!r})"
    return f'{program}\n\n{model_lines}\n\nif __name__ == "__main__":\n    main()\n'
