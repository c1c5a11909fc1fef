"""The shapes of standard hooks (Tables 25.3.1 and 25.3.2, and 25.3.4). Lengths are in mm."""

import math


def bend_diameter(bar: float, tie: bool = False) -> float:
    """Inside the bend."""
    return bar * (4 if tie and bar <= 16 else 6 if bar < 26 else 8 if bar <= 36 else 10)


def standard_tail(bar: float) -> float:
    """The straight length after a main bar's 90° bend."""
    return 12 * bar


def seismic_tail(bar: float) -> float:
    """The straight length after a hoop's or a crosstie's 135° bend."""
    return max(6 * bar, 75.0)


def hook_height(bar: float) -> float:
    """Of a 90° standard hook, from the back of the bar to its end, rounded up to 10 mm."""
    return 10.0 * math.ceil((standard_tail(bar) + bend_diameter(bar) / 2 + bar) / 10 - 1e-6)
