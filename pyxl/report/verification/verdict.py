"""The one verdict on the hand checks, which the verification, the discussion and the conclusions share."""

from pyxl.report.blocks import Table
from pyxl.studies.verification.comparison import Comparison
from pyxl.wording import Message, say

_AGREES, _ACCOUNTED, _DIFFERS = (
    say(f"verification.summary.{each}") for each in ("agrees", "accounted", "differs")
)


def remark(comparison: Comparison, has_model: bool) -> Message:
    """A cause found in another program's tables is only a likely one."""
    if comparison.agrees:
        return _AGREES
    return _ACCOUNTED if comparison.is_explained and has_model else _DIFFERS


def reservation(comparisons: Table) -> Message | None:
    """None if all agree. What has no known cause comes before what has one."""
    rows = [
        dict(zip((each.key for each in comparisons.columns), row, strict=True)) for row in comparisons.rows
    ]
    for standing, key in ((_DIFFERS, "unexplained"), (_ACCOUNTED, "explained")):
        if subjects := [
            say(
                "verification.summary.with_difference",
                subject=each["quantity"],
                difference=each["difference"],
            )
            for each in rows
            if each["remark"] == standing
        ]:
            return say(f"verification.summary.{key}", subjects=subjects)
    return None
