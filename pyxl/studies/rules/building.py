"""The clauses of the building and its seismic system. Their `checks` are the names of verdicts."""

from pyxl.calc import Clause
from pyxl.codes.sni1726.clauses import section
from pyxl.codes.sni1727.clauses import cite
from pyxl.codes.sni1729.braces import SEISMIC
from pyxl.codes.sni2847 import basis as concrete
from pyxl.studies.rules.rule import Proof, Rule, rule


def _checked(number: str, checks: str, when: str = "") -> Rule:
    return rule(section(number), Proof.CHECKED, checks, checks.split()[0], when)


def _where_needed(number: str, checks: str, when: str = "model") -> Rule:
    return rule(section(number), Proof.WHERE_NEEDED, checks, checks.split()[0], when)


def _analysed(clause: Clause, title: str, when: str = "model") -> Rule:
    return rule(clause, Proof.ANALYSED, title=title, when=when)


def _uncovered(clause: Clause, title: str, when: str) -> Rule:
    return rule(clause, Proof.NONE, title=title, when=when)


BUILDING_RULES = (
    _checked("5", "site_class"),
    _checked("6.2, 7.2.2", "overrides"),
    _checked("7.2.2", "system_height", "model tables"),
    _checked("7.2.2, 7.2.3, 7.2.5.5", "system_fits", "model"),
    _where_needed("7.2.1", "system_share"),
    _checked("7.2.5.1, 7.2.5.8", "frame_share wall_share", "dual"),
    _where_needed("7.3.1", "ring_beams"),
    _checked("7.3.2, 7.3.3.1, 7.3.3.2", "prohibited_irregularities", "model"),
    _analysed(section("7.3.3.3, 7.4.3"), "overstrength"),
    _where_needed("7.3.4", "redundancy"),
    _analysed(section("4.2.2, 7.4.2, 7.4.4, 7.5"), "combinations"),
    _checked("7.6", "procedure", "model"),
    _where_needed("7.7.1", "seismic_base"),
    _analysed(section("7.7, 7.8.1–7.8.6, 7.9.1"), "forces"),
    _checked("7.8.7", "stability their_stability", "model tables"),
    _checked("7.9.1", "their_modes their_shear", "tables"),
    _checked("7.9.2", "record_count record_mean record_match history_model", "model"),
    _checked("7.10.1", "diaphragms", "floors"),
    _where_needed("7.3.3.4, 7.10.2", "collectors"),
    _analysed(section("7.11.1"), "wall_forces", "members"),
    _checked("7.12.1", "drift their_drift", "model tables"),
    _where_needed("7.12.3", "separation", "model tables"),
    _checked("11.2", "nonlinear_suite", "nonlinear"),
    _checked("11.4.1", "nonlinear_runs nonlinear_drift", "nonlinear"),
    _checked("11.4.2", "nonlinear_shear", "nonlinear"),
    _analysed(concrete.section("6.4, 22.7.3"), "patterns", "floors"),
    rule(concrete.section("18.2, 19.2.1, 20.2"), Proof.CHECKED, "materials", "materials", "members"),
    rule(
        concrete.section("18.6.3.3, 18.8.3"), Proof.WHERE_NEEDED, "joint_ties beam_laps", "unseen", "members"
    ),
    _uncovered(section("7.3, 7.7, 7.10"), "their_model", "tables"),
    _uncovered(section("7.8"), "blocks", "blocks"),
    _uncovered(section("7.10"), "basement_floors", "basement"),
    _uncovered(section("11.5"), "review", "nonlinear"),
    rule(Clause(SEISMIC, "F2.6"), Proof.CHECKED, "braces", "braces", "braces"),
    _uncovered(cite("26.1"), "wind", "no_wind"),
    _uncovered(cite("8.3"), "rain", "no_rain"),
)
