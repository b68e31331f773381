"""What thermodynamics demands of every model. A newly registered model is tested here unasked."""

import numpy as np
import pytest

import thermo_course as tc
from thermo_course.models.registry import NAMES

FLUIDS = ["argon", "hexane", "methanol"]
NEAREST_TO_CRITICAL = {"lee-kesler": 0.9}  # its two fluids cease to share a phase near Tc


def cases():
    for name in NAMES:
        known = tc.list_fluids(name)
        for fluid in [fluid for fluid in FLUIDS if fluid in known] or known[:1]:
            yield name, fluid
    yield "reference", "hexadecane"  # a reference that runs on our own solvers


@pytest.fixture(params=list(cases()), ids="-".join)
def model(request):
    return tc.model(*request.param)


def slope(f, x, step=1e-3):
    """A five-point central difference."""
    h = step * x
    return (f(x - 2 * h) - 8 * f(x - h) + 8 * f(x + h) - f(x + 2 * h)) / (12 * h)


def close(found, expected, rtol):
    np.testing.assert_allclose(found, expected, rtol=rtol)


def test_ideal_gas_limit(model):
    T = 1.02 * tc.critical_point(model).T
    vacuum, dilute = (tc.state(model, T, rho=rho) for rho in (0, 1e-3))
    assert [vacuum.Z, vacuum.ln_phi, vacuum.h_res, vacuum.s_res] == pytest.approx([1, 0, 0, 0])
    assert [vacuum.cv_res, vacuum.cp_res] == pytest.approx([0, 0], abs=1e-10)
    close((dilute.Z - 1) / dilute.rho, tc.virial(model, T).B, 1e-4)


def test_third_virial_coefficient(model):
    critical = tc.critical_point(model)
    T, rho = 1.02 * critical.T, 1e-5 * critical.rho
    virial = tc.virial(model, T)
    close(((tc.state(model, T, rho=rho).Z - 1) / rho - virial.B) / rho, virial.C, 1e-2)


@pytest.mark.parametrize("Tr, Pr", [(0.7, 3.0), (0.9, 0.1), (1.02, 2.5)])
def test_properties_against_finite_differences(model, Tr, Pr):
    critical, R = tc.critical_point(model), model.gas_constant
    T, P = Tr * critical.T, Pr * critical.P
    here = tc.state(model, T, P)

    def with_T(name, **fixed):
        return slope(lambda T: getattr(tc.state(model, T, **fixed), name), T)

    def with_P(name):
        return slope(lambda P: getattr(tc.state(model, T, P), name), P)

    close(tc.state(model, T, rho=here.rho).P, P, 1e-7)
    close(here.Z, 1 + P * with_P("ln_phi"), 1e-6)
    close(here.h_res, -R * T**2 * with_T("ln_phi", P=P), 1e-6)
    close(here.s_res, here.h_res / T - R * (here.ln_phi + np.log(here.Z)), 1e-9)
    close(here.cp_res, with_T("h_res", P=P), 1e-5)
    close(here.cv_res + R, T * with_T("s_res", rho=here.rho) + R, 1e-5)
    close(here.isothermal_compressibility, with_P("rho") / here.rho, 1e-6)
    close(here.thermal_expansivity, -with_T("rho", P=P) / here.rho, 1e-6)
    close(here.joule_thomson, -with_P("h_res") / here.cp, 1e-5)
    expansion = T * here.thermal_expansivity**2 / (here.rho * here.isothermal_compressibility)
    close(here.cp - here.cv, expansion, 1e-9)
    adiabatic = here.isothermal_compressibility * here.cv / here.cp
    close(here.speed_of_sound**-2, here.rho * model.fluid.molar_mass * adiabatic, 1e-9)


def test_saturation_has_equal_pressure_and_chemical_potential(model):
    highest = NEAREST_TO_CRITICAL.get(model.name, 0.9999)
    T = np.array([0.6, 0.75, 0.85, highest]) * tc.critical_point(model).T
    found = tc.saturation(model, T)
    liquid, vapor = (tc.state(model, T, rho=rho) for rho in (found.rho_liquid, found.rho_vapor))
    assert (found.rho_liquid > 1.01 * found.rho_vapor).all()
    close(vapor.P, found.P, 1e-9)
    close(liquid.P, found.P, 1e-6)
    np.testing.assert_allclose(liquid.ln_phi + np.log(liquid.P / vapor.P), vapor.ln_phi, atol=1e-8)


def test_clapeyron(model):
    T = np.array([0.6, 0.75, 0.85]) * tc.critical_point(model).T
    found = tc.saturation(model, T)
    volume_change = 1 / found.rho_vapor - 1 / found.rho_liquid
    rise = slope(lambda T: tc.saturation(model, T).P, T)
    close(found.enthalpy_of_vaporization, T * volume_change * rise, 1e-6)


def test_the_inversion_curve_runs_from_the_liquid_to_zero_pressure(model):
    curve = tc.inversion_curve(model)
    assert len(curve.T) == 60
    close(curve.P[0], tc.saturation(model, curve.T[0]).P, 1e-6)
    inside = tc.state(model, curve.T[1:-1], curve.P[1:-1])
    close(inside.thermal_expansivity * inside.T, 1, 1e-7)
    close(inside.rho, curve.rho[1:-1], 1e-9)
    if model.limits is None:
        assert curve.P[-1] == curve.rho[-1] == 0
        B = tc.virial(model, curve.T[-1]).B
        close(curve.T[-1] * slope(lambda T: tc.virial(model, T).B, curve.T[-1]), B, 1e-6)


def test_critical_conditions(model):
    critical = tc.critical_point(model)
    if model.name == "lee-kesler":  # it mixes volumes at equal P, so it is v(P) that is upright
        P = critical.P * np.array([0.99, 1.01])
        softness = critical.P * tc.state(model, critical.T, P).isothermal_compressibility
        assert (softness > 4).all() and (critical.T, critical.P) == (model.Tc, model.Pc)
        return
    x = np.array([-1e-3, 0, 1e-3])
    P = tc.state(model, critical.T, rho=critical.rho * (1 + x)).P / critical.P
    curvature, rise, value = np.polyfit(x, P, 2)
    assert [value, rise, curvature] == pytest.approx([1, 0, 0], abs=2e-5)
