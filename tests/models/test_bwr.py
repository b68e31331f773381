import numpy as np
import pytest

import thermo_course as tc

DECANE = tc.table("alkane_liquid_densities").query("fluid == 'decane'")


def lee_kesler(omega):
    return tc.model("lee-kesler", Tc=500.0, Pc=3e6, omega=omega)


def test_the_heavy_fluid_agrees_with_teqp():
    found = tc.state(lee_kesler(0.3978), [350, 450, 700], rho=[7800, 200, 4000]).Z
    teqp_0_23_2 = [1.8018422533168803, 0.87251390532412, 1.0006134201080095]
    np.testing.assert_allclose(found, teqp_0_23_2, rtol=1e-12)


@pytest.mark.parametrize("omega", [0, 0.2, 0.3978])
def test_lee_kesler_gives_back_its_acentric_factor(omega):
    assert tc.acentric_factor(lee_kesler(omega)) == pytest.approx(omega, abs=0.006)


def test_lee_kesler_is_linear_in_omega_at_equal_pressure():
    Z = [tc.state(lee_kesler(omega), [350, 600], 1e7).Z for omega in (0, 0.1, 0.3)]
    np.testing.assert_allclose(3 * (Z[1] - Z[0]), Z[2] - Z[0], rtol=1e-9)


def test_nishiumi_saito_is_the_published_pressure_equation():
    model, T, rho = tc.model("nishiumi-saito", "hexane"), 280.0, np.array([30.0, 3000.0, 7700.0])
    k, Tr, d = model._constants, T / model.Tc, rho / model.rho_c
    X = k["a"] + k["d"] / Tr + k["e"] / Tr**4 + k["f"] / Tr**23
    bump = (1 + k["gamma"] * d**2) * np.exp(-k["gamma"] * d**2)
    reduced_pressure = (
        d * Tr
        + (k["B0"] * Tr - k["A0"] - k["C0"] / Tr**2 + k["D0"] / Tr**3 - k["E0"] / Tr**4) * d**2
        + (k["b"] * Tr - X) * d**3
        + k["alpha"] * X * d**6
        + (k["c"] / Tr**2 + k["g"] / Tr**8 + k["h"] / Tr**17) * d**3 * bump
    )
    np.testing.assert_allclose(
        tc.state(model, T, rho=rho).Z, reduced_pressure / (d * Tr), rtol=1e-10
    )


@pytest.mark.parametrize("name", ["lee-kesler", "nishiumi-saito"])
def test_both_beat_a_cubic_on_measured_densities(name):
    aad, cubic = (tc.deviations(tc.model(x, "decane"), DECANE).aad["rho"] for x in (name, "pr"))
    assert aad < 2 < cubic
