"""The clauses of each kind of member."""

from pyxl.calc import Clause
from pyxl.codes.sni1726.clauses import section as seismic
from pyxl.codes.sni1729.braces import SEISMIC, STEEL
from pyxl.codes.sni2847.basis import section
from pyxl.studies.rules.rule import Proof, Rule, rule


def _checked(number: str, checks: str, **scope: str) -> Rule:
    return rule(section(number), Proof.CHECKED, checks, **scope)


def _where_needed(number: str, checks: str, **scope: str) -> Rule:
    return rule(section(number), Proof.WHERE_NEEDED, checks, **scope)


def _prescribed(number: str, title: str, **scope: str) -> Rule:
    return rule(section(number), Proof.PRESCRIBED, title=title, **scope)


def _uncovered(number: str, title: str, when: str, unless: str = "") -> Rule:
    return rule(section(number), Proof.NONE, title=title, when=when, unless=unless)


_DEFLECTION = "least_depth live_deflection deflection"

_BEAM = (
    _checked("9.5.1.1, 22.2, 22.3", "flexure"),
    _checked("9.5.1.1, 22.5", "shear"),
    _where_needed("9.2.3.1", "lateral_support"),
    _checked("9.3.1, 24.2", _DEFLECTION, unless="diagonal"),
    _uncovered("24.2.3", "crossed_deflection", "crossed"),
    _where_needed("9.3.3.1", "strain"),
    _where_needed("9.5.4, 22.7", "torsion_section torsion_hoops torsion_bars"),
    _where_needed("9.6.1", "least_steel", unless="special gravity"),
    _where_needed("9.6.3", "least_hoops"),
    _where_needed("9.6.4.3", "torsion_minimum"),
    _checked("9.7.2.1, 25.2", "bar_gap", unless="diagonal"),
    _where_needed("9.7.2.2, 24.3", "crack"),
    _where_needed("9.7.2.3, 9.7.5", "side_spacing"),
    _where_needed("9.7.3.8, 9.7.7, 18.3.2", "continuous_bars bar_count"),
    _where_needed("9.7.6", "hoop_spacing", unless="diagonal"),
    _where_needed("25.4.3", "anchorage"),
    _uncovered("8.4.4, 22.6", "band_punching", "band"),
    _where_needed("12.5.4, 18.12.7", "collector"),
    _prescribed("9.7.3", "cut_offs"),
    _prescribed("18.6.3.3, 25.5", "laps"),
    _prescribed("25.3, 25.7.1", "hooks"),
    _where_needed("18.4.2.2, 18.6.3.2", "moment_at_face moment_anywhere", when="intermediate special"),
    _checked("18.4.2.4", "hinge_spacing", when="intermediate", unless="inner_length"),
    _checked("18.6.2.1", "span least_width most_width", when="special", unless="coupling"),
    _checked("18.6.3.1, 18.14.3.2", "least_steel most_steel", when="special gravity", unless="diagonal"),
    _checked(
        "18.6.4", "hinge_spacing legs leg_distance tie_size", when="special", unless="inner_length diagonal"
    ),
    _where_needed(
        "18.6.4.7", "upright_confinement level_confinement confined_spacing level_leg_distance level_legs"
    ),
    _where_needed("18.10.7.2", "diagonals_needed", when="coupling"),
    _checked("18.10.7.4", "confinement hinge_spacing leg_distance", when="diagonal"),
    _prescribed("18.10.7.4", "diagonal_ends", when="diagonal"),
    _uncovered("9.9, 23", "deep_beam", "deep", "special"),
    rule(seismic("7.3.3.3"), Proof.NONE, title="transfer_beam", when="under_wall"),
)

