"""RK, SRK and Peng–Robinson."""

from functools import partial
from typing import Any

import numpy as np

from ...fluids.fluid import fluid
from ...models.cubic import SoaveRedlichKwong
from ...models.registry import model
from ...solvers.calls import saturation, state
from ..diagnosis import LN_FOR_LOG10, WRONG_ROOT, choice, function, number


def problem_1(answer: Any) -> None:
    hints = {
        "a": "alpha(Tc) = 1 whatever kappa is, so the critical point cannot move.",
        "c": "alpha(Tc) = 1 whatever kappa is, and Zc depends only on the denominator.",
        "d": "A larger kappa makes the attraction stronger below Tc. Does that help evaporation?",
    }
    choice(answer, "b", hints)


def problem_2(omega_from_boiling: Any) -> None:
    def line(Tb: float, Tc: float, Pc: float, log: Any = np.log10, P: float = 101325) -> float:
        return -1 - log(P / Pc) * (1 / 0.7 - 1) / (Tc / Tb - 1)

    slips: dict[str, Any] = {
        LN_FOR_LOG10: partial(line, log=np.log),
        "The normal boiling point is at 101,325 Pa.": partial(line, P=1e5),
        "The definition of omega has a -1 in it.": lambda *given: line(*given) + 1,
    }
    cases = [(230.0, 370.0, 4.2e6), (450.0, 620.0, 2.1e6), (350.0, 510.0, 6.3e6)]
    function("omega_from_boiling", omega_from_boiling, line, cases, slips, rtol=1e-4)


def problem_3(cv_res: Any) -> None:
    srk = model("srk", "propane")
    cases = [(250.0, 12000.0), (400.0, 300.0), (500.0, 8000.0)]
    function("cv_res", cv_res, lambda T, rho: state(srk, T, rho=rho).cv_res, cases)


def problem_4(stable_density: Any) -> None:
    srk = model("srk", "propane")
    cases = [(330.0, 1.7e6), (330.0, 2.3e6), (300.0, 0.8e6), (300.0, 1.3e6), (420.0, 6e6)]
    slips = {
        f"{WRONG_ROOT} It is always the {phase}'s, which may be metastable.": (
            lambda T, P, phase=phase: state(srk, T, P, phase=phase).rho
        )
        for phase in ("liquid", "vapour")
    }
    function("stable_density", stable_density, lambda T, P: state(srk, T, P).rho, cases, slips)


def problem_5(Tr_minimum: Any) -> None:
    nitrogen = fluid("nitrogen")
    kappa = np.polynomial.polynomial.polyval(nitrogen.omega, SoaveRedlichKwong.kappa_coefficients)
    root = 1 + 1 / kappa
    slips = {"That is its square root.": root, "Give T/Tc, not T.": root**2 * nitrogen.Tc}
    number("Tr_minimum", Tr_minimum, root**2, slips)


def problem_6(shifts: Any) -> None:
    def shift(name: str) -> float:
        T = 0.7 * fluid(name).Tc
        cubic, real = (saturation(model(kind, name), T).rho_liquid for kind in ("pr", "reference"))
        return float(1 / cubic - 1 / real)

    number("shifts", shifts, [shift(name) for name in ("methane", "octane", "hexadecane", "water")])
