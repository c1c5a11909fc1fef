"""The value that stands beside each verdict in the list of all checks."""

from typing import Any

from pyxl.calc import Check
from pyxl.studies.building_results import BuildingResults
from pyxl.studies.results import Results
from pyxl.studies.verdicts.frames import governing
from pyxl.wording import Message, Text, catalogue, say

# The form of a check's governing value: by the starts of its key, and the values that its finding must have.
_FORMS: tuple[tuple[str, tuple[str, ...], tuple[str, ...]], ...] = (
    ("drift", ("drift_", "their_drift"), ("drift", "limit")),
    ("stability", ("stability", "their_stability"), ("theta", "limit")),
    ("site_class", ("site_class",), ("site_class",)),
    ("height", ("system_height",), ("height", "higher")),
    ("height_limit", ("system_height",), ("height", "limit")),
    ("pairs", ("record_count",), ("matched", "least")),
    ("misfit", ("record_mean", "record_match"), ("misfit",)),
    ("deflection", ("deflection",), ("percent",)),
    ("failing", ("members_",), ("not_ok", "total")),
    ("factor", ("members_", "diaphragms", "collectors", "braces"), ("factor",)),
    ("frame_factor", ("frame_share",), ("factor",)),
    ("share", ("their_modes", "frame_share", "wall_share", "system_share"), ("share",)),
    ("shear", ("their_shear",), ("shear", "needed")),
    ("ratio", ("ring_beams",), ("ratio", "most")),
    ("gap", ("separation",), ("needed", "provided")),
)


def sentences_of(finding: Text) -> list[Message]:
    if not isinstance(finding, Message):
        return []
    own: dict[str, Any] = dict(finding.values)
    return (
        [*sentences_of(own["first"]), *sentences_of(own["rest"])]
        if finding.key == "common.sentences"
        else [finding]
    )


def governing_value(results: BuildingResults, check: Check) -> Message:
    """A number where the finding has one, and else the finding in a few words."""
    sentences = sentences_of(check.finding)
    # The first sentence to give a name counts.
    values: dict[str, Any] = {name: value for each in sentences[::-1] for name, value in each.values}
    if isinstance(results, Results) and check.key.startswith("frame_share"):
        factors = results.frame_factors["xy".index(check.key[-1])]
        is_by_strength = any(each.key.endswith(".able") for each in sentences)
        values |= governing(results, factors) if factors and is_by_strength else {}
    for name, starts, needs in _FORMS:
        if check.key.startswith(starts) and all(map(values.get, needs)):
            return say(f"recap.{name}", **values)
    keys = (f"recap.finding.{each.key.partition('.')[2].replace('.', '_')}" for each in sentences)
    return say(next((key for key in keys if key in catalogue("en")), f"recap.{check.status.value}"), **values)
