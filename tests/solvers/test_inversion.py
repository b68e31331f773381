import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import thermo_course as tc

METHANE = tc.model("pr", Tc=190.564, Pc=4.5992e6, omega=0.01142)


def test_van_der_waals_closed_form():
    Tr = np.array([0.85, 1, 3, 6.7, 6.75])
    found = tc.inversion_curve(tc.model("vdw", Tc=100.0, Pc=1e6), 100 * Tr)
    np.testing.assert_allclose(found.P / 1e6, 24 * np.sqrt(3 * Tr) - 12 * Tr - 27, atol=1e-8)


def test_both_branches_and_the_end():
    assert tc.inversion_curve(METHANE, [200, 800]).P == pytest.approx(
        [27.290819e6, 30.827895e6], 2e-8
    )
    assert tc.inversion_curve(METHANE).T[-1] == pytest.approx(1019.62821, rel=1e-8)


def test_coolprop_finds_no_joule_thomson_effect_on_the_reference_curve():
    curve = tc.inversion_curve(tc.model("reference", "nitrogen"), [120.0, 300.0, 550.0])
    assert abs(PropsSI("d(T)/d(P)|Hmolar", "T", curve.T, "P", curve.P, "Nitrogen")).max() < 1e-14


def test_the_curve_of_a_reference_stops_at_its_limit():
    reference = tc.model("reference", "methane")
    assert tc.inversion_curve(reference).T[-1] == pytest.approx(reference.limits.T_max)


def test_outside_the_curve():
    with pytest.raises(tc.ThermoError, match="maximum inversion temperature, 1019.6"):
        tc.inversion_curve(METHANE, 1100)
    with pytest.raises(tc.ThermoError, match="leaves the saturated liquid"):
        tc.inversion_curve(METHANE, 120)
    assert list(np.isnan(tc.inversion_curve(METHANE, [120, 300, 1100], errors="nan").P)) == [
        1,
        0,
        1,
    ]
