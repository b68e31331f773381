"""Each model against values from independent programs."""

import tomllib
from pathlib import Path

import pytest

import thermo_course as tc


def cases():
    for path in sorted((Path(__file__).parent / "check_values").glob("*.toml")):
        fluids = tomllib.loads(path.read_text(encoding="utf-8"))
        rtol = fluids.pop("rtol")
        for fluid, case in fluids.items():
            yield pytest.param(path.stem, fluid, case, rtol, id=f"{path.stem}-{fluid}")


def assert_fields(result, expected, rtol):
    found = {name: getattr(result, name) for name in expected}
    assert found == pytest.approx(expected, rel=rtol, abs=0)


@pytest.mark.parametrize("name, fluid, case, rtol", list(cases()))
def test_check_values(name, fluid, case, rtol):
    model = tc.model(name, **case["parameters"])
    assert_fields(tc.critical_point(model), case["critical"], rtol)
    for point in case["saturation"]:
        assert_fields(tc.saturation(model, point["T"]), point, rtol)
        assert_fields(tc.saturation(model, P=point["P"]), point, rtol)
    for point in map(dict, case["at_density"]):
        assert model.a_res(point["T"], point["rho"]) == pytest.approx(point.pop("a_res"), rel=rtol)
        assert_fields(tc.state(model, point["T"], rho=point["rho"]), point, rtol)
    for point in case.get("at_pressure", []):
        assert_fields(tc.state(model, point["T"], P=point["P"]), point, rtol)


@pytest.mark.parametrize(
    "name, fluid, case, rtol", [c for c in cases() if c.values[0] == "saft-hr"]
)
def test_the_table_holds_the_parameters_of_the_check_values(name, fluid, case, rtol):
    assert case["parameters"].items() <= tc.model(name, fluid).parameters.items()
