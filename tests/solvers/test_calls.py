"""The public calls: shapes, phases, closed forms and refusals."""

import subprocess
import sys

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import thermo_course as tc

SAFT = tc.model("saft-hr", "decane")
VDW = tc.model("vdw", Tc=300.0, Pc=5e6)


def test_scalars_give_floats_and_arrays_broadcast():
    assert type(tc.state(SAFT, 400, 1e6).rho) is type(tc.saturation(SAFT, 400).P) is float
    T, P = np.array([[400.0], [700.0]]), [1e3, 1e5, 1e7]
    alone = [[tc.state(SAFT, t, p).rho for p in P] for t in T[:, 0]]
    np.testing.assert_allclose(tc.state(SAFT, T, P).rho, alone, rtol=1e-12)
    assert tc.saturation(SAFT, []).P.shape == (0,)


def test_many_points_cost_no_more_evaluations_than_a_few():
    calls = []

    def a_res(T, rho):
        calls.append(1)
        return VDW.a_res(T, rho)

    model, counts = tc.custom_model(a_res, 1 / VDW.b), []
    tc.saturation(model, 200.0)
    for points in (10, 1000):
        calls.clear()
        tc.saturation(model, np.linspace(150, 299, points))
        counts.append(len(calls))
    assert counts[1] < 2 * counts[0]


@pytest.mark.parametrize("name", ["saft-hr", "pr", "lee-kesler", "reference"])
def test_the_stable_phase_changes_at_the_vapour_pressure(name):
    model = tc.model(name, "decane")
    edge = tc.saturation(model, 500.0)
    P = edge.P * np.array([1 - 1e-5, 1 + 1e-5])
    assert tc.state(model, 500, P).rho == pytest.approx([edge.rho_vapor, edge.rho_liquid], rel=1e-4)
    assert tc.state(model, 500, edge.P / 2, phase="liquid").rho == pytest.approx(
        edge.rho_liquid, 0.01
    )
    assert (
        edge.rho_vapor < tc.state(model, 500, 1.2 * edge.P, phase="vapor").rho < 2 * edge.rho_vapor
    )


def test_van_der_waals_closed_forms():
    a, b, T = VDW.a(300.0), VDW.b, np.array([100.0, 250.0, 299.9])
    assert (a, b) == pytest.approx((27 * (tc.R * 300) ** 2 / (64 * 5e6), tc.R * 300 / (8 * 5e6)))
    spinodal, virial = tc.spinodal(VDW, T), tc.virial(VDW, T)
    for rho, P in [
        (spinodal.rho_liquid, spinodal.P_liquid),
        (spinodal.rho_vapor, spinodal.P_vapor),
    ]:
        np.testing.assert_allclose(2 * a * rho * (1 - b * rho) ** 2, tc.R * T, rtol=1e-9)
        np.testing.assert_allclose(a * rho**2 * (1 - 2 * b * rho), P, rtol=1e-9)
    assert (spinodal.rho_liquid > spinodal.rho_vapor).all()
    np.testing.assert_allclose([virial.B, virial.C], [b - a / (tc.R * T), [b**2] * 3], rtol=1e-12)


@pytest.mark.parametrize(
    "fluid, T, P", [("CO2", 280, 1e7), ("Water", 500, 1e5), ("Argon", 300, 2e7)]
)
def test_properties_agree_with_coolprops_own_formulas(fluid, T, P):
    found = tc.state(tc.model("reference", fluid), T, P)
    names = {
        "rho": "Dmolar",
        "cp": "Cpmolar",
        "cv": "Cvmolar",
        "speed_of_sound": "A",
        "h_res": "Hmolar_residual",
        "s_res": "Smolar_residual",
        "isothermal_compressibility": "isothermal_compressibility",
        "thermal_expansivity": "isobaric_expansion_coefficient",
        "joule_thomson": "d(T)/d(P)|Hmolar",
    }
    for ours, theirs in names.items():
        assert getattr(found, ours) == pytest.approx(
            PropsSI(theirs, "T", T, "P", P, fluid), 1e-7, 0
        )


def test_errors_nan_blanks_only_the_points_with_no_answer():
    P = tc.saturation(SAFT, [500, 650, -1, np.nan], errors="nan").P
    assert P[0] == tc.saturation(SAFT, 500).P and np.isnan(P[1:]).all()


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: tc.saturation(SAFT, 650), "650 K is above .* critical temperature, 639.84 K"),
        (lambda: tc.saturation(SAFT, P=3e6), "critical pressure"),
        (lambda: tc.saturation(SAFT, 400, P=1e5), "exactly one"),
        (lambda: tc.state(SAFT, 400), "exactly one"),
        (lambda: tc.state(SAFT, 400, -1), "absolute pressure"),
        (lambda: tc.state(SAFT, "400", 1e5), "must be a number"),
        (lambda: tc.state(SAFT, [1, 2], [1, 2, 3]), "do not broadcast"),
        (lambda: tc.state(SAFT, 400, 1e5, phase="liqid"), "Did you mean 'liquid'"),
        (lambda: tc.state("saft-hr", 400, 1e5), "Expected a model"),
        (lambda: tc.state(VDW, 400, 1e5).cp, "Name the fluid"),
        (lambda: tc.state(SAFT, 500, rho=1500).cp, "unstable"),
        (lambda: tc.acentric_factor(SAFT, Tc=617.7), "both"),
        (lambda: tc.acentric_factor(SAFT, Tc=617.7, Pc=2.1), "Is it in Pa"),
        (lambda: tc.saturation(tc.model("reference", "CO2"), 200), "outside the range"),
        (lambda: tc.state(tc.model("reference", "eicosane"), 400, 1e5), "off the saturation curve"),
    ],
)
def test_refusals_name_their_cause(call, message):
    with pytest.raises(tc.ThermoError, match=message):
        call()


def test_results_show_units_and_source():
    result = tc.critical_point(SAFT)
    for shown in (repr(result), result._repr_html_()):
        assert "639.839" in shown and "mol/m³" in shown and "Radosz 1990" in shown


def test_saft_needs_no_slow_import():
    program = (
        "import sys, thermo_course as tc; tc.saturation(tc.model('saft-hr', 'decane'), 400); "
        "print({'CoolProp', 'chemicals', 'pandas', 'matplotlib', 'pint'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"set()"
