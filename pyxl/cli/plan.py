"""`pyxl new --plan`: a workbook from a structural plan."""

from argparse import Namespace

from pyxl.cad.fitting import fit
from pyxl.cad.rows import workbook_rows
from pyxl.cad.survey import survey
from pyxl.cad.understood import understood
from pyxl.excel.input.new import new_workbook
from pyxl.figures.picture import picture_file
from pyxl.outputs.saving import Saver, writing
from pyxl.wording import Wording, say
from pyxl.wording.problems import InputError, Problem, problem


def new_from_plan(options: Namespace, wording: Wording) -> list[Problem]:
    """Returns what the user should look into."""
    if options.sample:
        raise InputError([problem("plan.with_sample")])
    layers = {role: getattr(options, f"{role}_layer") or [] for role in ("grid", "column", "beam", "wall")}
    fitted = fit(survey(options.plan, layers, options.plan_unit))
    content = workbook_rows(fitted)
    warnings = new_workbook(options.workbook, None, options.records, wording.language, content)
    name = options.workbook.with_name(f"{options.workbook.stem}-denah.png")
    counts = {key: len(rows) for key, rows in content.items()}
    saver = Saver([options.plan])
    with writing(name):
        picture = saver.write(name, picture_file(understood(fitted), wording), "plan")
    print(wording.plain(say("plan.read", file=str(picture), **counts)))
    return [*fitted.notes, *warnings, *saver.warnings]
