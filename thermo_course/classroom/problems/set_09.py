"""Pair potentials."""

from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq, least_squares, minimize_scalar

from ...constants import N_A
from ...tables import table
from ..diagnosis import choice, function, number, require_attempt


def _lennard_jones_virial(T: float) -> float:
    def integrand(x: float) -> float:
        return float(-3 * np.expm1(-4 * (x**-12 - x**-6) / T) * x**2)

    return quad(integrand, 0, 1)[0] + quad(integrand, 1, np.inf)[0]


def problem_1(answer: Any) -> None:
    hints = {
        "a": "Try eq 4 of the lesson: it only rises with T, toward 1.",
        "c": "Its B* also rises steadily toward 1. What would make the core itself shrink?",
        "d": "A hard core excludes the same volume at every temperature.",
    }
    choice(answer, "b", hints)


def problem_2(B_sutherland: Any) -> None:
    def right(T: float, exponent: float) -> float:
        return 1 - 3 * quad(lambda x: np.expm1(x**-exponent / T) * x**2, 1, np.inf)[0]

    slips = {
        "That is the first order only.": lambda T, exponent: 1 - 3 / ((exponent - 3) * T),
        "The core contributes 1.": lambda T, exponent: right(T, exponent) - 1,
    }
    function("B_sutherland", B_sutherland, right, [(0.3, 6.0), (1.0, 6.0), (2.0, 4.5)], slips, 1e-5)


def problem_3(T_boyle: Any, T_maximum: Any) -> None:
    number("T_boyle", T_boyle, brentq(_lennard_jones_virial, 2, 5))
    peak = minimize_scalar(lambda T: -_lennard_jones_virial(T), bounds=(10, 60)).x
    number("T_maximum", T_maximum, peak, rtol=1e-2)


def problem_4(epsilon_k: Any, sigma_nm: Any) -> None:
    require_attempt(epsilon_k=epsilon_k, sigma_nm=sigma_nm)
    data = table("second_virial_coefficients").query("fluid == 'argon' and quality == 'I'")

    def errors(x: Any, reach: float) -> Any:
        B = (
            2
            / 3
            * np.pi
            * N_A
            * (1e-9 * x[1]) ** 3
            * (1 - (reach**3 - 1) * np.expm1(x[0] / data["T"]))
        )
        return (B - data["B"]) / (1e-6 + 0.02 * abs(data["B"]))

    fits = np.array([least_squares(errors, [100, 0.3], args=(x,)).x for x in (1.4, 1.7, 2.0)])
    number("epsilon_k", epsilon_k, fits[:, 0], rtol=5e-3)
    number("sigma_nm", sigma_nm, fits[:, 1], rtol=5e-3)
