"""A seeded sample of the brute-force sweep in benchmarks/, and the lessons' slider ranges."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import thermo_course as tc
from thermo_course.models.registry import NAMES
from thermo_course.solvers import seam, shortcuts
from thermo_course.solvers.helmholtz import HelmholtzSolver

judge = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "sweep.py"))["judge"]

SLIDERS = [
    ("pr", "decane", {"omega": st.floats(0, 1)}),
    (
        "saft-hr",
        "decane",
        {"m": st.floats(5, 14), "v00_cm3_mol": st.floats(9, 16), "u0_k": st.floats(160, 250)},
    ),
    (
        "saft-hr",
        "methanol",
        {
            "epsilon_ab_k": st.floats(0, 3500),
            "kappa_ab": st.floats(0.001, 0.4),
            "scheme": st.sampled_from(["1A", "2B", "3B"]),
        },
    ),
    ("polishuk-vera", "pentane", {"n": st.integers(1, 12), "m_group": st.floats(1, 4)}),
    ("saft-vr-sw", "hexane", {"lambda_well": st.floats(1.3, 1.8)}),
    (
        "saft-vr-mie-2006",
        "hexane",
        {
            "lambda_r": st.floats(8, 12),
            "sigma_angstrom": st.floats(3.9, 4.4),
            "epsilon_k": st.floats(200, 280),
        },
    ),
]


def wrong(model):
    verdicts = judge(model)
    assert verdicts.total() >= 20
    return [verdict for verdict in verdicts if verdict.startswith("WRONG")]


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_of_the_tabulated_fluids(name):
    for fluid in np.random.default_rng(9).choice(tc.list_fluids(name), 3, replace=False):
        assert wrong(tc.model(name, str(fluid))) == [], fluid


@pytest.mark.parametrize(
    ("name", "fluid", "ranges"), SLIDERS, ids=[f"{x[0]} {x[1]}" for x in SLIDERS]
)
@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(data=st.data())
def test_anywhere_on_a_slider(name, fluid, ranges, data):
    assert wrong(tc.model(name, fluid, **data.draw(st.fixed_dictionaries(ranges)))) == []


@pytest.mark.parametrize(
    ("method", "fault", "verdict"),
    [
        ("_more_stable", lambda self, T, P, vapor, liquid: np.fmin(vapor, liquid), "WRONG density"),
        ("_scanned_density", lambda self, T, *_: T * np.nan, "WRONG density"),
    ],
)
def test_the_judge_catches_a_metastable_root_and_a_needless_refusal(
    monkeypatch, method, fault, verdict
):
    monkeypatch.setattr(HelmholtzSolver, method, fault)
    assert any(found.startswith(verdict) for found in wrong(tc.model("pr", "decane")))


@pytest.mark.parametrize(
    "name", ["pr", "nishiumi-saito", "pc-saft", "saft-vr-mie-2006", "polishuk-vera"]
)
def test_the_shortcuts_change_no_answer(name, monkeypatch):
    """Down to temperatures with spurious loops, and whatever was asked before."""
    model, random = tc.model(name, "decane"), np.random.default_rng(3)
    T, P = 620 * 10 ** random.uniform(-1, 0.3, 150), 10 ** random.uniform(-3, 9.5, 150)

    def answers():
        states = (
            tc.state(model, T, P, phase=x, errors="nan").rho for x in (None, "liquid", "vapor")
        )
        return np.array([*states, tc.saturation(model, T, errors="nan").P])

    seam.forget()
    tc.saturation(model, 500)
    quick = answers()
    monkeypatch.setattr(shortcuts, "STEPS", 0)
    assert quick == pytest.approx(answers(), rel=1e-8, abs=0, nan_ok=True)


@pytest.mark.parametrize("fluid", ["hexacosane", "octacosane"])
def test_a_liquid_that_splits_in_two_is_followed_on(fluid):
    assert wrong(tc.model("nishiumi-saito", fluid)) == []
