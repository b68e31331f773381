import pytest

import thermo_course as tc


@pytest.mark.parametrize(
    "name", ["n-decane", "DECANE", " n-Decane ", "C10H22", "c10h22", "124-18-5"]
)
def test_a_fluid_has_many_names(name):
    assert tc.fluid(name).name == "decane"


def test_synonyms_and_unlisted_fluids_are_looked_up():
    assert tc.fluid("methyl alcohol") == tc.fluid("methanol")
    assert tc.fluid("CO₂") == tc.fluid("carbon dioxide") != tc.fluid("CO")
    assert tc.model("pr", "furan").fluid.cas == "110-00-9"


@pytest.mark.parametrize(
    "name, message",
    [
        ("decaen", "Did you mean 'decane'"),
        ("C4H10", "several fluids: butane, isobutane"),
        ("C2H6O", "several fluids"),
        ("C17H30", "not the formula of a listed fluid"),
        ("", "named by text"),
        (10, "named by text"),
    ],
)
def test_an_unclear_name_is_refused(name, message):
    with pytest.raises(tc.ThermoError, match=message):
        tc.fluid(name)


def test_no_tabulated_fluid_has_absurd_constants():
    """SAFT's parameters come from another source, so its critical point is a check on them."""
    fluids = set(tc.list_fluids("saft-hr")) & set(tc.list_fluids("pr"))
    assert "phenanthrene" in fluids
    for name in sorted(fluids):
        critical = tc.critical_point(tc.model("saft-hr", name))
        assert 0.8 < tc.fluid(name).Tc / critical.T < 1.05, name
        assert 0.4 < tc.fluid(name).Pc / critical.P < 1.3, name
