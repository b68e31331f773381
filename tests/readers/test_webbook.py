"""Tables in the WebBook's form, with CoolProp's numbers, in every unit that the site offers."""

import csv
import io
import warnings

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

import thermo_course as tc

pytestmark = pytest.mark.filterwarnings("error::thermo_course.ThermoWarning")

M = PropsSI("M", "Hexane")
LB, FT, BTU = 0.45359237, 0.3048, 1055.05585262
# Each unit's size in SI molar units, from its definition.
T_UNITS = {"K": (1, 0), "C": (1, 273.15), "F": (1 / 1.8, 459.67 / 1.8), "R": (1 / 1.8, 0)}
P_UNITS = {"MPa": 1e6, "bar": 1e5, "atm": 101325, "torr": 101325 / 760, "psia": 6894.757293168}
DENSITY_UNITS = {
    "mol/l": 1e3,
    "mol/m3": 1,
    "g/ml": 1e3 / M,
    "kg/m3": 1 / M,
    "lb-mole/ft3": 1e3 * LB / FT**3,
    "lbm/ft3": LB / FT**3 / M,
}
ENERGY_UNITS = {  # with the heat capacity's unit that goes with each
    "kJ/mol": (1e3, "J/mol*K", 1),
    "kJ/kg": (1e3 * M, "J/g*K", 1e3 * M),
    "kcal/mol": (4184, "cal/mol*K", 4.184),
    "kcal/g": (4184e3 * M, "cal/g*K", 4184 * M),
    "Btu/lb-mole": (BTU / LB / 1e3, "Btu/lb-mole*R", 1.8 * BTU / LB / 1e3),
    "Btu/lbm": (BTU / LB * M, "Btu/lbm*R", 1.8 * BTU / LB * M),
}
SPEED_UNITS = {"m/s": 1, "ft/s": FT, "mph": 0.44704}
CHOICES = T_UNITS, P_UNITS, DENSITY_UNITS, ENERGY_UNITS, SPEED_UNITS
DEFAULT = tuple(next(iter(units)) for units in CHOICES)
KEYS = {"T": "T", "P": "P", "rho": "Dmolar", "h": "Hmolar", "cv": "Cvmolar", "cp": "Cpmolar"}
KEYS |= {"speed_of_sound": "A", "joule_thomson": "d(T)/d(P)|Hmolar"}


def states(*inputs):
    found = [{name: PropsSI(key, *at, "Hexane") for name, key in KEYS.items()} for at in inputs]
    return {name: np.array([point[name] for point in found]) for name in KEYS}


LIQUID, VAPOR = (states(*[("T", T, "Q", Q) for T in (250, 350.5, 480)]) for Q in (0, 1))
ISOTHERM = states(*[("T", 450, *at) for at in (("P", 1e5), ("Q", 1), ("Q", 0), ("P", 1e7))])
ISOBAR = states(*[("P", 4e6, "T", T) for T in (300, 500, 550)])
SATURATION = {
    "T": LIQUID["T"],
    "P": LIQUID["P"],
    "enthalpy_of_vaporization": VAPOR["h"] - LIQUID["h"],
    **{f"{name}_liquid": LIQUID[name] for name in KEYS if name not in ("T", "P", "h")},
    **{f"{name}_vapor": VAPOR[name] for name in KEYS if name not in ("T", "P", "h")},
}


def webbook(units, state, tag=""):
    T, P, density, energy, speed = units
    (degree, zero), (joules, heat, per_degree) = T_UNITS[T], ENERGY_UNITS[energy]
    rho = state["rho"] / DENSITY_UNITS[density]
    return {
        f"Temperature ({T})": (state["T"] - zero) / degree,
        f"Pressure ({P})": state["P"] / P_UNITS[P],
        f"Density ({tag}{density})": rho,
        f"Volume ({tag}{'/'.join(density.split('/')[::-1])})": 1 / rho,
        f"Internal Energy ({tag}{energy})": (state["h"] - state["P"] / state["rho"]) / joules,
        f"Enthalpy ({tag}{energy})": state["h"] / joules,
        f"Cv ({tag}{heat})": state["cv"] / per_degree,
        f"Cp ({tag}{heat})": state["cp"] / per_degree,
        f"Sound Spd. ({tag}{speed})": state["speed_of_sound"] / SPEED_UNITS[speed],
        f"Joule-Thomson ({tag}{T}/{P})": state["joule_thomson"] / degree * P_UNITS[P],
        f"Viscosity ({tag}uPa*s)": ["undefined"] * len(rho),
    }


def saturation_table(units=DEFAULT):
    return webbook(units, VAPOR, "v, ") | webbook(units, LIQUID, "l, ")


def as_rows(table):
    return [list(table), *map(list, zip(*table.values(), strict=True))]


def as_text(table, delimiter="\t"):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in as_rows(table))


def assert_holds(data, expected):
    assert set(data) - {"phase"} == set(expected) - {"h"}
    for name in set(data) - {"phase"}:
        assert data[name].tolist() == pytest.approx(expected[name], rel=1e-6), name


