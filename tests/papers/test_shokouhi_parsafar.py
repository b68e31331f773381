"""Shokouhi & Parsafar (2008). docs/papers.md says which entries differ."""

import numpy as np
import pytest
from printed import table

import thermo_course as tc

ARGON, REFERENCE = tc.model("shokouhi-parsafar", "argon"), tc.model("reference", "argon")
OUR_FITS = ["ethane", "propane", "isobutane", "water"]
ISOTHERMS = table("shokouhi_parsafar_2008_tables_1_3").drop(OUR_FITS, errors="ignore")


@pytest.mark.parametrize("fluid, row", list(ISOTHERMS.iterrows()))
def test_tables_1_and_3_follow_from_table_4(fluid, row):
    model, T = tc.model("shokouhi-parsafar", fluid), row["T"]
    found = [1e6 * model.b(T), 1e14 * model.A1 / T, 1e23 * model.B1 / T]
    assert found == pytest.approx([row.b, row.A, row.B], rel=0.015)
    real = tc.state(
        tc.model("reference", fluid), T, np.linspace(1, 30, 30) * row.P_max / 30e-6, errors="nan"
    )
    aad = tc.deviations(tc.state(model, T, real.P, errors="nan").rho, real.rho, errors="nan").aad
    assert aad < 2.81  # the paper's own bound


def test_alpha_agrees_when_cold_and_not_when_hot():
    assert 1e5 * ARGON.alpha(100) == pytest.approx(-19.6168, rel=0.01)
    assert 1e5 * tc.model("shokouhi-parsafar", "N2").alpha(700) == pytest.approx(
        -1.58, abs=0.005
    )  # -1.04


@pytest.mark.parametrize("T", [85, 100])
def test_the_liquid_rows_of_table_2(T):
    row = table("shokouhi_parsafar_2008_table_2").loc[T]
    real = tc.state(REFERENCE, T, rho=1000 * np.linspace(row.rho_low + 0.1, row.rho_high, 30))
    aad = tc.deviations(ARGON, {"T": T, "P": real.P, "rho": real.rho}).aad["rho"]
    assert aad == pytest.approx(row.this_work, abs=0.01)


def test_table_5():
    """Computed apart from this package. The paper prints 160.06, 212.00, 133.21, 46.54, 311.80."""
    printed = table("shokouhi_parsafar_2008_table_5")
    points = [tc.critical_point(tc.model("shokouhi-parsafar", fluid)) for fluid in printed.index]
    assert [x.T for x in points] == pytest.approx(
        [161.70, 210.83, 133.31, 46.55, 317.27], abs=0.005
    )
    assert [x.Z for x in points] == pytest.approx(list(printed.Zc), abs=0.005)


def test_the_inversion_curve_against_eq_26():
    Tr = np.linspace(1.5, 3, 7)
    gunn = np.polynomial.polynomial.polyval(
        Tr, [-36.275, 71.598, -41.567, 11.826, -1.6721, 0.091167]
    )
    np.testing.assert_allclose(tc.inversion_curve(ARGON, 150.69 * Tr).P / 48.63e5, gunn, rtol=0.04)


def test_the_common_compression_point():
    Z = tc.state(ARGON, [[170], [180], [200]], rho=[40900, 41500]).Z
    assert (np.diff(Z[:, 0]) > 0).all() and (np.diff(Z[:, 1]) < 0).all()


@pytest.mark.parametrize("fluid", OUR_FITS)
def test_our_own_constants_are_labelled_and_hold_between_the_fitted_isotherms(fluid):
    model, reference = tc.model("shokouhi-parsafar", fluid), tc.model("reference", fluid)
    aad = tc.deviations(model, reference, T=np.array([0.68, 0.78, 0.83]) * tc.fluid(fluid).Tc).aad
    assert "this course's fit" in model.source and aad["P"] < 2 and aad["rho_liquid"] < 3
