"""Newton's method held inside a bracket, for many equations at once."""

from collections.abc import Callable

import numpy as np

from ..taylor import Array

NEWTON_TOLERANCE = 1e-9  # the step that is this small is still taken, which squares the error
BRACKET_TOLERANCE = 1e-13
MAX_STEPS = 200


def find_roots(
    residual: Callable[[Array, Array], tuple[Array, Array]],
    low: Array,
    high: Array,
    start: Array,
    scale: Callable[[Array, Array], Array] = lambda x, index: abs(x),
) -> Array:
    """Where each residual, negative at ``low`` and positive at ``high``, changes sign.

    ``residual(x, index)`` gives the values and slopes of the equations with those indices; a value
    may be infinite, to say only on which side x lies. Tolerances are relative to ``scale``.
    An equation whose start is NaN, or that does not converge, gives NaN.
    """
    roots = np.full(start.shape, np.nan)
    index = np.flatnonzero(np.isfinite(start))
    x, low, high = start[index], low[index], high[index]
    last = before_last = 2 * (high - low)
    for _ in range(MAX_STEPS):
        if not index.size:
            break
        value, slope = residual(x, index)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        newton = np.where(value == 0, 0.0, -value / slope)
        size, rounding = scale(x, index), 4 * np.spacing(abs(x))

        arrived = np.isfinite(slope) & (
            abs(newton) <= np.maximum(NEWTON_TOLERANCE * size, rounding)
        )
        promising = (low < x + newton) & (x + newton < high) & (abs(newton) < abs(before_last) / 2)
        step = np.where(arrived | promising, newton, (low + high) / 2 - x)
        x, last, before_last = x + step, step, last

        done = arrived | (high - low <= np.maximum(BRACKET_TOLERANCE * size, rounding))
        done, failed = done & ~np.isnan(value), np.isnan(value)
        roots[index[done]] = x[done]
        going = ~(done | failed)
        index, x, low, high, last, before_last = (
            array[going] for array in (index, x, low, high, last, before_last)
        )
    return roots
