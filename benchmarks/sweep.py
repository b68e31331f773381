"""Every model on every tabulated fluid, each answer judged against a brute-force isotherm.

The judge shares no solver code. It tabulates P and mu on a fine grid, cuts each isotherm into
rising runs, and looks the answers up in them. A refusal is right only where it finds nothing too.
"""

import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from multiprocessing import Pool
from typing import Any, NamedTuple

import numpy as np
from chemicals.triple import Tt
from tqdm import tqdm

import thermo_course as tc
from thermo_course.models.base import HelmholtzModel, density_limit
from thermo_course.models.reference import SaturationCorrelations
from thermo_course.models.registry import NAMES
from thermo_course.taylor import expand

FRACTIONS = np.concatenate(
    [
        np.geomspace(1e-14, 0.02, 200),
        np.linspace(0.021, 0.99, 1200),
        1 - np.geomspace(9e-3, 1e-12, 100),
    ]
)
PRESSURES = np.geomspace(1, 5e8, 24)
ABOVE_CRITICAL = np.array([3, 1.5, 1.1, 1.01, 1.0001])


class Run(NamedTuple):
    """A stretch of an isotherm on which pressure rises."""

    rho: np.ndarray
    P: np.ndarray
    mu: np.ndarray

    def reaches(self, P: Any) -> Any:
        return (self.P[0] <= P) & (P <= self.P[-1])

    def nearly_ends_at(self, P: Any) -> Any:
        """The true end lies up to one cell beyond the last point."""
        first, last = 2 * np.diff(self.P)[[0, -1]]
        below, above = self.P[0] - P, P - self.P[-1]
        return ((0 < below) & (below < 3 * first)) | ((0 < above) & (above < 3 * last))

    def holds(self, rho: Any, P: Any) -> Any:
        cell = np.searchsorted(self.P, P).clip(1, len(self.P) - 1)
        return (self.rho[cell - 1] * (1 - 1e-12) <= rho) & (rho <= self.rho[cell] * (1 + 1e-12))

    def potential(self, P: Any, RT: float) -> Any:
        """mu/RT, from the nearest point below and d mu = v dP."""
        n = (np.searchsorted(self.P, P) - 1).clip(0, len(self.P) - 2)
        if self.P[0] > 0 and self.rho[0] < 1e-9 * self.rho[-1]:
            return np.log(P) + np.interp(P, self.P, self.mu - np.log(self.P))
        volume = 2 / (self.rho[n] + np.interp(P, self.P, self.rho))
        return self.mu[n] + (P - self.P[n]) * volume / RT


