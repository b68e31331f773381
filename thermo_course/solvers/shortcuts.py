"""Quick answers, by Newton's method from the isotherms that were scanned once for the model.

An answer counts only if it lies where the scanned isotherms on either side both have that phase.
Anything else is NaN, and the caller scans that temperature itself.
"""

from functools import cached_property

import numpy as np

from ..models.base import HelmholtzModel
from ..taylor import Array, Expansion, expand
from .coexistence import LOWEST_PRESSURE
from .critical import Critical
from .isotherms import LiquidTrack, Scan, scan, stiffness, stiffness_slope

STEPS = 8
HEATING = np.geomspace(30, 1, 24)  # multiples of Tc
NARROW_LOOP = 2e-3  # of rho_c (1 - T/Tc near 1e-6); rounding error hides a narrower loop


def _between(table: Array, T: Array) -> tuple[Array, Array]:
    """The row just warmer than each T, and the way to the next, from 0 to 1 (NaN outside)."""
    row = (np.searchsorted(-table, -T) - 1).clip(0, len(table) - 2)
    share = (table[row] - T) / (table[row] - table[row + 1])
    return row, np.where((share >= 0) & (share <= 1), share, np.nan)


def _moved(rho: Array, step: Array, top: Array) -> Array:
    """rho (1 + step), bent so that it is exact beside a pole at ``top``, and never crosses it."""
    return rho + rho * step / np.maximum(1 + rho * step / (top - rho), 0.2)


class _Lookup:
    """Linear interpolation along one branch of each isotherm, in a quantity that rises on it."""

    def __init__(self, rising: Array, on_branch: Array) -> None:
        self.flat = np.flatnonzero(on_branch)
        self.x, counts = rising.ravel()[self.flat], on_branch.sum(axis=1)
        self.end = counts.cumsum()
        self.start, self.usable = self.end - counts, counts > 1
        self.keys = self.flat // on_branch.shape[1] + 1j * self.x  # sorted by row, then by x

    def __call__(self, row: Array, x: Array, *tables: Array) -> list[Array]:
        if len(self.x) < 2:
            return [x * np.nan for _ in tables]
        right = np.searchsorted(self.keys, row + 1j * np.nan_to_num(x))
        right = np.minimum(np.maximum(right, self.start[row] + 1), self.end[row] - 1).clip(1)
        share = (x - self.x[right - 1]) / (self.x[right] - self.x[right - 1])
        share = np.where(self.usable[row], share, np.nan)
        ends = (table.ravel()[self.flat[[right - 1, right]]] for table in tables)
        return [left + share * (right - left) for left, right in ends]


class Roots:
    """One phase, on isotherms at falling temperatures."""

    def __init__(self, model: HelmholtzModel, T: Array, found: Scan, on_branch: Array) -> None:
        self.model, self.T, self.found, self.on_branch = model, T, found, on_branch
        self.low = np.where(on_branch[:, 0], 0, np.where(on_branch, found.rho, np.inf).min(axis=1))
        self.high = np.where(on_branch, found.rho, 0).max(axis=1)

    @cached_property
    def _by_pressure(self) -> _Lookup:
        return _Lookup(self.found.P, self.on_branch)

    def density(self, T: Array, P: Array) -> Array:
        answer = np.full(T.shape, np.nan)
        if np.isnan(P).all():
            return answer
        row, share = _between(self.T, T)
        rows = np.stack([row, row + 1])
        low, high = self.low[rows].max(axis=0), self.high[rows].min(axis=0)
        top = self.found.rho[rows, -1].min(axis=0)
        (warm, cold), gas = self._by_pressure(rows, P, self.found.rho)[0], low == 0
        rho = np.where(gas, 1 / ((1 - share) / warm + share / cold), warm + share * (cold - warm))
        ideal = P / (self.model.gas_constant * T)
        rho = np.where(gas & (ideal < 1e-6 * top), ideal + 0 * share, rho)

        i = np.flatnonzero((low < rho) & (rho < high))
        for n in range(STEPS):
            if not i.size:
                break
            a = expand(self.model.a_res, [T[i], rho[i]], ((0, 2 if n else 3),))
            slope, gap = stiffness(a), top[i] / rho[i] - 1
            step = (ideal[i] / rho[i] - 1 - a[0, 1]) / slope
            if not n:  # Halley's correction, less what _moved supplies
                step /= (1 + step * (stiffness_slope(a) / slope / 2 - 1 / gap)).clip(0.5, 2)
            rho[i] = _moved(rho[i], step, top[i])
            sound = (slope > 0) & np.isfinite(a[0, 0]) & (low[i] < rho[i]) & (rho[i] < high[i])
            done = abs(step) < 3e-8 * np.minimum(gap, 1) * np.minimum(slope, 1)
            answer[i[sound & done]] = rho[i[sound & done]]
            i = i[sound & ~done]
        return answer


