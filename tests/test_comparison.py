import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

import thermo_course as tc

REFERENCE = tc.model("reference", "hexane")
T = np.array([300.0, 400.0])


def hexane(output, name, value):
    return PropsSI(output, "T", T, name, value, "n-Hexane")


def test_statistics_of_two_arrays():
    found = tc.deviations([103, 96, -49], [100, 100, -50])
    expected = {"aad": 3, "bias": 1 / 3, "rms": (29 / 3) ** 0.5, "maximum": 4, "points": 3}
    assert found.to_dict() == pytest.approx(expected)


def test_each_column_is_compared_with_its_own_property():
    saturated = {"P": hexane("P", "Q", 0) / 1.01, "cp_vapor": hexane("Cpmolar", "Q", 1) / 1.02}
    compressed = {"P": 1e7, "rho": hexane("Dmolar", "P", 1e7) / 0.97, "note": "ignored"}
    data = pd.concat([pd.DataFrame({"T": T, **columns}) for columns in (saturated, compressed)])
    found = tc.deviations(REFERENCE, data)
    assert found.bias.to_dict() == pytest.approx({"P": 1, "cp_vapor": 2, "rho": -3})
    assert list(found.points) == [2, 2, 2]


def test_the_phase_column_tells_apart_two_rows_at_saturation():
    rho = [hexane("Dmolar", "Q", quality)[1] for quality in (0, 1)]
    data = {"T": 400, "P": hexane("P", "Q", 0)[1], "rho": rho, "phase": ["liquid", "vapor"]}
    assert tc.deviations(REFERENCE, data).maximum["rho"] < 1e-6


def test_a_state_may_be_fixed_by_its_density():
    data = {"T": T, "rho": [7800, 7000], "speed_of_sound": hexane("A", "Dmolar", [7800, 7000])}
    assert tc.deviations(REFERENCE, data).maximum.to_dict() == pytest.approx(
        {"speed_of_sound": 0}, abs=1e-6
    )


def test_a_point_with_no_answer_is_an_error_or_is_counted():
    data = {"T": [400, 600], "P": [hexane("P", "Q", 0)[1], 4e6]}
    with pytest.raises(tc.ThermoError, match="critical temperature"):
        tc.deviations(REFERENCE, data)
    row = tc.deviations(REFERENCE, data, errors="nan").loc["P"]
    assert (row.points, row.missing, row.aad) == pytest.approx((1, 1, 0), abs=1e-9)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ((REFERENCE, {"T": T, "rho_liqud": T}), "Did you mean 'rho_liquid'"),
        ((REFERENCE, {"T": T, "rho": T}), "call the column rho_liquid"),
        ((REFERENCE, {"T": T, "P": [1, 2, 3]}), "one length"),
        ((REFERENCE, {"T": T, "P": T, "rho": T, "phase": "solid"}), "phase"),
        ((REFERENCE, REFERENCE), "T= says where"),
        ((REFERENCE, "data.csv"), "read_data"),
        (([1, 2], [1, 0]), "no relative deviation"),
        (([1, 2], [1]), "as many"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(tc.ThermoError, match=message):
        tc.deviations(*arguments)


@pytest.mark.parametrize("blank", [np.nan, None, ""])
def test_a_row_with_no_phase_is_the_stable_one(blank):
    rho = hexane("Dmolar", "P", 1e5)  # a liquid, then a vapour
    found = tc.deviations(REFERENCE, {"T": T, "P": 1e5, "rho": rho, "phase": ["liquid", blank]})
    assert found.points["rho"] == 2 and found.maximum["rho"] < 1e-6
