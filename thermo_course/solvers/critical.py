"""The vapour–liquid critical point of a Helmholtz function."""

from typing import NamedTuple

import numpy as np

from ..models.base import HelmholtzModel
from ..taylor import Array, expand
from .isotherms import flattest, scan, stiffness, stiffness_slope
from .roots import find_roots

TEMPERATURES = np.geomspace(0.05, 3e4, 64)  # low enough for a model in reduced units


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
    found = scan(model, TEMPERATURES)
    condenses = found.condenses
    for row in np.flatnonzero(condenses[:-2] & ~condenses[1:-1])[::-1]:
        first = max(found.vapor_points[row] - 1, 0)
        # Up to where repulsion first wins; a polynomial may bring Z below 1 again beyond that.
        last = first + np.argmax(np.append(found.Z[row, first + 1 :], 1) >= 1)
        window = np.linspace(found.rho[row, first], found.rho[row, last], 200)
        # The grid can miss the narrow loop of the next isotherm, so the bracket takes in two.
        near, bracket = np.s_[row : row + 2, first : last + 1], TEMPERATURES[[row, row + 2]]
        if last - first > 2:
            point = _from_the_scan(model, found.rho[near], found.stiffness[near], bracket)
            if point and window[0] < point.rho < window[-1]:
                return point
        if point := _polish(model, *_last_instability(model, window, *bracket)):
            return point
    return None


def _from_the_scan(
    model: HelmholtzModel, rho: Array, stiffness: Array, bracket: Array
) -> Critical | None:
    """If the two isotherms around it each have one dip, the point follows by interpolation."""
    turns = np.diff(np.sign(np.diff(stiffness)))
    if not ((turns != 0).sum(axis=1) == 1).all():
        return None
    (below, above), where = flattest(rho, stiffness)
    share, ratio = below / (below - above), TEMPERATURES[0] / TEMPERATURES[1]
    point = _polish(model, bracket[0] / (1 + share * (ratio - 1)), where @ [1 - share, share])
    return point if point and bracket[0] < point.T < bracket[1] else None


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
    for _ in range(30):
        a = expand(model.a_res, [T, rho], ((1, 3), (0, 4)))
        value, slope = stiffness(a), stiffness_slope(a)
        curvature = 2 * a[0, 1] + 10 * a[0, 2] + 7 * a[0, 3] + a[0, 4]
        value_T, slope_T = 2 * a[1, 1] + a[1, 2], 2 * a[1, 1] + 4 * a[1, 2] + a[1, 3]
        determinant = value_T * curvature - slope * slope_T
        step_T = (slope * slope - value * curvature) / determinant
        step_rho = (value * slope_T - slope * value_T) / determinant
        T, rho = T * np.exp(step_T.clip(-0.02, 0.02)), rho * np.exp(step_rho.clip(-0.05, 0.05))
        if not max(abs(step_T), abs(step_rho)) >= 3e-8:  # the step just taken squares the error
            Z = 1 + a[0, 1] + a[1, 1] * step_T + (a[0, 1] + a[0, 2]) * step_rho
            if not (curvature > 0 and value_T > 0 and 0 < Z < 1 and np.isfinite(a[0, 0])):
                break
            P, width = Z * rho * model.gas_constant * T, np.sqrt(6 * value_T / curvature)
            return Critical(*map(float, (T, P, rho, 1 + a[1, 1] / Z, width)))
    return None
