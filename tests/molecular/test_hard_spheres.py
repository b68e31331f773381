import numpy as np
import pytest

import thermo_course as tc
from thermo_course import hard_spheres


def test_carnahan_starling_has_the_virial_series_n_squared_plus_3n():
    for n, factorial in enumerate([1, 2, 6, 24], 1):
        b = tc.derivative(hard_spheres.compressibility_factor, 0.0, order=n) / factorial
        assert b == pytest.approx(n**2 + 3 * n)


def test_the_three_functions_are_one_equation():
    eta = np.linspace(0, 0.6, 7)
    Z = hard_spheres.compressibility_factor(eta)
    np.testing.assert_allclose(1 + eta * tc.derivative(hard_spheres.a_res, eta), Z)
    np.testing.assert_allclose(1 + 4 * eta * hard_spheres.contact_value(eta), Z)


def test_the_first_virial_coefficients_are_the_exact_ones():
    boltzmann = 2707 / 70 + (438 * np.sqrt(2) - 4131 * np.arccos(1 / 3)) / (70 * np.pi)
    assert hard_spheres.virial_coefficients()[:3] == pytest.approx([4, 10, boltzmann], rel=2e-7)


@pytest.mark.parametrize("eta", [0.05, 0.2, 0.35, 0.45])
def test_monte_carlo_agrees_with_carnahan_starling_within_its_error(eta):
    run = hard_spheres.simulate(eta)
    assert abs(run.Z - hard_spheres.compressibility_factor(eta)) < 3 * run.Z_error < 0.03 * run.Z
    assert run.g[-20:].mean() == pytest.approx(1, abs=0.1)


def test_the_error_bar_is_the_scatter_between_seeds():
    runs = [hard_spheres.simulate(0.25, spheres=40, sweeps=40, seed=seed) for seed in range(20)]
    scatter = np.std([run.Z for run in runs], ddof=1)
    assert 0.6 < scatter / np.mean([run.Z_error for run in runs]) < 1.5
    assert hard_spheres.simulate(0.25, spheres=40, sweeps=40, seed=3).Z == runs[3].Z


def test_only_a_long_run_shows_progress(capsys):
    hard_spheres.simulate(0.1, spheres=40, sweeps=20)
    assert not capsys.readouterr().err
    hard_spheres.simulate(0.1, spheres=500, sweeps=2)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    "keywords, message",
    [
        ({"eta": 0.6}, "freeze"),
        ({"eta": 0.3, "sweeps": 0}, "sweeps must be"),
        ({"eta": 0.001, "spheres": 30, "sweeps": 1}, "more sweeps"),
    ],
)
def test_refusals(keywords, message):
    with pytest.raises(tc.ThermoError, match=message):
        hard_spheres.simulate(**keywords)
