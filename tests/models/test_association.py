"""The closed forms against Wertheim's mass-action equations, solved site by site."""

import numpy as np
import pytest

import thermo_course as tc
from thermo_course.models.association import association

BONDS = {  # which site may bond with which
    "1A": [[1]],
    "2B": [[0, 1], [1, 0]],
    "3B": [[0, 0, 1], [0, 0, 1], [1, 1, 0]],
    "4C": [[0, 0, 1, 1], [0, 0, 1, 1], [1, 1, 0, 0], [1, 1, 0, 0]],
}


@pytest.mark.parametrize("scheme", BONDS)
@pytest.mark.parametrize("strength", [0.01, 1.0, 300.0])
def test_against_iteration(scheme, strength):
    bonds = np.array(BONDS[scheme])
    X = np.ones(len(bonds))
    for _ in range(5000):
        X = (X + 1 / (1 + strength * bonds @ X)) / 2
    assert association(scheme, strength) == pytest.approx(np.sum(np.log(X) - X / 2 + 0.5), 1e-11)


@pytest.mark.parametrize("scheme", BONDS)
def test_exact_down_to_zero_density(scheme):
    pairs = np.sum(BONDS[scheme]) / 2
    assert association(scheme, 1e-200) == pytest.approx(-pairs * 1e-200, rel=1e-14, abs=0)
    assert tc.derivative(lambda x: association(scheme, x), 0.0) == pytest.approx(-pairs, rel=1e-14)


def test_the_39_associating_fluids_have_their_vapour_pressures():
    table = tc.table("huang_radosz_1990").dropna(subset="scheme")
    assert len(table) == 39
    for name in table.fluid[table.caution.isna()]:
        reference = tc.model("reference", name)
        T = np.clip(0.7 * tc.fluid(name).Tc, *reference.limits[:2])
        assert tc.deviations(tc.model("saft-hr", name), reference, T=T).aad["P"] < 10, name