@pytest.mark.parametrize("turn", range(6))
def test_saturation_in_every_unit(turn):
    units = [list(choices)[turn % len(choices)] for choices in CHOICES]
    assert_holds(tc.read_data(as_text(saturation_table(units)), "hexane"), SATURATION)


def test_commas_in_unquoted_headings_do_not_shift_the_columns():
    assert_holds(tc.read_data(as_text(saturation_table(), ",")), SATURATION)


@pytest.mark.parametrize(
    "table",
    [
        saturation_table(),
        webbook(DEFAULT, ISOTHERM) | {"Phase": ["vapor", "vapor", "liquid", "liquid"]},
        webbook(DEFAULT, ISOBAR) | {"Phase": ["liquid", "liquid", "supercritical"]},
    ],
)
def test_the_reference_equation_reproduces_what_is_read(table):
    data = tc.read_data(as_text(table), "hexane")
    found = tc.deviations(tc.model("reference", "hexane"), data)
    assert len(found) >= 5 and (found["points"] == len(as_rows(table)) - 1).all()
    assert found["maximum"].max() < 1e-4


def test_an_isotherm_from_zero_pressure_with_undefined_cells():
    data = tc.read_data(
        "Temperature (K)\tPressure (MPa)\tDensity (mol/l)\tVolume (l/mol)\tCp (J/mol*K)\tPhase\n"
        "450.00\t0.0000\t0.0000\tinfinite\t200.00\tvapor\n"
        "450.00\t1.0000\t0.40000\t2.5000\tundefined\tvapor\n"
    )
    assert data.rho.tolist() == pytest.approx([400]) and data.cp.isna().all()
    assert "Left out, at zero pressure: row 2." in data.attrs["notes"]


@pytest.mark.parametrize("fluid", ["Helium", "Hydrogen", "Propane", "Water", "Methanol", "MD4M"])
def test_a_whole_saturation_curve_draws_no_warning(fluid):
    T = np.linspace(PropsSI("Ttriple", fluid), 0.9999 * PropsSI("Tcrit", fluid), 12)
    table = {"T/K": T, "P/Pa": PropsSI("P", "T", T, "Q", 0, fluid)}
    table["rho_l (mol/m3)"] = PropsSI("Dmolar", "T", T, "Q", 0, fluid)
    assert len(tc.read_data(as_text(table), fluid)) == 12


@st.composite
def saved_files(draw):
    units = [draw(st.sampled_from(list(choices))) for choices in CHOICES]
    table = saturation_table(units) | {"Remark": ["é; a, b", "", 'a 5" tube']}
    if draw(st.booleans()):
        table = {name: x for name, x in table.items() if not name.startswith("Density")}
    case = draw(st.sampled_from([str, str.lower, str.upper]))
    rows = as_rows({case(name): table[name] for name in draw(st.permutations(list(table)))})
    if draw(st.booleans()):
        parts = [heading.rstrip(")").partition(" (") for heading in rows[0]]
        rows[:1] = [[name for name, _, _ in parts], [unit for _, _, unit in parts]]
    rows.insert(draw(st.integers(0, len(rows))), [])
    rows[:0] = draw(st.sampled_from([[], [["Hexane, 2024"], []], [["# T, P"], ["Points", 3]]]))
    delimiter = draw(st.sampled_from(["\t", ";", ",", "xlsx"]))
    if delimiter == "xlsx":
        book = Workbook()
        for row in rows:
            book.active.append(row)
        book.save(saved := io.BytesIO())
        return saved.getvalue()
    mark, form = draw(st.sampled_from(".,")), draw(st.sampled_from([".12g", ".10E", ",.12f"]))
    marks = str.maketrans(".,", ".," if mark == "." else ",.")
    writer = csv.writer(
        text := io.StringIO(newline=""),
        delimiter=delimiter,
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    )
    for row in rows:
        writer.writerow(
            format(x, form).translate(marks) if isinstance(x, float) else x for x in row
        )
    return text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))


@settings(derandomize=True, deadline=None, max_examples=150, database=None)
@given(saved_files())
def test_any_units_in_any_dialect_read_back(content):
    assert_holds(tc.read_data(content, "hexane"), SATURATION)


PIECES = ["T", "P", "rho", "/K", "(", ")", "bar", "10^3", "300", "1.5", "1,234", "-", "#", '"']
PIECES += [",", ";", "\t", " ", "\n", "\n", "Phase", "liquid", "°", "_", "^0", "/", "Z", "0"]


@settings(derandomize=True, deadline=None, max_examples=400, database=None)
@given(st.lists(st.tuples(st.integers(0, 60), st.sampled_from(PIECES)), min_size=1, max_size=4))
def test_a_damaged_file_gives_a_sound_table_or_a_thermo_error(insertions):
    text = "T/K,P (bar),rho (mol/l),Phase\n300,1,7.5,liquid\n310,2,7.4,liquid\n"
    for at, piece in insertions:
        text = text[:at] + piece + text[at:]
    try:
        with warnings.catch_warnings(action="ignore", category=tc.ThermoWarning):
            data = tc.read_data(text)
    except tc.ThermoError:
        return
    assert (data["T"] > 0).all() and not np.isinf(data.select_dtypes(float)).any(axis=None)
