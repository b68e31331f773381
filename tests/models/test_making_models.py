import dataclasses
import math

import numpy as np
import pytest

import thermo_course as tc


def test_a_keyword_overrides_the_table():
    model = tc.model("PR", "decane", omega=0.49)
    assert model.parameters == {**tc.model("pr", "decane").parameters, "omega": 0.49}
    assert "omega as given" in model.source


def test_a_model_is_immutable():
    with pytest.raises(dataclasses.FrozenInstanceError):
        tc.model("saft-hr", "decane").m = 2


def test_terms_are_named_and_sum_to_a_res():
    model, rho = tc.model("saft-hr", "methanol"), np.array([10.0, 2e4])
    terms = model.terms(400, rho)
    assert list(terms) == ["hard sphere", "dispersion", "chain", "association"]
    np.testing.assert_allclose(sum(terms.values()), model.a_res(400, rho))


@pytest.mark.parametrize(
    "arguments, keywords, message",
    [
        (["saft_hr", "decane"], {}, "Did you mean 'saft-hr'"),
        (["saft-hr", "neon"], {}, r"no data for neon. Choose .* has \(lee-kesler, .*, vdw\)"),
        (["pr", "decane"], {"omgea": 0.4}, "Did you mean 'omega'"),
        (["pr"], {"Tc": 300}, "give Pc, omega"),
        (["pr", "decane"], {"Pc": 2.1}, "must be in Pa"),
        (["pr", "decane"], {"Tc": math.nan}, "outside"),
        (["saft-hr", "decane"], {"m": [1, 2]}, "one number"),
        (["saft-hr", "decane"], {"scheme": "2B"}, "give all three"),
        (["saft-hr", "water"], {"scheme": "5Z"}, "1A, 2B, 3B, 4C"),
    ],
)
def test_a_bad_request_is_explained(arguments, keywords, message):
    with pytest.raises(tc.ThermoError, match=message):
        tc.model(*arguments, **keywords)


def test_a_doubtful_parameter_set_shows_its_caution():
    assert "Caution: These parameters miss" in repr(tc.model("saft-hr", "butanone"))


def test_a_custom_model_follows_the_variables_that_its_function_reads():
    a, b = 0.3, 4e-5
    model = tc.custom_model(lambda T, rho: -np.log(1 - b * rho) - a * rho / (tc.R * T), 1 / b)
    for a in (0.3, 0.6):
        assert tc.critical_point(model).T == pytest.approx(8 * a / (27 * b * tc.R), rel=1e-12)


def test_a_custom_model_may_use_reduced_units():
    model = tc.custom_model(lambda T, rho: -np.log(1 - rho / 3) - 9 / 8 * rho / T, lambda T: 3)
    critical = tc.critical_point(model)
    assert [critical.T, critical.rho, critical.Z] == pytest.approx([1, 1, 3 / 8])


@pytest.mark.parametrize(
    "a_res, rho_max, message",
    [
        (lambda T, rho: -math.log(1 - rho / 1e4), 1e4, "np.log for math.log"),
        (lambda T, rho: np.log(rho) - rho / T, 1e4, "ideal-gas part"),
        (lambda rho: rho, 1e4, "two arguments"),
        (lambda T, rho: rho / T, -1, "positive density"),
    ],
)
def test_a_faulty_function_is_refused_at_once(a_res, rho_max, message):
    with pytest.raises(tc.ThermoError, match=message):
        tc.custom_model(a_res, rho_max)


def test_repulsion_alone_has_no_critical_point():
    with pytest.raises(tc.ThermoError, match="no vapour–liquid critical point"):
        tc.critical_point(tc.custom_model(lambda T, rho: -np.log(1 - rho / 1e4), 1e4))
