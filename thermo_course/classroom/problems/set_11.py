"""A soft-core equation."""

from typing import Any

import numpy as np

from ...comparison import deviations
from ...constants import R
from ...fitting import fit
from ...models.registry import model
from ...molecular import hard_spheres
from ...solvers.calls import inversion_curve, saturation, state
from ...taylor import derivative
from ..diagnosis import choice, function, number, require_attempt


def problem_1(answer: Any) -> None:
    hints = {
        "a": "Which power of rho does each term bring to Z?",
        "b": "The asymmetric term adds alpha rho to Z. Which virial coefficient is that?",
        "d": "The symmetric terms start at rho³ in Z. Which virial coefficient is that?",
    }
    choice(answer, "c", hints)


def problem_2(u_res: Any) -> None:
    argon: Any = model("shokouhi-parsafar", "argon")

    def right(T: float, rho: float) -> float:
        found = state(argon, T, rho=rho)
        return float(found.h_res - R * T * (found.Z - 1))

    def rigid(T: float, rho: float) -> float:
        def perturbation(t: Any) -> Any:
            return argon.a_res(t, rho) - hard_spheres.a_res(argon.b(t) * rho / 4)

        return float(-R * T**2 * derivative(perturbation, T))

    slips = {"The covolume depends on T, so the hard spheres have an energy too.": rigid}
    cases = [(100.0, 33000.0), (300.0, 1000.0), (700.0, 25000.0)]
    function("u_res", u_res, right, cases, slips, rtol=2e-3)


def problem_3(T_max: Any) -> None:
    require_attempt(T_max=T_max)
    ends = [
        inversion_curve(model("shokouhi-parsafar", x)).T[-1] for x in ("argon", "nitrogen", "neon")
    ]
    number("T_max", T_max, ends)


def problem_4(aad_before: Any, aad_after: Any) -> None:
    require_attempt(aad_before=aad_before, aad_after=aad_after)
    methane, reference = model("shokouhi-parsafar", "methane"), model("reference", "methane")
    edge = saturation(reference, np.linspace(95, 170, 10))
    data = {"T": edge.T, "P": edge.P, "rho_liquid": edge.rho_liquid}
    number("aad_before", aad_before, deviations(methane, data).aad["P"], rtol=1e-2)
    after = fit(methane, data, ["alpha1", "alpha2", "alpha3"]).deviations.aad["P"]
    number("aad_after", aad_after, after, rtol=2e-2)
