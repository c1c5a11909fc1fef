"""The load combinations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pyxl.codes.sni1726.combinations import COMBINATIONS, case_symbol, dead_load_factors, written
from pyxl.report.blocks import Block, Cell, Subchapter
from pyxl.report.parts import FilledColumn, equations, field, series, source_note, table, text, to_all
from pyxl.studies.loads.design_forces import DesignCombination
from pyxl.studies.results import Results
from pyxl.wording import Ref, joined, say


def combinations_subchapter(results: Results) -> Subchapter:
    return Subchapter(
        "combinations", say("combinations.title"), list(_blocks(results)), say("sheet.combinations")
    )


def _blocks(results: Results) -> Iterator[Block]:
    forces = results.forces
    rows = forces.combinations
    idle = [row.name for row in rows if row.scope == "overstrength" and not row.elements.any()]
    shown = [row for row in rows if row.name not in idle]
    heavy, light = dead_load_factors(results.solved.site.parameters.sds.value)
    steps = equations(dead_factor_6=heavy, dead_factor_7=light)
    methods = [say(f"study.procedure.{each}") for each in forces.procedures]
    yield text(say("combinations.basis", clause=COMBINATIONS.text, methods=methods, equations=to_all(steps)))
    yield from steps
    yield text(
        say("combinations.orthogonal") if forces.procedures != ("history",) else None,
        say("combinations.history") if "history" in forces.procedures else None,
        say("combinations.listed", table=Ref("combinations"), count=len(shown)),
    )
    used = [case for case in forces.cases if any(case == name for row in rows for name, _ in row.factors)]
    meanings = [
        say("combinations.meaning", case=case_symbol(case), name=say(f"combinations.case.{case}"))
        for case in used
    ]
    note = joined(
        say("combinations.note", meanings=meanings),
        say("combinations.numbers"),
        *[source_note(COMBINATIONS.text)] * all(row.number for row in rows),
    )
    columns = _columns(rows, idle)[: None if any(row.scope != "all" for row in shown) else -1]
    yield replace(table("combinations", *_columns(rows), note=note), printed=table("combinations", *columns))
    kinds = sorted({kind for each in results.solved.lateral for kind in each.stiffeners}, reverse=True)
    yield text(
        say("combinations.no_supporting") if idle else say("combinations.supporting"),
        say("combinations.frames", members=[say(f"model.resisting.{kind}") for kind in kinds])
        if any(row.scope == "frames" for row in rows)
        else None,
    )


def _cells(row: DesignCombination) -> tuple[Cell, ...]:
    number = str(row.number) if row.number else say("combinations.own")
    return row.name, number, written(row.factors), say(f"combinations.scope.{row.scope}")


def _columns(rows: Sequence[DesignCombination], idle: Sequence[str] = ()) -> list[FilledColumn]:
    """The `idle` are left out, or share one row where that would leave a gap in the names."""
    cells = [_cells(row) for row in rows if row.name not in idle]
    if idle and any(row.scope == "frames" for row in rows):
        numbers = series(sorted({str(row.number) for row in rows if row.name in idle}))
        words = say("combinations.idle"), say("combinations.scope.none")
        cells.insert([row.name for row in rows].index(idle[0]), (f"{idle[0]}–{idle[-1]}", numbers, *words))
    keys = "name", "number", "combination", "applies_to"
    return [field(key, own) for key, own in zip(keys, zip(*cells, strict=True), strict=True)]
