import math

import numpy as np
import pytest
from pytest import approx

import pyxl
from pyxl.calc import Status
from pyxl.studies.members.gusset_design import connection_of
from pyxl.studies.results import study
from pyxl.studies.variants import best, candidates, need
from tests.word.audit import audit
from tests.workbooks import loaded, refusals, saved, small

STEEL = {
    "materials": [{"name": "Beton", "strength": 30}, {"name": "Baja", "strength": "BJ 37"}],
    "sections": [*small()["sections"], {"name": "X1", "size": "pipa 140x6", "material": "Baja"}],
}
BAYS = [{"x_from": "A", "x_to": "B", "y_from": y} for y in "13"]
BRACES = [{"section": "X1", **bay} for bay in BAYS]
WALLS = [{"thickness": 200, **bay} for bay in BAYS]
VARIANTS = [
    {"name": "Kosong"},
    *({"name": "Bresing", "member": "brace", "system_x": "D.2", "system_y": "C.5", **row} for row in BRACES),
    *({"name": "Dinding", "member": "wall", "system_x": "D.3", "system_y": "C.5", **row} for row in WALLS),
]
SHARED_RANGE = {"synthetic_pairs": 1, "match_from": 0.03, "match_to": 1.2}


def figures(results):
    sways = [
        sway.drift for each in results.directions for sway in (each.static, each.spectrum.sway, each.history)
    ]
    factors = [group.strength_factors for group in results.members.groups]
    return np.concatenate(
        [results.solved.modes.periods, results.forces.envelope.largest.ravel(), *sways, *factors]
    )


def test_a_variant_equals_the_building_typed_directly_and_an_empty_one_the_base(tmp_path):
    common = STEEL | {"settings": SHARED_RANGE, "detailing": {"study": "design"}}
    outcome = pyxl.make_report(saved(tmp_path, small(**common, variants=VARIANTS)))
    base = outcome.analysis.results
    variants = dict(base.variants)
    assert np.array_equal(figures(variants["Kosong"]), figures(base))
    for name, system, rows in (("Bresing", "D.2", {"braces": BRACES}), ("Dinding", "D.3", {"walls": WALLS})):
        direct = study(loaded(tmp_path, **common, **rows, seismic={"system_x": system, "system_y": "C.5"}))
        assert figures(variants[name]) == approx(figures(direct))
    assert audit(outcome.document.read_bytes(), schema=False) == []


def test_the_motions_cover_every_variant_and_an_added_wall_is_designed(tmp_path):
    base = study(
        loaded(
            tmp_path,
            **STEEL,
            variants=VARIANTS[3:],
            settings={"synthetic_pairs": 1},
            detailing={"study": "evaluate"},
        )
    )
    walled = base.variants[0][1]
    assert walled.history.suite.pairs is base.history.suite.pairs
    ranges = [each.history.suite.required for each in (base, walled)]
    assert ranges[1].start.value < ranges[0].start.value
    start, end = base.history.suite.span
    assert start <= ranges[1].start.value < 1.1 * start
    assert end / 1.1 < max(each.end.value for each in ranges) <= end
    assert {group.kind for group in walled.members.groups if group.criteria} == {"wall"}


def test_a_variant_that_fails_cannot_win_whatever_the_rule(tmp_path):
    stiffest = [{"name": "Salah", "member": "wall", "thickness": 400, "x_from": x} for x in "AC"]
    bigger = [{"name": "Besar", "member": "column", "section": "K2"}]
    sections = [*small()["sections"], {"name": "K2", "size": "70/70"}]
    found = candidates(study(loaded(tmp_path, sections=sections, variants=[*stiffest, *bigger])))
    assert [bool(each.failures) for each in found] == [False, True, False]
    assert (best(found, "drift"), best(found, "material")) == (found[2], found[0])
    assert found[2].concrete == approx(9 * 7.5 * (0.49 - 0.25))
    assert best(found[1:2], "drift") is None


