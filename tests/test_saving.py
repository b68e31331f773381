import json

import pytest

import thermo_course as tc

# Never edit this: it is a file as format version 1 was written, and it must load in every release.
VERSION_1 = """{
  "format": "thermo-course parameters", "version": 1, "model": "saft-hr",
  "fluid": {"name": "decane", "cas": "124-18-5"},
  "parameters": {"scheme": null, "epsilon_ab_k": null, "kappa_ab": null,
                 "m": 7.527, "v00_cm3_mol": 11.723, "u0_k": 205.46, "e_k": 10.0},
  "fitted": {"u0_k": 205.46}, "standard_errors": {"u0_k": null},
  "aad_percent": {"P": 1.5}, "converged": true
}"""
DATA = {"T": [300, 350, 400], "P": [2.2e4, 1.3e5, 4.7e5]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_version_1_loads(tmp_path, encoding):
    (tmp_path / "a.json").write_text(VERSION_1, encoding=encoding)
    model = tc.load_model(tmp_path / "a.json")
    assert (
        tc.critical_point(model).T == pytest.approx(639.8394387309) and model.fluid.name == "decane"
    )


def test_a_fit_comes_back_to_the_last_bit_and_is_not_overwritten_unasked(tmp_path):
    path, found = tmp_path / "é.json", tc.fit(tc.model("pr", "hexane", Pc=3e6), DATA, ["omega"])
    found.save(path)
    assert tc.load_model(path).parameters == found.model.parameters
    assert json.loads(path.read_text(encoding="utf-8")).keys() == json.loads(VERSION_1).keys()
    path.write_text("mine", encoding="utf-8")
    with pytest.raises(tc.ThermoError, match="overwrite=True"):
        found.save(path)
    assert path.read_text(encoding="utf-8") == "mine"
    found.save(path, overwrite=True)
    assert tc.load_model(str(path)).omega == found.parameters["omega"]


def test_a_students_own_model_needs_its_function(tmp_path):
    def gas(B):
        return tc.custom_model(lambda T, rho: B * rho, rho_max=1e4)

    tc.fit(gas, {"T": 300, "B": 5e-5}, {"B": 1e-5}).save(tmp_path / "a.json")
    assert "NaN" not in (tmp_path / "a.json").read_text(encoding="utf-8")
    assert tc.virial(tc.load_model(tmp_path / "a.json", gas), 300).B == pytest.approx(5e-5)
    with pytest.raises(tc.ThermoError, match="Pass the function"):
        tc.load_model(tmp_path / "a.json")


def test_an_unconverged_fit_keeps_its_caution(tmp_path):
    (tmp_path / "a.json").write_text(VERSION_1.replace("true", "false"), encoding="utf-8")
    assert "did not converge" in tc.load_model(tmp_path / "a.json").caution


@pytest.mark.parametrize(
    "text, message",
    [
        (VERSION_1[:-9], "not JSON"),
        ("[]", "not a file of parameters"),
        (VERSION_1.replace('"version": 1', '"version": 2'), "Update the course"),
        (VERSION_1.replace('"parameters":', '"other":'), "lost its parameters"),
        (VERSION_1.replace("11.723", "11.7e-6"), "another unit"),
    ],
)
def test_a_damaged_file_is_explained(tmp_path, text, message):
    (tmp_path / "a.json").write_text(text, encoding="utf-8")
    with pytest.raises(tc.ThermoError, match=message):
        tc.load_model(tmp_path / "a.json")
