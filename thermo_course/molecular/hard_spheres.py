"""The hard-sphere fluid as a function of its packing fraction, eta = (pi/6) (N/V) sigma^3."""

import numpy as np

from .. import tables
from ..taylor import Array, Number
from .monte_carlo import simulate
from .structure import radial_distribution

__all__ = [
    "a_res",
    "compressibility_factor",
    "contact_value",
    "radial_distribution",
    "simulate",
    "virial_coefficients",
]

CLOSE_PACKING = np.pi * np.sqrt(2) / 6


def a_res(eta: Number) -> Number:
    """A_res/NkT of Carnahan and Starling."""
    return (4 * eta - 3 * eta**2) / (1 - eta) ** 2


def compressibility_factor(eta: Number) -> Number:
    """Z of Carnahan and Starling."""
    return (1 + eta + eta**2 - eta**3) / (1 - eta) ** 3


def contact_value(eta: Number) -> Number:
    """g(r) at r = sigma, from Z = 1 + 4 eta g with Carnahan and Starling's Z."""
    return (1 - eta / 2) / (1 - eta) ** 3


def virial_coefficients() -> Array:
    """The published b_2 ... b_10 of Z = 1 + b_2 eta + b_3 eta^2 + ... (Clisby & McCoy 2006)."""
    rows = tables.rows("hard_sphere_virials")
    return np.array([float(row["ratio"]) * 4 ** (int(row["n"]) - 1) for row in rows])
