"""Polishuk & Vera (2005)."""

from math import factorial

import numpy as np
import pytest
from printed import as_text, to_printed_digits
from scipy.integrate import quad

import thermo_course as tc
from thermo_course.models.polishuk_vera import C, helmholtz_terms, kappas

PENTANE = tc.model("polishuk-vera", "pentane")


def test_table_1():
    """With no attraction, the package's a_res has the virial series of eq 4."""

    def a_res(y):
        return helmholtz_terms(1e-30 + 0 * y, 4 * y, 1.0)["hard body and Dieterici"]

    for n, printed in as_text("polishuk_vera_2005_table_1").loc["eq 4"].items():
        order = int(n) - 1
        found = tc.derivative(a_res, 0.0, order=order) / factorial(order - 1)
        assert found == to_printed_digits(printed)


@pytest.mark.parametrize("fluid, row", list(as_text("polishuk_vera_2005_table_2").iterrows()))
def test_table_2(fluid, row):
    model = tc.model("polishuk-vera", fluid)
    RTc = tc.R * model.Tc
    found = [
        model.m,
        model.a * model.Pc / RTc**2,
        model.b * model.Pc / RTc,
        tc.critical_point(model).Z,
    ]
    assert found == [to_printed_digits(row[key]) for key in ("m", "Omega_a", "Omega_b", "Zc")]


def Z_less_1(T, rho, model=PENTANE):  # eq 10a
    (kappa_2, kappa_3), y, a_RT = kappas(model.m), model.m * model.b * rho / 4, model.a / (tc.R * T)
    repulsion = (np.exp(3.078 * y) - kappa_2 * y - kappa_3 * y**2) / (1 - C * y)
    cohesion = a_RT * rho / (1 + model.m**1.25 * model.b * rho / 4) ** 2
    return repulsion * np.exp(-7 * a_RT * rho / (4 * np.sqrt(model.m))) - cohesion - 1


SINGULAR_T = 7 * PENTANE.a / (PENTANE.b * tc.R * 3.078 * PENTANE.m**1.5)


@pytest.mark.parametrize("T", [120.0, 350.0, SINGULAR_T * (1 - 1e-9), SINGULAR_T, 3000.0])
@pytest.mark.parametrize("fraction", [1e-4, 0.3, 0.999])
def test_eq_a1_against_quadrature_and_eq_10a(T, fraction):
    rho = fraction * PENTANE.rho_max(T)
    integral = quad(lambda x: Z_less_1(T, x) / x, 0, rho, epsabs=0, epsrel=1e-11)[0]
    assert PENTANE.a_res(T, rho) == pytest.approx(integral, rel=1e-9)
    assert tc.state(PENTANE, T, rho=rho).Z - 1 == pytest.approx(Z_less_1(T, rho), rel=1e-9)


def test_second_derivatives_are_smooth_through_the_singularities():
    cv = tc.state(PENTANE, SINGULAR_T * np.array([1 - 1e-5, 1, 1 + 1e-5]), rho=5000).cv_res
    assert cv[1] == pytest.approx((cv[0] + cv[2]) / 2, rel=1e-8)
    assert PENTANE.a_res(350, 0) == 0
    assert tc.virial(PENTANE, 350).B == pytest.approx(Z_less_1(350, 1e-3) / 1e-3, rel=1e-5)


def test_the_cold_liquid_lies_against_the_pole_and_its_vapour_pressure_is_far_too_high():
    model = tc.model("polishuk-vera", Tc=469.7, Pc=3367500.0, n=5)
    T = np.array([0.7, 0.5, 0.4]) * model.Tc
    found, real = (tc.saturation(one, T) for one in (model, tc.model("reference", "pentane")))
    packing = found.rho_liquid / model.rho_max(T)
    assert list(packing) == [to_printed_digits(x) for x in ("0.96", "0.997", "0.9996")]
    assert (found.P / real.P)[:2] == pytest.approx([1.33, 8.1], rel=0.01)


@pytest.mark.parametrize(
    "fluid, n, m_group",
    [
        ("water", 1, 4),
        ("methanol", 2, 4),
        ("toluene", 2, 2.5),
        ("ethylamine", 3, 3),
        ("C36H74", 36, 1),
    ],
)
def test_the_group_rule(fluid, n, m_group):
    assert tc.model("polishuk-vera", fluid).m == pytest.approx(
        m_group + 0.377 * (n - 1) + 0.266 * (n - 1) / n
    )


def test_a_fluid_outside_the_series_needs_its_n():
    with pytest.raises(tc.ThermoError, match="give n as keywords"):
        tc.model("polishuk-vera", "argon")
    assert tc.model("polishuk-vera", "argon", n=1).m == 1


def methane_pentane(**lij):
    components = [
        tc.model("polishuk-vera", Tc=190.564, Pc=4599200.0, n=1),
        tc.model("polishuk-vera", Tc=469.7, Pc=3367500.0, n=5),
    ]
    return tc.mixture("polishuk-vera", components, kij=-0.16, **lij)


def test_figure_9_at_equal_mole_fractions():
    """Against a calculation made apart from this package."""
    found = tc.phase_envelope(methane_pentane(lij=-0.065), [0.5, 0.5]).critical
    assert np.r_[found.T, found.rho, found.P] == pytest.approx(
        [398.2297, 6016.58, 11.39222e6], rel=1e-6
    )


@pytest.mark.parametrize(
    ("on_b", "on_m", "top"), [(-0.065, None, 14.3), (-0.065, 0, 17.1), (0, -0.065, 16.5)]
)
def test_figure_9_on_each_reading_of_eq_18(on_b, on_m, top):
    found = tc.critical_locus(methane_pentane(lij=on_b, lij_m=on_m))
    assert np.nanmax(found.P) / 1e6 == pytest.approx(top, abs=0.05)
    assert not found.continuous  # the paper says that it is; lesson 19 shows the third phase
