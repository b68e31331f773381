"""The SAFT project, for the student's own fluid."""

from typing import Any

import numpy as np

from ...errors import ThermoError
from ...models.registry import model
from ...solvers.calls import critical_point, saturation
from ..diagnosis import (
    LN_FOR_LOG10,
    MISSING_M,
    WRONG_ROOT,
    Wrong,
    consistent,
    function,
    number,
    outputs,
    require_attempt,
    vanishes,
)
from ..project import Project

REDUCED_TEMPERATURES = (0.55, 0.7, 0.85, 0.97)


def _saft(fluid: str, **changes: float) -> Any:
    found = model("saft-hr", fluid, **changes)
    if found.parameters["scheme"]:
        raise ThermoError(
            f"{found.fluid} associates, and the project is for a fluid that does not."
        )
    return found


def problem_1(a_res: Any, Z: Any, *, fluid: str) -> None:
    saft = _saft(fluid)
    point, m = critical_point(saft), saft.m
    cases = [(Tr * point.T, x * point.rho) for Tr, x in ((0.6, 3.0), (0.9, 0.1), (1.3, 1.2))]

    def scaled(hard: float, dispersion: float, chain: float) -> Any:
        return lambda T, rho: np.dot([hard, dispersion, chain], list(saft.terms(T, rho).values()))

    slips = {
        MISSING_M: scaled(1 / m, 1 / m, 1),
        f"{MISSING_M} Look at the hard-sphere term.": scaled(1 / m, 1, 1),
        f"{MISSING_M} Look at the dispersion term.": scaled(1, 1 / m, 1),
        f"{MISSING_M} Look at the packing fraction.": lambda T, rho: saft.a_res(T, rho / m),
        "Check the sign of the chain term.": scaled(1, 1, -1),
        f"In the chain term: {LN_FOR_LOG10}": scaled(1, 1, 1 / np.log(10)),
        "The well depth lacks its factor 1 + e/kT.": _saft(fluid, e_k=0).a_res,
        "e/k is not 10 K for this fluid.": _saft(fluid, e_k=10).a_res,
    }
    try:
        vanishes("a_res", a_res, (point.T, 1e-14 * point.rho))
        function("a_res", a_res, saft.a_res, cases, slips)
    except Wrong as wrong:
        if _works_in_cm3(a_res, saft, *cases[1]):
            raise Wrong("a_res: v00 is in cm³/mol and rho in mol/m³. Check the units.") from None
        raise wrong
    consistent(a_res, Z, cases)


def _works_in_cm3(a_res: Any, saft: Any, T: float, rho: float) -> bool:
    try:
        return bool(np.isclose(a_res(T, 1e-6 * rho), saft.a_res(T, rho)))
    except Exception:  # the student's own error is reported instead
        return False


def problem_2(coexistence: Any, *, fluid: str) -> None:
    saft = _saft(fluid)
    cases = [(Tr * critical_point(saft).T,) for Tr in REDUCED_TEMPERATURES]
    for (T,), result in zip(cases, outputs("coexistence", coexistence, cases), strict=True):
        edge, where = saturation(saft, T), f"at {T:.1f} K"
        try:
            P, liquid, vapor = map(float, result)
        except (TypeError, ValueError):
            raise Wrong(
                "coexistence should return three numbers: P, rho_liquid, rho_vapor."
            ) from None
        if np.isclose(liquid, vapor, rtol=1e-2):
            raise Wrong(f"{WRONG_ROOT} The two densities are equal {where}: the trivial solution.")
        far_off = abs(liquid / edge.rho_liquid - 1) > 0.2
        if far_off and 1.1 * edge.rho_vapor < liquid < saft.rho_max(T):
            raise Wrong(f"{WRONG_ROOT} The liquid {where} is on a false branch.")
        right = [edge.rho_liquid, edge.rho_vapor]
        slips = {"Return the liquid's density first.": right[::-1]}
        number(f"The pair of densities {where}", [liquid, vapor], right, slips, rtol=1e-4)
        number(f"The pressure {where}", P, edge.P, rtol=1e-4)


def problem_3(Tc: Any, Pc: Any, rho_c: Any, *, fluid: str) -> None:
    point = critical_point(_saft(fluid))
    require_attempt(Tc=Tc, Pc=Pc, rho_c=rho_c)
    real = Project.for_fluid(fluid).constants.Tc.get("fluid", np.inf)
    number("Tc", Tc, point.T, {"That is the real fluid's. SAFT has its own.": real}, rtol=1e-4)
    number("Pc", Pc, point.P)
    number("rho_c", rho_c, point.rho, {"That is the critical volume.": 1 / point.rho})


def problem_4(omega_a: Any, omega_b: Any, *, fluid: str) -> None:
    _saft(fluid)
    require_attempt(omega_a=omega_a, omega_b=omega_b)
    right = Project.for_fluid(fluid).constants.loc["saft-hr", ["omega_a", "omega_b"]].to_numpy()
    for name, answer, value, other in zip(
        ("omega_a", "omega_b"), (omega_a, omega_b), right, right[::-1], strict=True
    ):
        slips = {
            LN_FOR_LOG10: (value + 1) * np.log(10) - 1,
            "The definition of omega has a -1 in it.": value + 1,
            "(a) uses the fluid's Tc and Pc, and (b) the model's own.": other,
        }
        # omega may be near zero, so the tolerance is on omega itself: half of the third decimal.
        number(name, answer, value, slips, rtol=0 if np.isnan(value) else 6e-4 / abs(value))


def problem_5(aad_saft: Any, aad_cubic: Any, *, fluid: str, cubic: str = "pr") -> None:
    _saft(fluid)
    require_attempt(aad_saft=aad_saft, aad_cubic=aad_cubic)
    found = Project.for_fluid(fluid, cubic).deviations

    def statistic(column: str, name: str) -> list[float]:
        values = {} if found is None else found[column]
        return [values.get((name, quantity), np.nan) for quantity in ("P", "rho_liquid")]

    for label, answer, name in (("aad_saft", aad_saft, "saft-hr"), ("aad_cubic", aad_cubic, cubic)):
        slips = {
            "That is the bias. The AAD takes absolute values.": statistic("bias", name),
            "Give the vapour pressure's first.": statistic("aad", name)[::-1],
        }
        number(label, answer, statistic("aad", name), slips, rtol=5e-3)
