"""Member forces and reactions: the governing values in Word, and all of them in the workbook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pyxl.calc import Array
from pyxl.codes.sni1726.combinations import case_symbol, written
from pyxl.project.building import Building
from pyxl.report.blocks import Block, Heading, Placement, Subchapter, Table
from pyxl.report.figures import Drawing
from pyxl.report.force_diagrams import force_diagram
from pyxl.report.frame_lines import chosen_line
from pyxl.report.parts import FilledColumn, field, referring, symbolic, table, text
from pyxl.structure.elements import END_FACE, M2, M3, START_FACE, STATIONS, V2, V3, P, T
from pyxl.structure.frame import UZ
from pyxl.structure.members import Member
from pyxl.studies.loads.design_forces import Forces
from pyxl.studies.loads.gravity import GravityCase
from pyxl.studies.loads.wall_bases import WallBase, wall_bases
from pyxl.studies.members.from_analysis import cut_forces
from pyxl.studies.results import Results
from pyxl.wording import Message, Ref, Text, say, symbol

_COMPONENTS = (
    ("p", "P", "kN"),
    ("v2", "V_2", "kN"),
    ("v3", "V_3", "kN"),
    ("t", "T", "kN·m"),
    ("m2", "M_2", "kN·m"),
    ("m3", "M_3", "kN·m"),
)
_REACTIONS = (
    ("fx", "F_x", "kN"),
    ("fy", "F_y", "kN"),
    ("fz", "F_z", "kN"),
    ("mx", "M_x", "kN·m"),
    ("my", "M_y", "kN·m"),
    ("mz", "M_z", "kN·m"),
)
# Both nodes, both faces and the quarter points between the faces.
_LISTED_STATIONS = (0, *range(START_FACE, END_FACE + 1, 2), STATIONS - 1)
_GRAVITY = ("D", "L", "Lr", "R")
_FACES = slice(START_FACE, END_FACE + 1)
# With more members, the forces by case would fill a sheet that Excel can hardly open.
MOST_LISTED_BY_CASE = 4000


def forces_subchapter(results: Results) -> Subchapter:
    blocks = [*_governing(results), *_diagrams(results), *_reactions(results)]
    return Subchapter("forces", say("forces.title"), blocks, say("sheet.forces"))


def force_lists(results: Results) -> Iterator[Subchapter]:
    """Too long for a thesis: each is a sheet of its own."""
    forces = results.forces
    by_case = [(case_symbol(name), each) for name, each in forces.cases.items()]
    by_combination = [(each.name, forces.combined(each.factors)) for each in forces.combinations]
    tables, asked = [_envelope_list(results)], results.project.settings.force_tables == "combinations"
    if asked or len(results.solved.gravity.model.members) <= MOST_LISTED_BY_CASE:
        tables.append(_force_list(results, "case_forces", by_case))
    if asked:
        tables.append(_force_list(results, "combination_forces", by_combination))
    tables.append(_reaction_list(results, [*by_case, *by_combination]))
    for each in tables:
        yield Subchapter(each.key, each.caption, [each], say(f"sheet.{each.key}"))


def member_fields(
    building: Building, members: Sequence[Member], repeats: Sequence[int] | None = None
) -> list[FilledColumn]:
    """With `repeats`, one row for each index into `members`."""
    columns: dict[str, list[Text]] = {
        "member": [say(f"model.kind.{each.kind}") for each in members],
        "storey": [building.storeys[each.storey].name for each in members],
        "position": [each.position(building.grid) for each in members],
        "section": [each.section.name for each in members],
    }
    return [
        FilledColumn(
            field(key, []).column, cells if repeats is None else list(map(cells.__getitem__, repeats))
        )
        for key, cells in columns.items()
    ]


def _governing(results: Results) -> Iterator[Block]:
    envelope, building = results.forces.envelope, results.project.building
    magnitude = np.maximum(envelope.largest, -envelope.least)[:, _FACES]
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    for member in results.solved.gravity.model.members:
        groups[member.kind, member.section.name] += member.elements
    yield Heading(say("forces.governing_title"))
    yield text(say("forces.method"))
    if beams := {name: each for (kind, name), each in sorted(groups.items()) if kind == "beam"}:
        patterned = results.project.settings.pattern_live_load and results.members
        yield text(
            say("forces.beams", table=Ref("beam_forces")),
            say("members.unpatterned") if patterned else None,
            say("members.untwisted") if building.stairs and results.members else None,
        )
        yield table(
            "beam_forces",
            field("section", beams),
            field("hogging", [min(envelope.least[k, _FACES, M3].min(), 0.0) for k in beams.values()], "kN·m"),
            field(
                "sagging", [max(envelope.largest[k, _FACES, M3].max(), 0.0) for k in beams.values()], "kN·m"
            ),
            symbolic("shear", "V_u", [magnitude[k, :, V2].max() for k in beams.values()], "kN"),
            symbolic("torsion", "T_u", [magnitude[k, :, T].max() for k in beams.values()], "kN·m"),
        )
        yield text(*_largest(results, "beam", M3))
    uprights = {
        (say(f"model.kind.{kind}"), name): (envelope.least[k, _FACES], envelope.largest[k, _FACES])
        for (kind, name), k in sorted(groups.items())
        if kind != "beam"
    }
    whole = {key: each for key, each in uprights.items() if key[0] != say("model.kind.wall")}
    yield text(
        say("forces.others", table=Ref("section_forces")),
        say("members.whole_walls") if results.solved.structure.cuts.cast_in else None,
    )
    peaks = _peak_table("section_forces", whole | _whole_walls(results))
    if results.members and building.columns:
        form = "patterned" if results.project.settings.pattern_live_load else "unpatterned"
        peaks = replace(peaks, note=say(f"forces.column.{form}", axes=say("forces.axes")))
    yield peaks
    # Its walls are the webs alone, without their columns.
    yield replace(_peak_table("column_forces", uprights), placement=Placement.DATA_ONLY)
    if building.columns:
        yield text(*_largest(results, "column", P))


def _peak_table(key: str, peaks: dict[tuple[Message, str], tuple[Array, Array]]) -> Table:
    least, largest = (
        np.array([pick(each[side].reshape(-1, 6), axis=0) for each in peaks.values()]).reshape(-1, 6)
        for side, pick in enumerate((np.min, np.max))
    )
    return table(
        key,
        field("member", [kind for kind, _ in peaks]),
        field("section", [name for _, name in peaks]),
        field("compression", (-least[:, P]).clip(min=0), "kN", 1),
        field("tension", largest[:, P].clip(min=0), "kN", 1),
        *(
            symbolic(*_COMPONENTS[k][:2], np.maximum(largest, -least)[:, k], _COMPONENTS[k][2], 1)
            for k in (V2, V3, M2, M3)
        ),
        caption=say("caption.column_forces"),
        note=say("forces.axes"),
    )


def _whole_walls(results: Results) -> dict[tuple[Message, str], tuple[Array, Array]]:
    """The bounds of each wall with its columns, and of walls that touch together, as they are checked."""
    cores, found = results.solved.structure.cuts.cores, defaultdict(list)
    context = results.context if cores else None
    for core in cores:
        assert context
        names = ", ".join(sorted({each.wall.section.name for each in core.piers}))
        is_joined = len(core.piers) > 1
        kind = say("members.joined_walls" if is_joined else "model.kind.wall")
        found[kind, names].append(cut_forces(context, core, core))
        for pier in core.piers if is_joined else ():
            found[say("model.kind.wall"), pier.wall.section.name].append(cut_forces(context, core, pier))
    return {
        key: (np.array([each.least for each in own]), np.array([each.largest for each in own]))
        for key, own in sorted(found.items(), key=lambda item: (item[0][0].key, item[0][1]))
    }


def _largest(results: Results, kind: str, component: int) -> Iterator[Message]:
    envelope = results.forces.envelope
    both = np.array([envelope.largest, -envelope.least])[:, :, _FACES, component]
    owners = {
        index: each
        for each in results.solved.gravity.model.members
        if each.kind == kind
        for index in each.elements
    }
    element = max(owners, key=lambda index: round(float(both[:, index].max()), 3))
    side, station = np.unravel_index(both[:, element].argmax(), both[:, element].shape)
    by = (envelope.largest_by, envelope.least_by)[side][element, START_FACE + station, component]
    value, combination = both[side, element, station], results.forces.combinations[by]
    yield say(
        f"forces.largest_{kind}",
        value=value,
        member=owners[element].text(results.project.building),
        combination=combination.name,
        written=written(combination.factors),
    )
    gravity = results.forces.combined(tuple(each for each in combination.factors if each[0] in _GRAVITY))
    own = (-1) ** side * gravity.centre.forces[element, START_FACE + station, component]
    if value > 0 and 0 < own < 0.995 * value:
        yield say(f"forces.share_{kind}", gravity=100 * own / value, lateral=100 - 100 * own / value)


def _diagrams(results: Results) -> Iterator[Block]:
    model = results.solved.gravity.model
    envelope, named = results.forces.envelope, results.project.settings.diagram_line
    line = chosen_line(model, named, np.maximum(envelope.largest, -envelope.least)[:, _FACES, M3].max(axis=1))
    name = line.name
    if not line.members:
        return
    diagrams = {"moment_diagram": M3, "shear_diagram": V2, "axial_diagram": P}
    yield Heading(say("forces.diagrams_title"))
    yield text(
        say("forces.diagrams", line=name, figures=referring(list(diagrams))),
        say("forces.governing_frame")
        if not named and any(each.kind == "beam" for each in line.members)
        else None,
        say("forces.wall_scale") if any(each.kind == "wall" for each in line.members) else None,
    )
    for key, component in diagrams.items():
        view = force_diagram(results, line, component)
        yield Drawing(key, say(f"caption.{key}", line=name), [view], largest_scale=1.0)


def _reactions(results: Results) -> Iterator[Block]:
    gravity, cases = results.solved.gravity, results.forces.cases
    applied = gravity.on_floors.sum(axis=0)
    applied[GravityCase.DEAD] += sum(each[0] for each in gravity.structure.masses.by_kind.values())
    rows = [
        ("D", UZ, applied[GravityCase.DEAD]),
        ("L", UZ, applied[GravityCase.LIVE]),
        ("Lr", UZ, applied[GravityCase.ROOF_LIVE]),
    ]
    rows += [
        (f"E{each.name}", each.axis, each.base.shear.value * each.second_order)
        for each in results.solved.lateral
    ]
    held = [abs(cases[case].centre.reactions[:, freedom].sum()) for case, freedom, _ in rows]
    combined = [
        results.forces.combined(each.factors) for each in results.forces.combinations if each.scope == "all"
    ]
    vertical = np.array(
        [
            each.centre.reactions[:, UZ] + sign * each.spread.reactions[:, UZ]
            for each in combined
            for sign in (1, -1)
        ]
    )
    names, bases = _support_names(results), list(wall_bases(results))
    vertical = vertical[:, list(names)]
    pressed, lifted = (list(names)[each.argmax()] for each in (vertical.max(axis=0), -vertical.min(axis=0)))
    yield Heading(say("forces.reactions_title"))
    yield text(say("forces.balance", table=Ref("equilibrium")))
    yield table(
        "equilibrium",
        field("case", [case_symbol(case) for case, _, _ in rows]),
        field("direction", ["XYZ"[freedom] for _, freedom, _ in rows]),
        field("applied", [load for _, _, load in rows], "kN"),
        field("reactions", held, "kN"),
    )
    gap = max(abs(row[2] - each) for row, each in zip(rows, held, strict=True))
    yield text(
        say("forces.balanced") if gap < 0.005 else say("forces.gap", gap=gap),
        say("forces.pressed", value=vertical.max(), support=names[pressed]),
        say("forces.lifted", value=-vertical.min(), support=names[lifted])
        if vertical.min() < -0.005
        else None
        if bases
        else say("forces.no_uplift"),
    )
    if bases:
        yield text(*_wall_ends(results.project.building, bases))


def _wall_ends(building: Building, bases: Sequence[WallBase]) -> Iterator[Message]:
    """A wall's one vertical reaction hides the couple that its moment puts on its ends."""
    lifted, pressed = max(bases, key=lambda each: each.uplift), max(bases, key=lambda each: each.pressure)
    yield say("forces.wall_support", moment=max(each.moment for each in bases))
    yield say("forces.wall_pressed", value=pressed.pressure, support=pressed.wall.position(building.grid))
    if lifted.uplift <= 0:
        yield say("forces.wall_held")
        return
    yield say(
        "forces.wall_lifted",
        support=lifted.wall.position(building.grid),
        combination=lifted.combination,
        force=lifted.force,
        moment=lifted.moment,
        length=lifted.length,
        value=lifted.uplift,
    )


