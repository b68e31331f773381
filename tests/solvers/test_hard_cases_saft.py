"""States at which PC-SAFT and SAFT-VR offer a solver a spurious root, or hide the true one."""

import numpy as np
import pytest
from scipy.optimize import brentq

import thermo_course as tc


def roots(model, T, P, low, high):
    """Every density between two packing fractions that has this pressure, by plain bisection."""

    def excess(rho):
        return tc.state(model, T, rho=rho, errors="nan").P - P

    rho = np.linspace(low, high, 400) / model.packing_fraction(T, 1)
    values = excess(rho)
    return [brentq(excess, *rho[i : i + 2]) for i in np.flatnonzero(values[1:] * values[:-1] < 0)]


def test_cold_toluene_has_a_liquid_and_no_vapour():
    toluene = tc.model("pc-saft", "toluene")
    with pytest.raises(tc.ThermoError, match="No vapour exists"):
        tc.state(toluene, 150, 101325, phase="vapor")
    assert tc.state(toluene, 150, 101325).rho == pytest.approx(10906.0448, rel=1e-8)


@pytest.mark.parametrize("phase", [None, "liquid"])
def test_cold_decane_is_not_on_a_denser_spurious_branch(phase):
    decane = tc.model("pc-saft", "decane")
    assert roots(decane, 135, 1e5, 0.55, 0.74) == pytest.approx([8537.05], rel=1e-6)
    assert tc.state(decane, 135, 1e5, phase=phase).rho == pytest.approx(6174.91033, rel=1e-8)


@pytest.mark.parametrize(
    "name, T, P",
    [("pc-saft", 630.574783, 2589383.04), ("saft-vr-mie-2013", 626.332298, 2304542.88)],
)
def test_decane_has_the_vapour_liquid_critical_point(name, T, P):
    critical = tc.critical_point(tc.model(name, "decane"))
    assert (critical.T, critical.P) == pytest.approx((T, P), rel=1e-8)


@pytest.mark.parametrize("phase", [None, "liquid"])
def test_the_liquid_lies_beyond_the_gap_where_the_contact_value_is_negative(phase):
    hexane = tc.model("saft-vr-mie-2006", "hexane")
    *_, liquid = roots(hexane, 185, 1e5, 0.4, 0.6)
    assert hexane.packing_fraction(185, liquid) == pytest.approx(0.49, abs=0.005)
    assert tc.state(hexane, 185, 1e5, phase=phase).rho == pytest.approx(liquid, rel=1e-9)
    with pytest.raises(tc.ThermoError, match="not finite"):
        hexane.a_res(185, liquid / 2)


@pytest.mark.parametrize("fluid", ["ethane", "hexane", "hexatriacontane"])
def test_the_liquid_is_smooth_through_the_temperature_at_which_that_gap_opens(fluid):
    model = tc.model("saft-vr-mie-2006", fluid)
    T = np.linspace(0.7, 1.1, 161) * model.epsilon_k
    for rho in (tc.state(model, T, 1e6).rho, tc.saturation(model, T).rho_liquid):
        step = np.diff(np.log(rho))
        assert ((-2e-3 < step) & (step < 0)).all()


def test_saturation_close_to_the_critical_point():
    hexane = tc.model("saft-vr-mie-2013", "hexane")
    T = 0.998 * tc.critical_point(hexane).T
    assert tc.saturation(hexane, T).P == pytest.approx(3372300.5, rel=1e-7)


def test_the_second_virial_coefficient_of_a_mie_chain():
    propane = tc.model("saft-vr-mie-2013", "propane")
    assert tc.virial(propane, 300).B == pytest.approx(-3.28715261e-4, rel=1e-8)


def test_association_keeps_its_digits_in_a_near_vacuum():
    Z = tc.state(tc.model("pc-saft", "water"), 400, rho=1e-5).Z
    assert (Z - 1) / 1e-5 == pytest.approx(-3.883e-4, abs=5e-8)


def test_water_near_freezing():
    water = tc.model("pc-saft", "water")
    assert tc.state(water, 274, 101325).rho == pytest.approx(51961.1019, rel=1e-8)


@pytest.mark.parametrize(
    "name", ["pc-saft", "saft-vr-sw", "saft-vr-ljc", "saft-vr-mie-2006", "saft-vr-mie-2013"]
)
def test_a_wrong_unit_is_named(name):
    with pytest.raises(tc.ThermoError, match="another unit.*Å"):
        tc.model(name, "hexane", sigma_angstrom=3.7983e-10)
    hexane = tc.model(name, "hexane")
    for call in (hexane.diameter, lambda T: tc.state(hexane, T, 1e5)):
        with pytest.raises(tc.ThermoError, match="°C"):
            call(-10)
