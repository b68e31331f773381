"""Colina, Olivera-Fuentes & Gubbins (2005). docs/papers.md says why some entries differ."""

import numpy as np
import pytest
from printed import table

import thermo_course as tc

PRINTED = table("colina_2005_table_1", ["fluid", "model"])

# Computed apart from this package: SAFT's omega (a) and (b), and Peng–Robinson's omega and Vc.
RECOMPUTED = {
    "carbon dioxide": (0.203, 0.092, 0.230, 0.105),
    "decane": (0.481, 0.372, 0.487, 0.748),
    "eicosane": (0.919, 0.698, 0.865, 1.692),
}


def peng_robinson(fluid):
    given = PRINTED.loc[fluid, "MP"]
    return tc.model("pr", Tc=given.Tc, Pc=1e6 * given.Pc_MPa, omega=given.omega_a)


@pytest.mark.parametrize("fluid", RECOMPUTED)
def test_saft_critical_points_to_every_printed_digit(fluid):
    point, printed = tc.critical_point(tc.model("saft-hr", fluid)), PRINTED.loc[fluid, "SAFT"]
    found = [round(point.T, 2), round(point.P / 1e6, 2), round(1000 / point.rho, 3)]
    assert found == pytest.approx([printed.Tc, printed.Pc_MPa, printed.Vc], rel=1e-12)


@pytest.mark.parametrize("fluid", RECOMPUTED)
def test_the_entries_that_differ_from_the_printed_ones(fluid):
    saft, pr = tc.model("saft-hr", fluid), peng_robinson(fluid)
    found = [
        tc.acentric_factor(saft, Tc=pr.Tc, Pc=pr.Pc),
        tc.acentric_factor(saft),
        tc.acentric_factor(pr),
        1000 / tc.critical_point(pr).rho,
    ]
    assert found == pytest.approx(RECOMPUTED[fluid], abs=5e-4)


def test_eicosane_aads():
    """The paper prints 8.3, 6.2, 23.4 and 15.3 %, for a range that it does not name."""
    reference, T = tc.model("reference", "eicosane"), np.linspace(310, 700, 14)
    models = tc.model("saft-hr", "eicosane"), peng_robinson("eicosane")
    found = [tc.deviations(model, reference, T=T).aad[["P", "rho_liquid"]] for model in models]
    assert np.ravel(found) == pytest.approx([6.8, 5.7, 27.0, 14.5], abs=0.05)