def above_critical(model: HelmholtzModel, Tc: float) -> Roots:
    found = scan(model, Tc * HEATING)
    return Roots(model, Tc * HEATING, found, (found.branch == 0) & ~found.condenses[:, None])


class BelowCritical:
    """The liquid, the vapour and their coexistence, from the isotherms of the liquid's track."""

    def __init__(self, model: HelmholtzModel, critical: Critical, track: LiquidTrack) -> None:
        self.model, self.critical, self.T, self.found = model, critical, track.T, track.found
        on_vapor = (track.found.branch == 0) & ~track.on_liquid
        self.vapor = Roots(model, track.T, track.found, on_vapor)
        self.liquid = Roots(model, track.T, track.found, track.on_liquid)

    @cached_property
    def _rough(self) -> tuple[Array, Array, Array]:
        """P and the two densities of each isotherm, from equal pressures at equal mu."""
        found, rows, RT = self.found, np.arange(len(self.T)), self.model.gas_constant * self.T
        ln_rho = np.log(found.rho)
        mu = ln_rho + found.a + found.Z - 1
        vapor, liquid = (_Lookup(mu, side.on_branch) for side in (self.vapor, self.liquid))
        at = np.where(self.vapor.on_branch, mu, -np.inf).max(axis=1)
        for _ in range(4):
            P_liquid, rho_liquid = liquid(rows, at, found.P, found.rho)
            dilute = at < mu[:, 0]
            excess, Z = vapor(rows, np.where(dilute, mu[:, 0], at), ln_rho - mu, found.Z)
            rho_vapor = np.exp(at + excess)
            P = Z * rho_vapor * RT
            at = at - (P_liquid - P) / (RT * (rho_liquid - rho_vapor))
        P[0], rho_vapor[0], rho_liquid[0] = self.critical.P, self.critical.rho, self.critical.rho
        sensible = (np.diff(P, prepend=np.inf) < 0) & (P > LOWEST_PRESSURE)
        sensible = np.logical_and.accumulate(sensible & (rho_liquid >= rho_vapor))
        P, rho_vapor, rho_liquid = np.where(sensible, [P, rho_vapor, rho_liquid], np.nan)
        return P, rho_vapor, np.minimum(rho_liquid, self.liquid.high)

    def candidates(self, T: Array, P: Array) -> list[Array]:
        """Whether the liquid may be the stable phase, and whether the vapour may."""
        row, _ = _between(self.T, T)
        boiling = self._rough[0]
        highest = np.minimum(1.5 * boiling[row], self.critical.P) + 0 * boiling[row + 1]
        return [~(P < boiling[row + 1] / 1.5), ~(P > highest)]

    def _estimates(self, T: Array) -> Array:
        """Both densities, interpolated in forms that are nearly flat right up to Tc."""
        _, rho_vapor, rho_liquid = self._rough
        Tc, _, rho_c, _, width = self.critical
        roots, root = np.sqrt(1 - self.T / Tc), np.sqrt(np.maximum(1 - T / Tc, 0))
        thinning, swelling = np.log(rho_c / rho_vapor) * self.T / Tc, rho_liquid / rho_c - 1
        vapor, liquid = (
            root * np.interp(root, roots, np.append(width, x[1:] / roots[1:]), right=np.nan)
            for x in (thinning, swelling)
        )
        return rho_c * np.stack([np.exp(-vapor * Tc / T), 1 + liquid])

    def coexistence(self, T: Array) -> tuple[Array, Array]:
        """P, and the densities of the vapour and the liquid."""
        Tc, Pc, rho_c, slope, width = self.critical
        t, (row, _) = np.maximum(1 - T / Tc, 0), _between(self.T, T)
        top = np.minimum(self.found.rho[row, -1], self.found.rho[row + 1, -1])
        high = np.minimum(self.liquid.high[row], self.liquid.high[row + 1])
        start = self._estimates(T)
        start[1] = np.minimum(start[1], top * (1 - 1e-4))
        narrow = width * np.sqrt(t) < NARROW_LOOP
        P, rho = np.where(narrow, Pc * (1 - slope * t), np.nan), start.copy()

        i = np.flatnonzero(np.isfinite(start).all(axis=0) & ~narrow)
        for _ in range(STEPS):
            if not i.size:
                break
            here = rho[:, i]
            a = expand(self.model.a_res, [T[i], here], ((0, 3),))
            step, pressure = _toward_coexistence(here, a, top[i])
            rho[:, i] = here[0] * np.exp(step[0]), _moved(here[1], step[1], top[i])
            apart = 1 - here[0] / here[1]
            size = np.maximum(abs(step[0]), abs(step[1]) / np.minimum(top[i] / here[1] - 1, 1))
            sound = (stiffness(a) > 0).all(axis=0) & (abs(step[0]) < 5) & (apart > 0)
            # The step just taken cubes the error, unless rounding has the last word.
            done = size < 1e-5 * apart + 3e-14 / apart**3
            P[i[sound & done]] = (pressure * self.model.gas_constant * T[i])[sound & done]
            i = i[sound & ~done]

        # Each phase must be outside the warmer isotherm's loop, and near to where it was expected.
        margin = self.found.rho[row, -1] / 50
        inside = (rho[0] < self.vapor.high[row] + margin) & (rho[1] > self.liquid.low[row] - margin)
        near = abs(rho - start).max(axis=0) <= 0.1 * (start[1] - start[0])
        return np.where(inside & near & (rho[1] < high) & (P > LOWEST_PRESSURE), P, np.nan), rho


def _toward_coexistence(rho: Array, a: Expansion, top: Array) -> tuple[Array, Array]:
    """Third-order steps toward equal P and mu, and P/RT after them.

    The vapour's step is in ln rho, and the liquid's is for ``_moved``.
    """
    slope, curving = stiffness(a), stiffness_slope(a)
    pressure, mu = rho * (1 + a[0, 1]), np.log(rho) + a[0, 0] + a[0, 1]
    bend = np.stack([np.ones(top.shape), -2 * rho[1] / (top - rho[1])])  # rho''/rho of each step

    def solve(pressure: Array, mu: Array) -> Array:
        common = (pressure[0] - pressure[1] - rho[::-1] * (mu[0] - mu[1])) / (rho[1] - rho[0])
        return common / slope

    def after(step: Array) -> tuple[Array, Array]:
        """The second-order changes in P/RT and mu/RT."""
        second = (curving + bend * slope) * step**2 / 2
        return rho * second, second - slope * step**2 / 2

    step = solve(pressure, mu)
    correction = solve(*after(step))
    step = step + np.where(abs(correction) < abs(step).max(axis=0) / 2, correction, 0)
    return step, (pressure + rho * slope * step + after(step)[0])[0]
