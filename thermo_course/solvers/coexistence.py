"""Equal pressure and chemical potential between a vapour branch and a liquid branch."""

from collections.abc import Callable

import numpy as np

from ..taylor import Array
from .roots import find_roots

LOWEST_PRESSURE = 1e-280  # Pa; a vapour's density still fits in a float


def equal_fugacity(
    difference: Callable[[Array, Array], tuple[Array, Array]], P_low: Array, P_high: Array
) -> Array:
    """The pressure, between those at which each phase ceases, that makes them equally stable.

    ``difference(P, index)`` gives the vapour's ln phi and Z less the liquid's. The second is the
    slope of the first in ln P, and is positive, so there is one root at most. Since each phase
    keeps to its own branch, the trivial solution cannot arise.
    """
    P_low = np.maximum(P_low, LOWEST_PRESSURE)
    low, high = np.log(P_low), np.log(P_high)
    start = np.where(low < high, np.log((P_low + P_high) / 2), np.nan)
    mismatch = np.full(start.shape, np.nan)

    def residual(ln_P: Array, i: Array) -> tuple[Array, Array]:
        mismatch[i], slope = difference(np.exp(ln_P).clip(P_low[i], P_high[i]), i)
        return mismatch[i], slope

    ln_P = find_roots(residual, low, high, start, lambda x, i: np.minimum(1, 100 * (high - low)[i]))
    return np.where(abs(mismatch) < 1e-7, np.exp(ln_P), np.nan)