_COLUMN = (
    _checked("6.6.4, 10.5.1.1, 22.4", "interaction"),
    _checked("6.2.6", "second_order"),
    _checked("10.5.3, 18.3.3, 18.4.3.1, 18.7.6", "shear"),
    _checked("10.6.1, 18.7.4.1", "least_steel most_steel"),
    _where_needed("10.5.4, 22.7", "torsion_section torsion_hoops torsion_bars"),
    _where_needed("10.6.2", "least_hoops"),
    _checked("10.7.2, 10.7.3, 25.2.3", "bar_gap bar_count"),
    _checked("10.7.6, 18.7.5.5, 18.14.3.2, 25.7", "hoop_spacing tie_size legs"),
    _where_needed(
        "18.14.3, 25.7.3", "confinement hinge_spacing leg_distance held_bars", unless="special intermediate"
    ),
    _checked("18.4.3.3, 18.4.3.6", "hinge_spacing confinement", when="intermediate"),
    _checked("18.7.2.1", "least_width", when="special"),
    _where_needed("18.7.3", "strong_column", when="special"),
    _where_needed("18.7.4.3, 25.5", "lap foot_lap lap_place"),
    _checked("18.7.5", "confinement hinge_spacing leg_distance held_bars", when="special"),
    _where_needed("18.8", "joint_shear joint_depth", when="special"),
    rule(Clause(SEISMIC, "F2.3"), Proof.WHERE_NEEDED, "brace_compression brace_tension"),
    _prescribed("10.7.4, 10.7.5", "laps"),
    _prescribed("15.4, 18.4.4, 18.8.3", "joint_ties"),
    _prescribed("25.3, 25.7.2", "hooks"),
    _uncovered("10.5.4, 22.7", "column_torsion", "twisted"),
    _uncovered("18.4.3.1, 18.7.3, 18.7.6, 18.8", "unknown_gusset", "unknown_gusset", "ordinary"),
    _uncovered("15.3", "weak_floor", "weak_floor"),
)

_WALL = (
    _checked("11.5.1.1, 18.10.5, 22.4", "interaction effective_flanges"),
    _where_needed("6.6.4.5, 11.5.2", "edge_buckling"),
    _checked("6.6.4, 11.5.2, 11.5.3", "wall_axial wall_buckling out_of_plane second_order"),
    _checked("11.5.4, 18.10.4", "shear"),
    _checked("11.5.5", "shear_across"),
    _checked("11.6, 18.10.2.1, 18.10.4.3", "least_steel squat_steel"),
    _checked("11.7.2, 11.7.3, 18.10.2.2", "bar_spacing curtains bar_gap"),
    _checked("11.7.4.1", "untied_steel"),
    _where_needed("18.10.6.2, 18.10.6.3", "boundary_needed", when="special"),
    _where_needed(
        "18.10.6.4", "boundary_length least_width confinement hinge_spacing leg_distance", when="special"
    ),
    _where_needed("18.10.6.5", "end_ties hoop_spacing leg_distance", when="special"),
    _checked("18.10.8", "hoop_spacing", when="wall_pier"),
    rule(
        section("10, 18.7, 18.8"),
        Proof.WHERE_NEEDED,
        "across_wall most_steel least_hoops hoop_spacing tie_size legs held_bars bar_count confinement "
        "hinge_spacing leg_distance strong_column joint_shear joint_depth brace_compression brace_tension "
        "foot_lap lap_place",
        title="cast_in",
    ),
    _checked("22.9", "dowels_on_beam dowels_on_column face_friction", when="added"),
    _checked("18.10.2.3, 25.4", "dowel_continuity dowel_bond dowel_lap", when="added"),
    _prescribed("18.10.2.3, 18.10.6.4, 18.10.9", "wall_anchorage"),
    _uncovered("18.10.6.4", "confined_flange", "confined_flange"),
    _uncovered("18.10.8.1", "column_like", "column_like"),
)

_STRIP = (
    _checked("7.5.1.1, 8.5.1.1", "flexure"),
    _checked("7.5.3, 22.5", "shear"),
    _checked("7.3.1, 8.3.1, 24.2", _DEFLECTION),
    _checked("7.3.3.1, 8.3.3.1", "strain"),
    _checked("7.6.1, 8.6.1, 24.4", "least_steel"),
    _checked("7.7.2.3, 8.7.2", "bar_spacing"),
    _where_needed("7.7.2.2, 24.3", "crack"),
    _prescribed("7.7.3, 8.7.3, 8.7.4", "slab_ends"),
)

MEMBER_RULES: dict[str, tuple[Rule, ...]] = {
    "beam": _BEAM,
    "column": _COLUMN,
    "wall": _WALL,
    "slab": (
        *_STRIP,
        _uncovered("8.4.4, 18.14.5, 22.6", "punching", "propped"),
        _uncovered("8.10.5", "column_strips", "soft_beams"),
    ),
    "stair": (
        *_STRIP,
        _where_needed("9, 22.4.3", "landing_beam"),
        _uncovered("7.5.1.1", "slab_edge", "on_slab_edge"),
        _uncovered("9.5.1.1", "stair_foot", "on_floor"),
    ),
    "brace": (
        rule(Clause(STEEL, "D2"), Proof.CHECKED, "tension"),
        rule(Clause(STEEL, "E3"), Proof.CHECKED, "buckling"),
        rule(Clause(SEISMIC, "D1.1"), Proof.CHECKED, "compactness"),
        rule(Clause(SEISMIC, "F2.5b"), Proof.CHECKED, "brace_slenderness"),
    ),
}