def test_a_soft_storey_is_found(tmp_path):
    storeys = [{"name": name, "height": height} for name, height in (("2", 8), ("3", 3), ("Atap", 3))]
    analysis = pyxl.analyse(loaded(tmp_path, storeys=storeys))
    found = need(analysis.results, analysis.results.directions[0])
    assert (found.soft, found.worst) == ([0], [0])
    assert "need" in [each.key for each in analysis.report.sections()]


def test_a_variants_fault_is_given_with_its_cell(tmp_path):
    rows = [
        {"name": "V", "member": "brace", "x_from": "A"},
        {"name": "W", "member": "wall", "thickness": 200},
    ]
    assert refusals(saved(tmp_path, small(variants=rows))) == [
        ("blank", "Varian", "C5"),
        ("not_a_line", "Varian", "G6"),
    ]


def braced(folder, size, **more):
    sections = [
        {"name": "K1", "size": "65/65"},
        small()["sections"][1],
        {"name": "X1", "size": size, "material": "Baja"},
    ]
    sheets = STEEL | {"sections": sections, "seismic": {"system_x": "D.2", "system_y": "C.5"}}
    return study(loaded(folder, **sheets, **more, braces=BRACES, detailing={"study": "design"})).members


def test_a_brace_and_its_columns_by_hand(tmp_path):
    members = braced(tmp_path, "pipa 140x6")
    area, radius, lengths = math.pi * 134 * 6, math.hypot(140, 128) / 4, np.hypot(5000, [4000, 3500])
    checks = {each.name: each for each in members.of_kind("brace")[0].criteria}
    assert checks["tension"].capacity.value == approx(0.9 * 240 * area / 1000)
    euler = math.pi**2 * 2e5 / (lengths[0] / radius) ** 2
    assert checks["buckling"].capacity.value.min() == approx(0.9 * 0.658 ** (240 / euler) * 240 * area / 1000)
    pull = 360 * area / 1000
    # The expected compression is for the length between the gussets, which shorten the brace.
    check = members.of_kind("brace")[0].check
    own = np.array(
        [max(check.context.bays.own_length(e) for e in check.members if e.storey == k) for k in (0, 1)]
    )
    assert ((0.5 * lengths < own) & (own < lengths - 600)).all()
    push = np.minimum(1, 1.14 * 0.658 ** (360 / (math.pi**2 * 2e5 / (own / 2 / radius) ** 2))) * pull
    lower, upper = np.array([4000, 3500]) / lengths
    loaded_by = [each for each in members.of_kind("column") if each.check.demands.from_braces.any()]
    down, up = next(each for each in loaded_by if each.members[0].storey == 0).check.demands.from_braces[0]
    assert (down, up) == approx(
        (pull * lower + (pull + push[1]) * upper, push[0] * lower + (pull + push[1]) * upper)
    )
    assert sum(len(each.members) for each in loaded_by) == 8


def test_a_brace_buckles_over_no_less_than_from_its_fold_line_to_the_crossing(tmp_path):
    check = braced(tmp_path, "pipa 140x6", strengthening={"brace_length": 0.3}).of_kind("brace")[0].check
    for brace, length in zip(check.members, check.buckling_lengths, strict=True):
        diagonal = math.hypot(5000, (4000, 3500)[brace.storey])
        folds = [connection_of(corner).gusset.fold for each, corner in check.ends if each == brace]
        assert length == approx(max(diagonal / 2 - min(folds), 0.3 * diagonal))
    assert check.buckling_lengths.max() > 0.3 * math.hypot(5000, 4000)


@pytest.mark.parametrize(
    ("size", "fault"),
    [
        ("pipa 176x6", None),
        ("pipa 178x6", "compactness"),
        ("IWF 210x210x9x14", None),
        ("IWF 212x212x9x14", "compactness"),
        ("kotak 146x146x8", None),
        ("kotak 148x148x8", "compactness"),
        ("pipa 98x6", None),
        ("pipa 96x6", "brace_slenderness"),
    ],
)
def test_both_sides_of_the_limits_on_a_brace(tmp_path, size, fault):
    group = braced(tmp_path, size).of_kind("brace")[0]
    assert [each.name for each in group.criteria if each.by is None and not each.passes] == (
        [fault] if fault else []
    )
    assert fault is None or group.status is Status.NOT_OK
