"""Bubble and dew points, envelopes and critical loci."""

import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import thermo_course as tc

PEERS = tomllib.loads(Path(__file__).with_name("methane_pentane.toml").read_text(encoding="utf-8"))
PAIR = ["methane", "pentane"]
PR = tc.mixture("pr", PAIR)


def rows(x1):
    return np.column_stack([x1, 1 - np.asarray(x1)])


def assert_coexisting(mix, found):
    """Equal fugacities, with the densities found afresh from T and P."""
    x, y, T, P = (value[np.isfinite(found.T)] for value in (found.x, found.y, found.T, found.P))
    liquid = x * tc.fugacity_coefficients(mix, x, T, P)
    vapor = y * tc.fugacity_coefficients(mix, y, T, P)
    assert liquid == pytest.approx(vapor, rel=1e-6, abs=1e-30)


@pytest.mark.parametrize("kind", ["pr", "pc-saft"])
def test_against_the_peers(kind):
    case, rtol = PEERS[kind], PEERS["rtol"]
    mix = tc.mixture(kind, [tc.model(kind, **given) for given in case["parameters"]])
    right = pd.DataFrame(case["bubble_points"])
    x, y, T, P = rows(right.x1), rows(right.y1), right["T"], right.P
    # The third liquid lies beyond the top of its envelope, where it boils on cooling.
    for found, which in (
        (tc.bubble_point(mix, x, T=T), [0, 1, 2]),
        (tc.dew_point(mix, y, P=P), [0, 1, 2]),
        (tc.bubble_point(mix, x[:2], P=P[:2]), [0, 1]),
        (tc.bubble_point(mix, x[2:], P=P[2:], retrograde=True), [2]),
    ):
        expected = np.c_[T, P, x, y][which]
        assert np.c_[found.T, found.P, found.x, found.y] == pytest.approx(expected, rel=rtol)
    right = pd.DataFrame(case["critical_points"])
    found = tc.critical_locus(mix, right.x1)
    assert np.c_[found.T, found.rho, found.P] == pytest.approx(right[["T", "rho", "P"]], rel=rtol)
    assert tc.phase_envelope(mix, [0.5, 0.5]).critical.P == pytest.approx([right.P[1]], rel=rtol)
    assert tc.phase_envelope(mix, T=right["T"][1]).critical.x[0, 0] == pytest.approx(0.5, rel=1e-6)


def test_up_to_the_critical_composition_and_no_further():
    mix = tc.mixture("pc-saft", ["CO2", "decane"])
    found = tc.bubble_point(mix, rows([0.6, 0.78408]), T=511.15)
    assert found.P[0] == pytest.approx(10833040.3, abs=0.1)
    assert found.y[0, 0] == pytest.approx(0.871996, abs=1e-6)
    assert (found.x[1, 0] + found.y[1, 0]) / 2 == pytest.approx(0.784086, abs=1e-6)
    assert found.y[1, 0] > found.x[1, 0] + 1e-5
    with pytest.raises(tc.ThermoError, match="no bubble point.*critical point is at 511.14"):
        tc.bubble_point(mix, [0.7841, 0.2159], T=511.15)
    assert np.isnan(tc.bubble_point(mix, [0.9, 0.1], T=511.15, errors="nan").y).all()


def test_both_dew_points_up_to_the_cricondentherm():
    z = [0.8, 0.2]
    hottest = tc.phase_envelope(PR, z).T.max()
    T = np.array([350, hottest - 1e-3])
    lower, upper = (tc.dew_point(PR, z, T, retrograde=side) for side in (False, True))
    assert_coexisting(PR, lower)
    assert_coexisting(PR, upper)
    P = np.array([lower.P * 0.999, (lower.P + upper.P) / 2, upper.P * 1.001])
    fraction = tc.flash(PR, z, T, P).vapor_fraction
    assert ((0 < fraction) & (fraction < 1)).tolist() == [[False] * 2, [True] * 2, [False] * 2]
    with pytest.raises(tc.ThermoError, match="no retrograde one"):
        tc.dew_point(PR, z, 250, retrograde=True)


def test_the_first_dew_is_the_right_liquid():
    wet = tc.mixture("pr", ["water", "hexane"], 0.48)
    assert tc.dew_point(wet, rows([0.6, 0.05]), P=1e5).x[:, 0].round() == pytest.approx([1, 0])


@pytest.mark.parametrize(
    ("given", "critical_points"),
    [
        ({"z": [0.8, 0.2]}, 1),
        ({"T": 180}, 0),
        ({"T": 344}, 1),
        ({"P": 1e5}, 0),
        ({"P": 4e6}, 1),
        ({"P": 1e7}, 2),
    ],
)
def test_envelopes_close(given, critical_points):
    found = tc.phase_envelope(PR, **given)
    assert found.complete and np.isfinite(found.T).all()
    assert len(found.critical.T) == critical_points
    assert (found.rho_liquid == found.rho_vapor).sum() == critical_points
    assert_coexisting(PR, found)
    assert abs(np.diff(found.rho_liquid)).max() < 0.1 * found.rho_liquid.max()
    if "z" not in given:
        ends = found.x[[0, -1], 0]
        assert all(x in (0, 1) or x in found.critical.x[:, 0] for x in ends)


def test_an_azeotrope_and_the_two_regions_it_leaves():
    mix = tc.mixture("pr", ["CO2", "ethane"], 0.13)
    cold, warm = (tc.phase_envelope(mix, T=T) for T in (250, 295))
    enrichment = (cold.y - cold.x)[1:-1, 0]
    assert abs(np.flatnonzero(np.diff(np.sign(enrichment))) + 1 - cold.P.argmax()) <= 1
    assert len(warm.critical.T) == 2 and np.isnan(warm.T).sum() == 1
    assert_coexisting(mix, warm)


