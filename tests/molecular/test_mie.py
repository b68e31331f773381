import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import thermo_course as tc
from thermo_course.molecular import mie
from thermo_course.taylor import derivative

EXPONENTS = [(6.5, 6), (8.8, 6), (12, 6), (42.553, 5.1906)]


@pytest.mark.parametrize("exponents", EXPONENTS)
def test_the_well_starts_at_sigma_and_is_one_epsilon_deep(exponents):
    lowest = minimize_scalar(mie.potential, bounds=(1, 1.5), args=exponents)
    assert lowest.fun == pytest.approx(-1, abs=1e-7)
    assert mie.potential(1, *exponents) == 0


@pytest.mark.parametrize("exponents", EXPONENTS)
@pytest.mark.parametrize("T", [0.05, 0.7, 2.0, 30.0])
def test_the_diameter_and_its_derivatives_against_adaptive_quadrature(exponents, T):
    """Eqs 39 to 41 of Lafitte et al. (2006), with the minus sign that the last two lack."""

    def integral(factor):
        def integrand(r):
            u = mie.potential(r, *exponents) / T
            return factor(u) * np.exp(-u)

        return quad(integrand, 0.2, 1, points=[0.8, 0.9, 0.97, 0.99], epsabs=0, epsrel=1e-12)[0]

    expected = [
        1 - integral(lambda u: 1),
        -integral(lambda u: u / T),
        -integral(lambda u: (u**2 - 2 * u) / T**2),
    ]
    found = [derivative(lambda T: mie.diameter(T, *exponents), T, order=n) for n in range(3)]
    np.testing.assert_allclose(found, expected, rtol=1e-9)
    assert mie.diameter([[T, T]], *exponents) == pytest.approx(np.full((1, 2), expected[0]))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: mie.diameter(-1, 12), "not physical"),
        (lambda: mie.diameter(1, 6, 12), "must be above the attractive"),
        (lambda: mie.diameter(1, 12, points=2.5), "whole number"),
        (lambda: mie.potential([1, 0], 12), "above zero"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(tc.ThermoError, match=message):
        call()
