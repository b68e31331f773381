import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from matplotlib.figure import Figure

import thermo_course as tc
from thermo_course.models.registry import NAMES

PR, REFERENCE = tc.model("pr", "CO2"), tc.model("reference", "CO2")
P, LIQUID, VAPOR = (
    PropsSI(name, "T", 250, "Q", q, "CO2") for name, q in [("P", 0), ("Dmolar", 0), ("Dmolar", 1)]
)


def drawn(kind, *models, **keywords):
    ax = tc.diagram(kind, *models, ax=Figure().subplots(), **keywords)
    return ax, {line.get_label(): line for line in ax.lines}


@pytest.mark.parametrize(
    "kind, points",
    [
        ("P-v", [[1000 / VAPOR, P / 1e6], [1000 / LIQUID, P / 1e6]]),
        ("P-rho", [[VAPOR / 1000, P / 1e6], [LIQUID / 1000, P / 1e6]]),
        ("T-rho", [[VAPOR / 1000, 250], [LIQUID / 1000, 250]]),
        ("P-T", [[250, P / 1e6]]),
        ("lnP-1/T", [[4, np.log(P / 1e6)]]),
    ],
)
def test_models_are_lines_and_data_are_points_in_the_labelled_units(kind, points):
    data = {"T": 250, "P": P, "rho_liquid": LIQUID, "rho_vapor": VAPOR}
    ax, lines = drawn(kind, PR, REFERENCE, data=data, T=250)
    assert [line.get_linestyle() for line in lines.values()] == ["--", "None", "None"]
    for label in ("reference equation", "data"):
        xy = lines[label].get_xydata()
        np.testing.assert_allclose(xy[np.isfinite(xy).all(axis=1)], points)
    assert "(" in ax.get_xlabel() and "(" in ax.get_ylabel() and len(ax.get_legend().texts) == 3


def test_the_envelope_closes_at_the_critical_point():
    xy = drawn("T-rho", PR)[1]["Peng–Robinson"].get_xydata()
    assert np.isfinite(xy[:160]).all() and xy[79] == pytest.approx(xy[80])
    assert xy[79, 1] == pytest.approx(PR.Tc)


@pytest.mark.parametrize("name", NAMES)
def test_every_model_is_drawn_with_no_numpy_warning(name):
    fluid = "hexane" if "hexane" in tc.list_fluids(name) else "argon"
    (line,) = drawn("P-T", tc.model(name, fluid))[1].values()
    assert np.isfinite(line.get_ydata()).sum() > 10


def test_isotherms_follow_the_pressure_equation():
    vdw = tc.model("vdw", "CO2")
    v, pressure = drawn("P-v", vdw, isotherms=280)[0].lines[1].get_xydata()[200]
    assert 1e6 * pressure == pytest.approx(tc.R * 280 / (v / 1000 - vdw.b) - vdw.a(1) * 1e6 / v**2)


def test_a_curve_follows_a_variable_that_a_custom_model_reads():
    def a_res(T, rho):
        return -np.log(1 - 4e-5 * rho) - a * rho / (tc.R * T)

    def drawn_pressure():
        return 1e6 * drawn("P-T", model, T=250)[0].lines[0].get_ydata()[0]

    a = 0.36
    model = tc.custom_model(a_res, 25000.0)
    before = drawn_pressure()
    a = 0.40
    assert before > drawn_pressure() == pytest.approx(tc.saturation(model, 250).P)


def test_deviations():
    line = drawn("deviations", REFERENCE, data={"T": 250, "P": P / 1.02})[1]["reference equation"]
    np.testing.assert_allclose(line.get_xydata(), [[250, 2]])


def test_every_model_has_a_style_of_its_own_and_rivals_are_told_apart():
    styles = [tc.line_style(name) for name in NAMES]
    assert len({(style["color"], style["linestyle"]) for style in styles}) == len(NAMES)
    first, second = drawn("P-T", PR, tc.model("pr", "CO2", omega=0.4))[1].values()
    assert first.get_color() != second.get_color()


@pytest.mark.parametrize(
    "arguments, keywords, message",
    [
        (["T-roh", PR], {}, "Did you mean 'T-rho'"),
        (["P-T"], {}, "at least one model"),
        (["P-T", "pr"], {}, "Expected a model"),
        (["P-T", PR], {"isotherms": 250}, "P-v"),
        (["T-rho", PR], {"data": {"T": 250, "P": P}}, "No row"),
        (["deviations", PR], {}, "data="),
        (["deviations", PR], {"data": REFERENCE, "quantity": "cp"}, "quantity"),
    ],
)
def test_refusals(arguments, keywords, message):
    with pytest.raises(tc.ThermoError, match=message):
        drawn(*arguments, **keywords)


def test_a_legend_goes_where_it_is_told():
    ax = tc.diagram("P-T", tc.model("pr", "decane"), legend="lower right")
    box = ax.get_legend().get_window_extent().transformed(ax.transAxes.inverted())
    assert box.x0 > 0.5 and box.y1 < 0.5  # left alone, it would take the empty upper left
    with pytest.raises(tc.ThermoError, match="Did you mean 'upper right'"):
        tc.diagram("P-T", tc.model("pr", "decane"), legend="uper right")
