"""The largest magnitude of many linear quantities over many states, without working out most of them."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from pyxl.calc import Array

# Takes (quantities, masters), each row a quantity for unit movements, and gives each one's peak.
Peak = Callable[[Array], Array]
# Neighbouring states that are bounded together, and how many such stretches and rows are taken at once.
_STRETCH, _STRETCHES_AT_ONCE, _ROWS_AT_ONCE = 32, 256, 4096
# With fewer states than this, bounding costs more than it saves.
_FEW_STATES = 1024


def peak_over(states: Array) -> Peak:
    """`states` is (masters, steps)."""
    if states.shape[1] < _FEW_STATES:
        return lambda rows: np.abs(rows @ states).max(axis=1)
    return peak_of_all([Stretches([states])])


def peak_of_all(histories: Sequence["Stretches"]) -> Peak:
    def peak(rows: Array) -> Array:
        best = np.zeros(len(rows), dtype=np.float32)
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            for each in histories:
                each.raise_to_peaks(rows[first : first + _ROWS_AT_ONCE], best[first : first + _ROWS_AT_ONCE])
        return best.astype(float)

    return peak


class Stretches:
    """States, kept so that a stretch of them is passed over where a bound shows that it cannot hold a peak.

    In axes that make the states' covariance the identity, no quantity exceeds its length times the state's,
    which rules out the quiet parts of a record; a box round each stretch rules out most of the rest.
    """

    def __init__(self, parts: Iterable[Array]) -> None:
        """Each part is (masters, steps). The first sets the axes, and any axes would give the same peaks."""
        white: list[NDArray[np.float32]] = []
        for states in parts:
            if not white:
                spread, axes = np.linalg.eigh(states @ states.T)
                sizes = np.sqrt(np.maximum(spread, 1e-12 * spread[-1] + 1e-30))
            # Single precision halves the time, and six figures are more than any input has.
            white.append(np.zeros((-(-states.shape[1] // _STRETCH), _STRETCH, len(states)), dtype=np.float32))
            white[-1].reshape(-1, len(states))[: states.shape[1]] = states.T @ (axes / sizes)
        self._axes, self._white = axes * sizes, np.concatenate(white)
        lengths = np.sqrt(np.einsum("ksm,ksm->ks", self._white, self._white).max(axis=1))
        self._order = np.argsort(-lengths)
        middles = self._white[:, _STRETCH // 2]
        reaches = np.maximum(self._white.max(axis=1) - middles, middles - self._white.min(axis=1))
        self._lengths, self._middles, self._reaches = (
            each[self._order] for each in (lengths, middles, reaches)
        )

    def raise_to_peaks(self, rows: Array, best: Array) -> None:
        turned = (rows @ self._axes).astype(np.float32)
        sizes = np.linalg.norm(turned, axis=1)
        for first in range(0, len(self._order), _STRETCHES_AT_ONCE):
            live = np.flatnonzero(sizes * self._lengths[first] > best)
            some = slice(first, first + _STRETCHES_AT_ONCE)
            if not len(live):
                break
            own = turned[live]
            bounds = np.abs(self._middles[some] @ own.T)
            best[live] = np.maximum(best[live], bounds.max(axis=0))
            bounds += self._reaches[some] @ np.abs(own).T
            possible = bounds > best[live]
            for k in np.flatnonzero(possible.any(axis=1)).tolist():
                which = live[possible[k]]
                values = self._white[self._order[first + k]] @ turned[which].T
                best[which] = np.maximum(best[which], np.abs(values).max(axis=0))
