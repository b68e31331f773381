"""The vapour–liquid critical point of a Helmholtz function."""

from typing import NamedTuple

import numpy as np

from ..models.base import HelmholtzModel
from ..taylor import Array, expand
from .isotherms import GRID, Scan, flattest, scan, stiffness, stiffness_slope
from .roots import find_roots

TEMPERATURES = np.geomspace(0.05, 3e4, 64)  # low enough for a model in reduced units
USUALLY_ABOVE = 50.0  # K; the colder isotherms are scanned only if they are needed
PATCH = 6  # isotherms, and densities on each, through which a polynomial is laid
POWERS = np.arange(PATCH)
# They take the powers of x to those powers' derivatives, of order 0, 1 and 2.
DERIVATIVES = np.array([np.linalg.matrix_power(np.diag(POWERS[1:], 1), n) for n in range(3)])


class Critical(NamedTuple):
    """At t = 1 - T/Tc just below it, P/Pc = 1 - slope t, and rho/rho_c = 1 ± width sqrt(t)."""

    T: float
    P: float
    rho: float
    slope: float
    width: float


def find_critical_point(model: HelmholtzModel) -> Critical | None:
    """Where the loop next to the vapour closes on heating; None if it never does.

    Other loops close too, in some equations. They are passed over, since they do not adjoin the
    vapour or do not have 0 < Z < 1.
    """
    return _hottest(model, TEMPERATURES[TEMPERATURES > USUALLY_ABOVE]) or _hottest(
        model, TEMPERATURES
    )


def _hottest(model: HelmholtzModel, T: Array) -> Critical | None:
    found = scan(model, T)
    condenses = found.condenses
    for row in np.flatnonzero(condenses[:-2] & ~condenses[1:-1])[::-1]:
        first = max(found.vapor_points[row] - 1, 0)
        # Up to where repulsion first wins; a polynomial may bring Z below 1 again beyond that.
        last = first + np.argmax(np.append(found.Z[row, first + 1 :], 1) >= 1)
        window = np.linspace(found.rho[row, first], found.rho[row, last], 200)
        # The grid can miss the narrow loop of the next isotherm, so the bracket takes in two.
        bracket = T[[row, row + 2]]
        # The warmer isotherm's dip may lie at a lower density than the colder one's loop.
        point = _from_the_scan(model, T, found, row, slice(max(first - 5, 0), last + 1))
        if point and window[0] < point.rho < window[-1] and bracket[0] < point.T < bracket[1]:
            return point
        if point := _polish(model, *_last_instability(model, window, *bracket)):
            return point
    return None


def _from_the_scan(
    model: HelmholtzModel, T: Array, found: Scan, row: int, columns: slice
) -> Critical | None:
    """If the two isotherms around it each have one dip, the point follows by interpolation."""
    dips = found.stiffness[row : row + 2, columns]
    turns = np.diff(np.sign(np.diff(dips)))
    if not ((turns != 0).sum(axis=1) == 1).all():
        return None
    (below, above), where = flattest(np.tile(GRID[columns], (2, 1)), dips)
    shares = np.array([-above, below]) / (below - above)
    rough = 1 / (shares @ (1 / T[row : row + 2])), shares @ where
    return _polish(model, *_on_polynomial(T, found, row, *rough))


def _on_polynomial(
    temperatures: Array, found: Scan, row: int, T: float, fraction: float
) -> tuple[float, float]:
    """A better T and rho than this T and rho/rho_max, from the scan's nearest points.

    These are the steps of ``_polish``, at a small part of the cost: on a polynomial through the
    stiffness, in the relative changes of 1/T and of the fraction.
    """
    top = min(max(row - 2, 0), len(temperatures) - PATCH)
    left = min(max(int(np.searchsorted(GRID, fraction)) - PATCH // 2, 0), len(GRID) - PATCH)
    rows, columns = slice(top, top + PATCH), slice(left, left + PATCH)
    nodes = np.array([T / temperatures[rows], GRID[columns] / fraction]) - 1
    if not (np.diff(nodes) != 0).all() or not np.isfinite(nodes).all():
        return T, np.nan
    by_T, by_rho = np.linalg.inv(nodes[..., None] ** POWERS)
    c, move = by_T @ found.stiffness[rows, columns] @ by_rho.T, np.zeros(2)
    for _ in range(3):
        x, y = (move[:, None] ** POWERS @ DERIVATIVES).swapaxes(0, 1)
        (value, slope, curvature), (value_T, slope_T, _) = x[:2] @ c @ y.T
        move += _newton_step(value, slope, curvature, value_T, slope_T)
    if not abs(move).max() < 0.3:
        return T, fraction * found.rho[row, -1]
    limit = move[0] ** POWERS @ by_T @ found.rho[rows, -1]
    return T / (1 + move[0]), fraction * (1 + move[1]) * limit


def _newton_step(
    value: Array, slope: Array, curvature: Array, value_T: Array, slope_T: Array
) -> tuple[Array, Array]:
    """The changes in temperature and density that bring the stiffness and its slope to zero."""
    determinant = value_T * curvature - slope * slope_T
    return (
        (slope * slope - value * curvature) / determinant,
        (value * slope_T - slope * value_T) / determinant,
    )


def _last_instability(
    model: HelmholtzModel, window: Array, T_low: float, T_high: float
) -> tuple[float, float]:
    """The T at which the least stiffness over a window of densities is zero, and that density."""
    weakest = [window[0]]

    def least_stiffness(T: Array, _: Array) -> tuple[Array, Array]:
        a = expand(model.a_res, [T, window], ((1, 2),))
        values = np.where(np.isfinite(a[0, 0] + stiffness(a)), stiffness(a), np.inf)
        n = [values.argmin()]
        weakest[:] = window[n]
        return values[n], (2 * a[1, 1] + a[1, 2])[n] / T

    low, high = np.array([T_low]), np.array([T_high])
    T = find_roots(least_stiffness, low, high, np.sqrt(low * high), scale=lambda T, _: 1e4 * T)
    return float(T[0]), float(weakest[0])


def _polish(model: HelmholtzModel, T: float, rho: float) -> Critical | None:
    """Newton's method in ln T and ln rho on dP/drho = d²P/drho² = 0."""
    size = np.inf
    for _ in range(30):
        fresh = size > 2e-5  # after a smaller step, the costly Jacobian is as good as it was
        a = expand(model.a_res, [T, rho], ((1, 3), (0, 4)) if fresh else ((0, 3),))
        if fresh:
            curvature = 2 * a[0, 1] + 10 * a[0, 2] + 7 * a[0, 3] + a[0, 4]
            Z_T, value_T = a[1, 1], 2 * a[1, 1] + a[1, 2]
            slope_T = 2 * a[1, 1] + 4 * a[1, 2] + a[1, 3]
        step = _newton_step(stiffness(a), stiffness_slope(a), curvature, value_T, slope_T)
        T, rho = T * np.exp(step[0].clip(-0.02, 0.02)), rho * np.exp(step[1].clip(-0.05, 0.05))
        size = float(max(map(abs, step)))
        if not size >= (3e-8 if fresh else 3e-9):  # the step just taken leaves almost no error
            Z = 1 + a[0, 1] + Z_T * step[0] + (a[0, 1] + a[0, 2]) * step[1]
            if not (curvature > 0 and value_T > 0 and 0 < Z < 1 and np.isfinite(a[0, 0])):
                break
            P, width = Z * rho * model.gas_constant * T, np.sqrt(6 * value_T / curvature)
            return Critical(*map(float, (T, P, rho, 1 + Z_T / Z, width)))
    return None
