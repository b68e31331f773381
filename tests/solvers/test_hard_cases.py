"""The kinds of input on which equation-of-state solvers return a wrong root or none."""

import numpy as np
import pytest
from scipy.optimize import brentq

import thermo_course as tc

B = 1e-4
VDW = tc.model("vdw", Tc=300.0, Pc=tc.R * 300 / (8 * B))


def van_der_waals_curve(y):
    """Lekner's parametric solution (Am. J. Phys. 50 (1982) 161): reduced T, P and densities."""
    f = (y * np.cosh(y) - np.sinh(y)) / (np.sinh(y) * np.cosh(y) - y)
    liquid, vapor = f * np.exp(y), f * np.exp(-y)  # b/(v - b)
    n_liquid, n_vapor = liquid / (1 + liquid), vapor / (1 + vapor)
    T = 27 / 8 * (n_liquid**2 - n_vapor**2) / (liquid - vapor)
    return T, 8 * T * vapor - 27 * n_vapor**2, 3 * n_liquid, 3 * n_vapor


def assert_is_van_der_waals(model, y, rtol=1e-8):
    Tr, Pr, liquid, vapor = van_der_waals_curve(np.asarray(y))
    found = tc.saturation(model, 300 * Tr)
    expected = [Pr * VDW.Pc, liquid / (3 * B), vapor / (3 * B)]
    np.testing.assert_allclose([found.P, found.rho_liquid, found.rho_vapor], expected, rtol=rtol)


def test_saturation_from_next_to_the_critical_point_down_to_1e_minus_120_pascal():
    assert_is_van_der_waals(VDW, [0.02, 0.1, 0.5, 1, 2, 5, 20, 80, 150])


def test_saturation_closes_smoothly_on_the_critical_point():
    gap = np.geomspace(1e-10, 1e-5, 12)
    found = tc.saturation(VDW, 300 * (1 - gap))
    width = 3 * B * (found.rho_liquid - found.rho_vapor)
    np.testing.assert_allclose(width, 4 * np.sqrt(gap), rtol=1e-4)
    assert tc.saturation(VDW, 300.0).rho_liquid == pytest.approx(1 / (3 * B))


def test_a_res_undefined_between_vapour_and_liquid():
    def a_res(T, rho):
        hole = (B * rho - 0.4) ** 2 - 0.06 * (0.8 - T / 300)
        return VDW.a_res(T, rho) + 0 * np.log(hole)

    model = tc.custom_model(a_res, 1 / B)
    with pytest.raises(tc.ThermoError, match="not finite"):
        tc.state(model, 150.0, rho=0.4 / B)
    assert_is_van_der_waals(model, [1, 2, 3, 5])


@pytest.mark.parametrize("centre, width", [(0.35, 0.04), (0.985, 0.002)])
def test_a_spurious_stable_branch_at_low_temperature_is_passed_over(centre, width):
    def a_res(T, rho):
        well = np.exp(-(((B * rho - centre) / width) ** 2)) * 8 / (1 + (T / 170) ** 40)
        return VDW.a_res(T, rho) - well

    model = tc.custom_model(a_res, 1 / B)
    P = tc.state(model, 150.0, rho=(centre + width * np.array([-0.3, 0.3])) / B).P
    assert P[0] < 1e6 < P[1]  # so there is a third stable root
    assert tc.critical_point(model).T == pytest.approx(300)
    assert tc.state(model, 150.0, 1e6).rho == pytest.approx(tc.state(VDW, 150.0, 1e6).rho)
    assert_is_van_der_waals(model, [3, 4])


def test_a_liquid_against_a_pole():
    def a_res(T, rho):  # a weak pole, which is felt only within 1e-4 of it
        return -1e-4 * np.log1p(-B * rho) + (B * rho) ** 2 - 900 / T * B * rho

    def pressure(y):
        return y / B * tc.R * 100 * (1 + 1e-4 * y / (1 - y) + 2 * y**2 - 9 * y)

    gap = 1 - brentq(lambda y: pressure(y) - 1e5, 0.9, 1 - 1e-12, xtol=1e-16)
    found = tc.state(tc.custom_model(a_res, 1 / B), 100.0, 1e5, phase="liquid")
    assert gap < 1e-4 and 1 - B * found.rho == pytest.approx(gap, rel=1e-8)


def test_a_vapour_pressure_of_1e_minus_12_pascal():
    found = tc.saturation(tc.model("pr", Tc=617.7, Pc=2103000.0, omega=0.4884), 0.2 * 617.7)
    assert [found.P, found.rho_liquid] == pytest.approx([1.71712879e-12, 5117.37026], 1e-8, abs=0)


def test_saturation_at_a_pressure_just_below_critical():
    found = tc.saturation(tc.model("pr", Tc=369.89, Pc=4.2512e6, omega=0.1521), P=4.2502e6)
    expected = [369.876358, 4583.7624, 4410.4639]
    assert [found.T, found.rho_liquid, found.rho_vapor] == pytest.approx(expected, rel=2e-8)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: tc.state(VDW, 300, rho=1.01 / B), "density limit.*10000 mol/m³"),
        (lambda: tc.state(VDW, 100, 1e6, phase="vapor"), "No vapour exists"),
        (lambda: tc.state(VDW, 295, 1e5, phase="liquid"), "No liquid exists"),
        (lambda: tc.state(VDW, -10, 1e5), "kelvin.*°C"),
        (lambda: tc.model("saft-hr", "hexane", v00_cm3_mol=12.5e-6), "another unit"),
    ],
)
def test_no_answer_is_an_error(call, message):
    with pytest.raises(tc.ThermoError, match=message):
        call()