def _support_names(results: Results) -> dict[int, str]:
    """A wall stands on one support, under its middle, and that takes the columns cast into it too."""
    model = results.solved.gravity.model
    in_walls = {each.start for each in results.solved.structure.cuts.cast_in if each.storey == 0}
    names = {
        node: model.building.grid.name(at)
        for (level, at), node in model.joints.items()
        if level == 0 and at not in in_walls
    }
    for wall in model.members:
        if wall.kind == "wall" and wall.storey == 0:
            names[model.frame.elements[wall.elements[0]].start] = wall.position(model.building.grid)
    return names


def _stations(results: Results) -> tuple[Array, list[int], tuple[list[int], list[int]]]:
    """For each listed station: its distance along the member, the member, and its index into the forces."""
    elements, rows = results.solved.structure.solver.elements, []
    for number, member in enumerate(results.solved.gravity.model.members):
        offset = 0.0
        for index in member.elements:
            distinct = {round(float(elements.stations[index, k]), 6): k for k in _LISTED_STATIONS}
            rows += [(offset + x, number, index, station) for x, station in distinct.items()]
            offset += float(elements.length[index])
    distances, members, indices, stations = map(list, zip(*rows, strict=True))
    return np.array(distances), members, (indices, stations)


def _bounds(named: Sequence[tuple[Text, Forces]], part: str) -> list[tuple[Text, Text, Array]]:
    """One set of values for a signed load, one for a signless one, and two where they combine."""
    found: list[tuple[Text, Text, Array]] = []
    for name, forces in named:
        centre, spread = getattr(forces.centre, part), getattr(forces.spread, part)
        if centre.any() and spread.any():
            found += [(name, say("forces.max"), centre + spread), (name, say("forces.min"), centre - spread)]
        else:
            found.append((name, "±" if spread.any() else "", centre + spread))
    return found