def test_a_third_phase_is_reported():
    wet = tc.mixture("pr", ["water", "hexane"], 0.48)
    found = tc.phase_envelope(wet, T=400)
    assert not found.complete and "another phase appears" in found.message
    with pytest.raises(tc.ThermoError, match="no bubble point"):
        tc.bubble_point(wet, [0.5, 0.5], T=400)


def test_the_locus_is_critical_by_teqp_and_ends_at_the_pure_fluids(teqp):
    mix = tc.mixture("pr", ["methane", "propane"])
    found = tc.critical_locus(mix)
    assert found.continuous and len(found.branches) == 1 and not found.message
    assert found.T[[-1, 0]] == pytest.approx([one.Tc for one in mix.components])
    constants = ([getattr(c, name) for c in mix.components] for name in ("Tc", "Pc", "omega"))
    peer = teqp.canonical_PR(*constants)
    for T, rho, x in list(zip(found.T, found.rho, found.x, strict=True))[1:-1]:
        conditions = peer.get_criticality_conditions(T, rho * x) * [rho, rho**2] / (tc.R * T)
        assert abs(conditions).max() < 1e-6


def test_branches_that_do_not_meet():
    found = tc.critical_locus(tc.mixture("pr", ["CO2", "decane"], 0.2))
    heavy, light = found.branches
    assert not found.continuous and "do not meet" in found.message
    assert heavy.P[-1] == pytest.approx(1e9) and light.x[:, 0].min() > 0.99
    with pytest.raises(tc.ThermoError, match="no stable critical point"):
        tc.critical_locus(found.model, 0.98)
    assert np.isnan(tc.critical_locus(found.model, [0.5, 0.98], errors="nan").T).tolist() == [0, 1]


def test_the_order_of_the_components_does_not_matter():
    fluids, x = np.array(["methane", "propane", "decane"]), np.array([0.2, 0.3, 0.5])
    kij, order = np.array([[0, 0.02, 0.05], [0.02, 0, -0.01], [0.05, -0.01, 0]]), [2, 0, 1]
    for kind in ("pr", "pc-saft", "polishuk-vera"):
        one = tc.mixture(kind, list(fluids), kij)
        other = tc.mixture(kind, list(fluids[order]), kij[order][:, order])
        for call in (
            lambda mix, x: tc.bubble_point(mix, x, 400),
            lambda mix, x: tc.dew_point(mix, x, P=1e6),
            lambda mix, x: tc.flash(mix, x, 450, 2e6),
        ):
            a, b = call(one, x), call(other, x[order])
            assert np.r_[a.T, a.P, a.x[order], a.y[order]] == pytest.approx(
                np.r_[b.T, b.P, b.x, b.y]
            )
    swapped = tc.critical_locus(tc.mixture("pr", PAIR[::-1]))
    assert swapped.T[::-1] == pytest.approx(tc.critical_locus(PR).T, rel=1e-4, nan_ok=True)


def test_k12_is_recovered_saved_and_loaded(tmp_path):
    true = tc.mixture("pr", PAIR, 0.04, lij=0.01)
    bubbles, dews = (
        tc.bubble_point(true, rows([0.1, 0.4]), 330),
        tc.dew_point(true, [0.5, 0.5], 380),
    )
    data = [
        {"T": 330, "P": bubbles.P, "x1": [0.1, 0.4], "y1": bubbles.y[:, 0]},
        {"T": 380, "P": dews.P, "y1": 0.5},
    ]
    result = tc.fit(tc.mixture("pr", PAIR, lij=0.01), data, "kij")
    assert result.parameters["kij"] == pytest.approx(0.04, abs=1e-8)
    result.save(tmp_path / "k12.json")
    loaded = tc.load_model(tmp_path / "k12.json")
    assert loaded.names == PAIR
    assert loaded.a_res(300, 5e3, [0.3, 0.7]) == result.model.a_res(300, 5e3, [0.3, 0.7])
    either = {"T": [330, 380], "P": [bubbles.P[1], dews.P], "z1": [0.4, 0.5]}
    assert tc.deviations(true, either).maximum["P"] < 1e-6


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: tc.bubble_point(PR, 0.3, 300), "each of the 2 components"),
        (lambda: tc.bubble_point(PR, [30, 70], 300), "sum to 1"),
        (lambda: tc.bubble_point(PR, [0.3, 0.7], 300, P=1e5), "exactly one"),
        (lambda: tc.dew_point(PR, [0.3, 0.7], -20), "kelvin"),
        (lambda: tc.dew_point(PR, [0.3, 0.7], 600), "no dew point at 600 K"),
        (lambda: tc.dew_point(PR, rows([0.1, 0.2]), [300, 310, 320]), "broadcast"),
        (lambda: tc.flash(tc.model("pr", "methane"), [1], 300, 1e5), "Expected a mixture"),
        (lambda: tc.fugacity_coefficients(PR, [0, 1], 300, 5e6, phase="vapor"), "no vapor root"),
        (lambda: tc.phase_envelope(PR, T=600), "No two-phase region"),
        (lambda: tc.critical_locus(tc.mixture("pr", [*PAIR, "ethane"])), "two components"),
        (lambda: tc.deviations(PR, {"T": 300, "P": 1e6, "x": 0.1}), "x1"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(tc.ThermoError, match=cause):
        call()
