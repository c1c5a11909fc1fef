"""Supports, diaphragms and ties, as one matrix from the independent freedoms to all of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
from scipy import sparse

from pyxl.calc import Indices
from pyxl.structure.frame import RZ, UX, UY, Frame

_CANCELLED = 1e-9
# A tie's largest factor is about 1. With less than this left of it, it repeats others but for rounding.
_REPEATED = 1e-5


def expansion(frame: Frame) -> tuple[sparse.csr_array, Indices]:
    """The matrix, whose first columns are the masters, and the freedom behind each other column."""
    entries: list[tuple[int, int, float]] = []
    for index, diaphragm in enumerate(frame.diaphragms):
        ux, uy, rz = range(3 * index, 3 * index + 3)
        for node in diaphragm.nodes:
            dx, dy = frame.nodes[node, :2] - diaphragm.centre
            entries += [(6 * node + UX, ux, 1.0), (6 * node + UX, rz, -dy), (6 * node + UY, uy, 1.0)]
            entries += [(6 * node + UY, rz, dx), (6 * node + RZ, rz, 1.0)]
    held = {6 * node + freedom for node, freedoms in frame.supports.items() for freedom in freedoms}
    slaves = _eliminate({k: v for k, v in tie.items() if k not in held} for tie in frame.ties)
    taken = held | {row for row, _, _ in entries} | slaves.keys() | set(frame.kept)
    inner = [freedom for freedom in range(6 * len(frame.nodes)) if freedom not in taken]
    column = {
        freedom: index for index, freedom in enumerate([*frame.kept, *inner], 3 * len(frame.diaphragms))
    }
    entries += [(freedom, index, 1.0) for freedom, index in column.items()]
    entries += [(slave, column[k], v) for slave, terms in slaves.items() for k, v in terms.items()]
    rows, columns, values = zip(*entries, strict=True) if entries else ((), (), ())
    shape = (6 * len(frame.nodes), frame.master_count + len(inner))
    return sparse.csr_array((values, (rows, columns)), shape=shape), np.array(inner, dtype=int)


def _eliminate(ties: Iterable[Mapping[int, float]]) -> dict[int, dict[int, float]]:
    """Gauss-Jordan, since ties chain and repeat where walls meet. Each slave in terms of free freedoms."""
    slaves: dict[int, dict[int, float]] = {}
    users: dict[int, set[int]] = defaultdict(set)
    for tie in ties:
        terms = _substituted(tie, slaves)
        if max(map(abs, terms.values()), default=0.0) < _REPEATED:
            continue
        slave = max(terms, key=lambda freedom: abs(terms[freedom]))
        pivot = terms.pop(slave)
        slaves[slave] = {freedom: -value / pivot for freedom, value in terms.items()}
        for user in (slave, *users.pop(slave, ())):
            slaves[user] = _substituted(slaves[user], slaves)
            for freedom in slaves[user]:
                users[freedom].add(user)
    return slaves


def _substituted(terms: Mapping[int, float], slaves: Mapping[int, Mapping[int, float]]) -> dict[int, float]:
    total: dict[int, float] = defaultdict(float)
    for freedom, value in terms.items():
        for free, share in slaves.get(freedom, {freedom: 1.0}).items():
            total[free] += value * share
    return {freedom: value for freedom, value in total.items() if abs(value) > _CANCELLED}
