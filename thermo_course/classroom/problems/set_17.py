"""SAFT-VR Mie today."""

from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from ...comparison import deviations
from ...models.registry import model
from ...molecular import mie
from ...solvers.calls import critical_point, saturation
from ..diagnosis import choice, function, number, require_attempt

OLD, NEW = "saft-vr-mie-2006", "saft-vr-mie-2013"


def problem_1(answer: Any) -> None:
    hints = {
        "a": "Does the 2006 form describe the Mie potential itself, or one that shrinks with T?",
        "c": "Their errors against simulation are very different.",
        "d": "One of them was built to agree with simulations of the Mie fluid.",
    }
    choice(answer, "b", hints)


def _constant(repulsive: float, attractive: float) -> float:
    return -quad(lambda r: mie.potential(r, repulsive, attractive) * r**2, 1, np.inf)[0]


def problem_2(vdw_constant: Any, twin: Any) -> None:
    function("vdw_constant", vdw_constant, _constant, [(12.0, 6.0), (20.0, 6.0), (15.0, 7.5)])
    number("twin", twin, brentq(lambda x: _constant(x, 7) - _constant(20, 6), 7.5, 40))


def problem_3(aads: Any) -> None:
    require_attempt(aads=aads)
    reference: Any = model("reference", "methane")
    T = np.linspace(0.5, 0.85, 8) * reference.fluid.Tc
    right = [
        deviations(model(x, **model(OLD, "methane").parameters), reference, T=T).aad["P"]
        for x in (OLD, NEW)
    ]
    number("aads", aads, right, rtol=5e-3)


def problem_4(exponents: Any) -> None:
    require_attempt(exponents=exponents)
    hexane, gaps = model(NEW, "hexane"), np.array([1e-5, 1e-4, 1e-2, 1e-1])
    edge = saturation(hexane, (1 - gaps) * critical_point(hexane).T)
    slopes = np.diff(np.log(edge.rho_liquid - edge.rho_vapor)) / np.diff(np.log(gaps))
    number("exponents", exponents, slopes[[0, 2]], rtol=5e-3)
