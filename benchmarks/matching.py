"""Matches the same records with pyxl and with REQPY, and judges both with `assess`."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from reqpy_M import generate_single_component_compatible_record

from benchmarks.common import timed
from pyxl.codes.sni1726.spectrum import DesignSpectrum
from pyxl.motions.match import assess, match_motion
from pyxl.motions.motion import Motion, Target
from pyxl.motions.pairs import find_pairs
from pyxl.motions.read import read_motion

TARGET = DesignSpectrum(0.7, 0.5, 20).sa
RANGE = (0.15, 3.0)


def match_with_reqpy(motion: Motion, target: Target, t_from: float, t_to: float) -> Motion:
    periods = np.geomspace(0.01, 10, 300)
    result = generate_single_component_compatible_record(
        motion.acceleration, 1 / motion.dt, periods, target(periods), T1PSA=t_from, T2PSA=t_to
    )
    return replace(motion, acceleration=result["sc"])


def measure(records: Path, folder: Path) -> None:
    motions = [read_motion(each.path) for pair in find_pairs(records).pairs for each in (pair.x, pair.y)]
    totals = []
    for name, match in (("pyxl", match_motion), ("REQPY", match_with_reqpy)):
        match(motions[0], TARGET, *RANGE)  # REQPY compiles on its first call
        found = [timed(partial(match, each, TARGET, *RANGE)) for each in motions]
        fits = [
            assess(matched, TARGET, *RANGE, each) for (matched, _), each in zip(found, motions, strict=True)
        ]
        totals.append(np.mean([seconds for _, seconds in found]))
        misfit, likeness = max(abs(each.misfit) for each in fits), min(each.similarity for each in fits)
        print(f"{name:6}{totals[-1]:5.2f} s each, largest misfit {misfit:.1%}, correlation {likeness:.2f}")
    print(f"{totals[1] / totals[0]:.1f} times faster (target 10)")
