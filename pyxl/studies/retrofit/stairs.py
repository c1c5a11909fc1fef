"""Where a stair stands in the way of a member's strengthening."""

import shapely

from pyxl.project.geometry import TOUCHING
from pyxl.project.stairs import StairLayout
from pyxl.studies.members.design_member import DesignMember


def meets_flights(beam: DesignMember, layout: StairLayout) -> bool:
    """Whether a flight arrives at its side, or starts from it."""
    if beam.kind != "beam" or not beam.points or layout.stair.storey - beam.storey not in (0, 1):
        return False
    head = shapely.LineString(layout.head).buffer(TOUCHING)
    return bool(head.intersection(shapely.LineString(beam.points)).length > 4 * TOUCHING)


def meetings(member: DesignMember, layout: StairLayout) -> set[str]:
    """Of "flight", "hanger", "gap" (a landing is kept clear of it) and "landing" (one is cast into it)."""
    found = {"flight"} if meets_flights(member, layout) else set()
    if not member.points or member.storey != layout.stair.storey or member.kind in ("slab", "stair"):
        return found
    body = shapely.Point(member.points[0]) if member.kind == "column" else shapely.LineString(member.points)
    places = {
        "beam": {"hanger": layout.held_by("hanger")},
        "column": {"gap": layout.cleared, "landing": layout.held_by("column")},
        "wall": {"landing": layout.held_by("wall")},
    }[member.kind]
    return found | {
        k for k, own in places.items() if any(body.dwithin(shapely.Point(e), TOUCHING) for e in own)
    }