def properties(model: Any, T: Any, rho: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """P, mu/RT and (dP/drho)/RT."""
    a = expand(model.a_res, [T, rho], ((0, 2),))
    P = rho * model.gas_constant * T * (1 + a[0, 1])
    return P, np.log(rho) + a[0, 0] + a[0, 1], 1 + 2 * a[0, 1] + a[0, 2]


def isotherms(model: Any, T: np.ndarray, critical: Any) -> Iterator[tuple[Run, Run | None]]:
    """The vapour and the liquid at falling T. Above Tc they are one run."""
    grid, thinnest = density_limit(model, T)[:, None] * FRACTIONS, 0.0
    for t, rho, P, mu, slope in zip(T, grid, *properties(model, T[:, None], grid), strict=True):
        rising = (np.diff(P) > 0) & np.isfinite(np.diff(mu)) & (slope[:-1] > 0) & (slope[1:] > 0)
        edges = np.flatnonzero(np.diff(np.r_[0, rising, 0])).reshape(-1, 2)
        runs = [Run(rho[i : j + 1], P[i : j + 1], mu[i : j + 1]) for i, j in edges]
        if t > critical.T:
            yield runs[0], runs[0]
            continue
        # The liquid is the densest run that has ordinary pressures.
        dense = [run for run in runs[1:] if run.P[0] < 10 * critical.P and run.P[-1] > critical.P]
        # It must also reach the last liquid's densities, or it is a bump inside the loop.
        liquid = dense[-1] if dense and dense[-1].rho[-1] > thinnest else None
        thinnest = liquid.rho[0] if liquid else thinnest
        if liquid and liquid.P[0] > runs[0].P[-1] and liquid is not runs[1]:
            # Of two liquids, only the lighter meets the vapour.
            liquid = Run(*np.hstack([np.array(runs[1])[:, runs[1].P < liquid.P[0]], liquid]))
        yield runs[0], liquid


def judge_critical(model: Any, point: Any) -> Iterator[str]:
    rho = point.rho * np.linspace(0.001, 1.3, 1300)
    below, at, above = (properties(model, point.T * x, rho) for x in (1 - 1e-4, 1, 1 + 1e-4))
    closes = below[2][999] < 0 and (above[2] > 0).all() and abs(at[2][999]) < 1e-5
    yield (
        "right"
        if closes and np.isclose(np.interp(point.rho, rho, at[0]), point.P)
        else "WRONG critical point"
    )


def judge_saturation(model: Any, T: float, found: Any, vapor: Run, liquid: Run | None) -> str:
    P, rho, RT = found[0], found[1:], model.gas_constant * T
    if np.isnan(P):
        low, high = (max(liquid.P[0], 1e-280), min(vapor.P[-1], liquid.P[-1])) if liquid else (1, 0)
        ends = np.array([low, high])
        if (
            liquid
            and low < high
            and np.prod(vapor.potential(ends, RT) - liquid.potential(ends, RT)) < 0
        ):
            return f"WRONG refusal of saturation at {T:g} K"
        return "refused: no coexistence" if liquid else "refused: no liquid"
    own, mu, slope = properties(model, T, rho)
    rounding = 1e-13 * (slope + 1e3)
    equal = (abs(own - P) <= 1e-8 * P + rho * RT * rounding).all() and np.ptp(mu) < 1e-8 + rounding[
        1
    ]
    placed = liquid and rho[0] <= vapor.rho[-1] and liquid.rho[0] <= rho[1] <= liquid.rho[-1]
    return "right" if equal and placed else f"WRONG saturation at {T:g} K"


def judge_densities(
    model: Any,
    T: float,
    found: dict[Any, np.ndarray],
    highest: float,
    vapor: Run,
    liquid: Run | None,
) -> Iterator[str]:
    P, RT = PRESSURES, model.gas_constant * T
    runs = {"vapor": vapor, "liquid": liquid}
    exists = {name: run.reaches(P) if run else P < 0 for name, run in runs.items()}
    unsure = {name: run.nearly_ends_at(P) if run else P < 0 for name, run in runs.items()}
    gain = vapor.potential(P, RT) - liquid.potential(P, RT) if liquid else 0 * P
    for phase, rho in found.items():
        if phase:
            allowed, doubt = {phase: exists[phase]}, unsure[phase]
        else:
            allowed = {
                "vapor": exists["vapor"] & (~exists["liquid"] | (gain < 1e-4)) & bool(liquid),
                "liquid": exists["liquid"] & (~exists["vapor"] | (gain > -1e-4)),
            }
            doubt = (unsure["vapor"] | unsure["liquid"]) & ~np.any(list(allowed.values()), axis=0)
        right = np.any(
            [ok & runs[name].holds(rho, P) for name, ok in allowed.items() if runs[name]]
            or [P < 0],
            axis=0,
        )
        own, _, slope = properties(model, T, rho)
        solved = (slope > 0) & (abs(own - P) <= 1e-8 * P + 1e-13 * rho * RT * (slope + 1e3))
        for n, refused in enumerate(np.isnan(rho)):
            if refused and P[n] > highest:
                yield "refused: outside its range"
            elif refused and not any(ok[n] for ok in allowed.values()):
                yield (
                    "refused: no such root" if liquid or phase == "vapor" else "refused: no liquid"
                )
            elif solved[n] and (right[n] or doubt[n]):
                yield "right"
            else:
                yield f"WRONG density at {T:g} K, {P[n]:g} Pa, phase {phase}: {rho[n]:g}"


def temperatures(model: Any, Tc: float) -> np.ndarray:
    triple = Tt(model.fluid.cas) if model.fluid else None
    coldest = triple / Tc if triple and triple < 0.9 * Tc else 0.35
    T = Tc * np.r_[ABOVE_CRITICAL, 0.9999, 0.999, 0.99, np.geomspace(0.975, coldest, 22)]
    return T.clip(*model.limits[:2]) if model.limits else T


def judge_no_critical_point(model: Any) -> str:
    """Right only if no isotherm's vapour gives way under attraction."""
    T = model.fluid.Tc * np.geomspace(0.35, 3, 200)[:, None]
    rho = density_limit(model, T) * FRACTIONS
    P, _, slope = properties(model, T, rho)
    end = np.arange(len(T)), (slope < 0).argmax(axis=1)
    condenses = (slope[end] < 0) & ((P / (rho * model.gas_constant * T))[end] < 1)
    return "WRONG refusal of a critical point" if condenses.any() else "refused: no critical point"


def judge_function(model: Any) -> Iterator[str]:
    try:
        critical = tc.critical_point(model)
    except tc.ThermoError:
        yield judge_no_critical_point(model)
        return
    T = temperatures(model, critical.T)
    highest = model.limits.P_max if model.limits else np.inf
    edge = tc.saturation(model, T, errors="nan")
    curve = np.column_stack([edge.P, edge.rho_vapor, edge.rho_liquid])
    phases = (None, "liquid", "vapor")
    rho = {x: tc.state(model, T[:, None], PRESSURES, phase=x, errors="nan").rho for x in phases}
    verdicts = []
    with np.errstate(all="ignore"):  # the judge's own arithmetic, not the solvers'
        verdicts += judge_critical(model, critical)
        for n, runs in enumerate(isotherms(model, T, critical)):
            if T[n] < critical.T:
                verdicts.append(judge_saturation(model, T[n], curve[n], *runs))
            verdicts += judge_densities(model, T[n], {x: rho[x][n] for x in phases}, highest, *runs)
    yield from verdicts


def judge_other(model: Any) -> Iterator[str]:
    """Lee–Kesler and CoolProp have no a_res to scan, so their answers must be consistent."""
    if isinstance(model, SaturationCorrelations):  # nothing is solved, and there are no states
        P = tc.saturation(model, np.linspace(*model.limits[:2], 26)).P
        yield from ("right" if rise > 0 else "WRONG order" for rise in np.diff(P))
        return
    T = temperatures(model, tc.critical_point(model).T)[len(ABOVE_CRITICAL) :]
    edge = tc.saturation(model, T, errors="nan")
    found = np.isfinite(edge.P)
    yield from ["refused: outside its range"] * int((~found).sum())
    P, liquid, vapor = edge.P[found], edge.rho_liquid[found], edge.rho_vapor[found]
    mismatch = abs(edge.liquid.ln_phi - edge.vapor.ln_phi)[found]
    sides = tc.state(model, T[found], P * [[0.99], [1.01]], errors="nan").rho
    with np.errstate(all="ignore"):
        wrong = (
            (mismatch > 1e-5)
            | (liquid <= vapor)
            | (sides[0] > vapor)
            | (sides[1] < liquid * (1 - 1e-9))
        )
    yield from (
        f"WRONG saturation at {t:g} K" if x else "right"
        for t, x in zip(T[found], wrong, strict=True)
    )


def judge(model: Any) -> Counter[str]:
    """How many answers had each verdict. A NumPy warning in a solver is an error."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        return Counter(
            (judge_function if isinstance(model, HelmholtzModel) else judge_other)(model)
        )


def _case(case: tuple[str, str]) -> tuple[tuple[str, str], Counter[str]]:
    try:
        return case, judge(tc.model(*case))
    except (tc.ThermoError, RuntimeWarning) as error:
        return case, Counter([f"WRONG: {error}"])


def main(names: list[str]) -> int:
    cases = [(name, fluid) for name in names for fluid in tc.list_fluids(name)]
    totals: dict[str, Counter[str]] = {name: Counter() for name in names}
    with Pool() as pool:
        for (name, fluid), verdicts in tqdm(
            pool.imap(_case, cases), total=len(cases), disable=None
        ):
            wrong = [verdict for verdict in verdicts if verdict.startswith("WRONG")]
            if wrong:
                tqdm.write(f"{name}, {fluid}: {len(wrong)}, such as {wrong[0]}")
            totals[name].update({"fluids": 1, "wrong": len(wrong)})
            totals[name].update({key: n for key, n in verdicts.items() if key not in wrong})
    for name, counts in {**totals, "all": sum(totals.values(), Counter())}.items():
        print(f"{name}: " + ", ".join(f"{count:,} {what}" for what, count in counts.items()))
    return int(any(counts["wrong"] for counts in totals.values()))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(NAMES)))
