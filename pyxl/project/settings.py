"""Choices of method. The defaults follow the standards; a thesis habit is always an explicit choice."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Modelling:
    """`rigid_zone` is the share of each joint, from its centre to the face, that does not bend.

    `crack_wall_columns`: a column cast into a wall takes the wall's factor, on its area as on its inertia.
    """

    cracked_column: float = 0.70
    cracked_beam: float = 0.35
    cracked_wall: float = 0.35
    beam_torsion: float = 1.0
    rigid_zone: float = 0.5
    shear_deformation: bool = True
    p_delta: bool = True
    pinned_base: bool = False
    crack_wall_columns: bool = False


@dataclass(frozen=True)
class Settings:
    modelling: Modelling = Modelling()
    # Where a use sets a share by itself, the larger of the two counts.
    live_in_weight: float = 0.0
    reduce_live_load: bool = False
    pattern_live_load: bool = True
    deduct_overlaps: bool = False
    share_masonry: bool = False
    period: Literal["computed", "at_least_approximate", "approximate"] = "computed"
    accidental_torsion: Literal["when_required", "always"] = "when_required"
    design_forces: Literal["dynamic", "spectrum", "history", "static"] = "dynamic"
    record_scaling: Literal["match", "amplitude", "pga", "none"] = "match"
    # Either end left out is the one that 7.9.2.3.1 gives.
    match_from: float | None = None
    match_to: float | None = None
    synthetic_pairs: int = 3
    seed: int = 1
    damping: float = 0.05
    damping_model: Literal["constant", "rayleigh"] = "constant"
    integration: Literal["exact", "newmark"] = "exact"
    drift_over_rho: Literal["standard", "always"] = "standard"
    drift_scaling: Literal["standard", "always"] = "standard"
    drift_point: Literal["projected", "own_centres"] = "projected"
    performance_by: Literal["storey", "roof"] = "storey"
    force_tables: Literal["cases", "combinations"] = "cases"
    # A grid line's axis and name; None picks the busiest line.
    diagram_line: tuple[int, str] | None = None
    # The direction of the analysis's X axis, in degrees; None follows the frames.
    axes_angle: float | None = None