def _values(names: Sequence[tuple[str, str, str]], values: Array) -> list[FilledColumn]:
    rounded = values.round(3) + 0.0
    return [symbolic(key, notation, rounded[:, k], unit) for k, (key, notation, unit) in enumerate(names)]


def _force_list(results: Results, key: str, named: Sequence[tuple[Text, Forces]]) -> Table:
    distances, members, where = _stations(results)
    sets = _bounds(named, "forces")
    which, station = np.divmod(np.arange(len(sets) * len(members)), len(members))
    order = np.lexsort((station, which, np.array(members)[station]))
    which, station = which[order], station[order]
    return table(
        key,
        *member_fields(
            results.project.building,
            results.solved.gravity.model.members,
            np.array(members)[station].tolist(),
        ),
        field("case", [sets[k][0] for k in which.tolist()]),
        field("bound", [sets[k][1] for k in which.tolist()]),
        field("distance", distances[station].round(4), "m", 3),
        *_values(_COMPONENTS, np.array([values[where] for _, _, values in sets])[which, station]),
        note=say("forces.list_note"),
        placement=Placement.DATA_ONLY,
    )


def _envelope_list(results: Results) -> Table:
    distances, members, where = _stations(results)
    envelope, names = results.forces.envelope, [each.name for each in results.forces.combinations]
    values = np.stack([envelope.largest[where], envelope.least[where]], axis=1).reshape(-1, 6)
    by = np.stack([envelope.largest_by[where], envelope.least_by[where]], axis=1).reshape(-1, 6)
    return table(
        "force_envelope",
        *member_fields(
            results.project.building, results.solved.gravity.model.members, np.repeat(members, 2).tolist()
        ),
        field("distance", np.repeat(distances, 2).round(4), "m", 3),
        field("bound", [say("forces.max"), say("forces.min")] * len(members)),
        *_values(_COMPONENTS, values),
        *(
            field(
                f"{_COMPONENTS[k][0]}_by",
                [names[index] for index in by[:, k]],
                label=say("forces.governed_by", force=symbol(_COMPONENTS[k][1])),
            )
            for k in (P, V2, M3)
        ),
        note=say("forces.envelope_note"),
        placement=Placement.DATA_ONLY,
    )


def _reaction_list(results: Results, named: Sequence[tuple[Text, Forces]]) -> Table:
    supports, sets = _support_names(results), _bounds(named, "reactions")
    return table(
        "reactions",
        field("support", [name for name in supports.values() for _ in sets]),
        field("case", [name for name, _, _ in sets] * len(supports)),
        field("bound", [bound for _, bound, _ in sets] * len(supports)),
        *_values(_REACTIONS, np.array([values[node] for node in supports for _, _, values in sets])),
        placement=Placement.DATA_ONLY,
    )
