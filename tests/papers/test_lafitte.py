"""Lafitte et al. (2006). docs/papers.md says which entries differ."""

import numpy as np
import pytest
from chemicals import dippr, vapor_pressure, volume
from printed import table

import thermo_course as tc

MIE, NAMES = "saft-vr-mie-2006", ["sigma_angstrom", "epsilon_k", "lambda_r"]


def saturated(fluid, points=10):
    reference = tc.model("reference", fluid)
    edge = tc.saturation(reference, np.linspace(0.45, 0.9, points) * reference.fluid.Tc)
    return {"T": edge.T, "P": edge.P, "rho_liquid": edge.rho_liquid}


def compressed(fluid, *fields, T=(293.15, 373.15), P=(0.1e6, 150e6)):
    reference = tc.model("reference", fluid)
    T, P = np.meshgrid(np.linspace(*T, 5), np.linspace(P[0], min(P[1], reference.limits.P_max), 6))
    found = tc.state(reference, T.ravel(), P.ravel(), phase="liquid")
    return {name: getattr(found, name) for name in ("T", "P", *fields)} | {"phase": "liquid"}


def aad(kind, fluid, field, **ranges):
    return tc.deviations(tc.model(kind, fluid), compressed(fluid, field, **ranges)).aad[field]


def dippr_aads(fluid, lowest, **changed):
    cas = tc.fluid(fluid).cas
    p, d = vapor_pressure.Psat_data_Perrys2_8.loc[cas], volume.rho_data_Perry_8E_105_l.loc[cas]
    T = np.linspace(lowest, 0.9, 19) * p.Tmax
    data = {
        "T": T,
        "P": [dippr.EQ101(t, p.C1, p.C2, p.C3, p.C4, p.C5) for t in T],
        "rho_liquid": [dippr.EQ105(t, d.C1, d.C2, d.C3, d.C4) for t in T],
    }
    return tc.deviations(tc.model(MIE, fluid, **changed), data).aad


@pytest.mark.parametrize("fluid", ["hexane", "pentadecane"])
def test_table_i_is_recovered(fluid):
    printed = tc.model("saft-vr-ljc", fluid)
    fitted = tc.fit(printed, saturated(fluid), NAMES[:2]).model
    assert fitted.epsilon_k == pytest.approx(printed.epsilon_k, abs=1)
    assert fitted.sigma_angstrom == pytest.approx(printed.sigma_angstrom, rel=0.01)


@pytest.mark.parametrize("fluid", ["hexane", "heptane", "tridecane", "pentadecane"])
@pytest.mark.parametrize("kind", ["pc-saft", "saft-vr-ljc"])
def test_the_saft_columns_of_table_iii(kind, fluid):
    printed = table("lafitte_2006_table_3").loc[fluid, kind]
    assert aad(kind, fluid, "speed_of_sound") == pytest.approx(printed, abs=1)


def test_table_ii_has_the_printed_order_for_pentadecane():
    printed = table("lafitte_2006_table_2").loc["pentadecane"]
    ours = {kind: aad(kind, "pentadecane", "isothermal_compressibility") for kind in printed.index}
    assert max(ours, key=ours.get) == printed.idxmax() == "saft-vr-ljc"
    assert set(sorted(ours, key=ours.get)[:2]) == set(printed.nsmallest(2).index)


@pytest.mark.parametrize("procedure", [1, 2])
def test_hexanes_refit_is_within_2_percent_of_table_iv(procedure):
    data, weights = [saturated("hexane", 19)], {}
    if procedure == 2:
        weights = {"rho": 0.5, "speed_of_sound": 0.5}
        data.append(compressed("hexane", *weights, P=(1e6, 150e6)))
    start = dict(zip(NAMES, [4.0, 250.0, 10.5], strict=True))
    fit = tc.fit(tc.model(MIE, "hexane"), data, start, weights=weights)
    printed = table("lafitte_2006_tables_4_5", index_col=[0, 1]).loc["hexane", procedure]
    assert fit.converged
    assert fit.parameters == pytest.approx(printed[NAMES].to_dict(), rel=0.02)


@pytest.mark.parametrize("fluid, row", list(table("lafitte_2006_table_7")[:20].iterrows()))
def test_table_vii(fluid, row):
    differing = {"methane": (4.29, 1.33), "undecane": (2.11, 2.95)}  # computed, printed
    found = dippr_aads(fluid, 0.45)
    assert found.rho_liquid == pytest.approx(row.mie_rho, abs=0.3)
    if fluid in differing:
        assert (found.P, row.mie_P) == pytest.approx(differing[fluid], abs=0.01)
    else:
        assert round(found.P - row.mie_P, 1) == pytest.approx(0, abs=0.3)


def test_docosanes_density_differs_from_table_vii():
    found = tc.deviations(tc.model(MIE, "docosane"), saturated("docosane", 19)).aad
    printed = table("lafitte_2006_table_7").mie_rho["docosane"]
    assert (found.rho_liquid, printed) == pytest.approx((1.33, 0.56), abs=0.01)


def test_one_digit_would_mend_methane():
    assert dippr_aads("methane", 0.45, epsilon_k=151.18).P < 1.33


@pytest.mark.parametrize("fluid, row", list(table("lafitte_2006_table_8").iterrows()))
def test_table_viii(fluid, row):
    expected = 2.00 if fluid == "butane" else row.mie_P  # printed: 2.88
    assert dippr_aads(fluid, 0.6).P == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("fluid", ["hexane", "pentadecane"])
def test_table_ix(fluid):
    row = table("lafitte_2006_table_9").loc[fluid]
    expected = 0.35 if fluid == "hexane" else row.mie_rho  # printed: 0.24
    assert aad(MIE, fluid, "rho") == pytest.approx(expected, abs=0.1)
    assert aad(MIE, fluid, "isothermal_compressibility") == pytest.approx(row.mie_beta, abs=1)


def ranges(row):
    return {"T": (row.T_low, row.T_high), "P": (1e6 * row.P_low, 1e6 * row.P_high)}


@pytest.mark.parametrize("fluid", ["tridecane", "pentadecane"])
def test_table_x(fluid):
    row = table("lafitte_2006_table_10").loc[fluid]
    assert aad(MIE, fluid, "cp", **ranges(row)) == pytest.approx(row.mie_cp, abs=1)
    assert aad(MIE, fluid, "cp_res", **ranges(row)) == pytest.approx(row.mie_cp_res, abs=1)


@pytest.mark.parametrize("fluid", ["hexane", "decane", "pentadecane"])
def test_table_xi(fluid):
    row = table("lafitte_2006_table_11").loc[fluid]
    assert aad(MIE, fluid, "speed_of_sound", **ranges(row)) == pytest.approx(row.mie_u, abs=0.3)
