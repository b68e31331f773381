"""The pure-fluid data of a ThermoML file, the IUPAC format of the NIST TRC archive."""

import re
from contextlib import suppress
from xml.etree.ElementTree import Element, ParseError

import numpy as np
import pandas as pd
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ..errors import ThermoError
from ..fluids.fluid import Fluid
from ..fluids.fluid import fluid as find_fluid
from .headings import SI_UNITS, interpret
from .numerals import Cells, Floats, Notation, to_floats
from .result import Account
from .units import conversion

ATMOSPHERE = 101325.0  # Pa

# Names that headings do not use. "Mass density, kg/m3" and the like read as any heading does.
_OWN_NAMES = {
    "Vapor or sublimation pressure": "P",
    "Boiling temperature at pressure P": "T",
    "Normal boiling temperature": "T",
    "Molar enthalpy of vaporization or sublimation": "enthalpy_of_vaporization",
}
_AIR = "Air at 1 atmosphere"
_PHASES = {
    "Liquid": "liquid",
    "Metastable liquid": "liquid",
    "Gas": "vapor",
    "Fluid (supercritical or subcritical phases)": "",
}


def read_thermoml(text: str, fluid: Fluid | None, account: Account) -> tuple[pd.DataFrame, Fluid]:
    """One row for each value, and the fluid: the one asked for, or else the file's only one."""
    report = _parse(text)
    account.source += f"; {_citation(report)}".rstrip("; ")
    compounds = {_compound_key(compound): compound for compound in report.findall("Compound")}
    pure: dict[str, list[tuple[int, Element]]] = {}
    for number, data in enumerate(report.findall("PureOrMixtureData"), 1):
        keys = [_compound_key(component) for component in data.findall("Component")]
        if len(keys) == 1 and keys[0] in compounds:
            pure.setdefault(keys[0], []).append((number, data))
        else:
            _ignore_all(data, "a mixture", account)
    chosen, fluid = _choose({key: compounds[key] for key in pure}, fluid, account)
    parts = []
    for key, data_sets in pure.items():
        for number, data in data_sets:
            if key == chosen:
                parts += _read_data_set(number, data, fluid, account)
            else:
                _ignore_all(data, f"of {_names(compounds[key])[0]}", account)
    if not parts:
        found = "; ".join(f"{entry['heading']} ({entry['reason']})" for entry in account.ignored)
        raise ThermoError(f"The file has nothing on {fluid} that a model gives, only: {found}.")
    frame = pd.concat(parts, ignore_index=True)
    return frame.set_axis(frame.index + 1), fluid


def _parse(text: str) -> Element:
    try:
        if re.search(r"<(!doctype\s+)?html", text[:500], re.I):
            raise ThermoError("The file is a web page. Download its table as text, or paste it.")
        report = fromstring(text.lstrip())
    except DefusedXmlException:
        raise ThermoError("The XML defines entities, which are not read. Remove them.") from None
    except ParseError as error:
        raise ThermoError(f"The XML is damaged ({error}). Download the file again.") from None
    for element in report.iter():
        element.tag = element.tag.rpartition("}")[2]
    if report.tag != "DataReport":
        raise ThermoError("The file is XML but not ThermoML. Save the table as CSV or .xlsx.")
    return report


def _texts(element: Element, path: str) -> list[str]:
    return [" ".join((found.text or "").split()) for found in element.iterfind(path)]


def _text(element: Element, path: str) -> str:
    return next(iter(_texts(element, path)), "")


def _citation(report: Element) -> str:
    authors = [re.sub(r"\[.*", "", name) for name in _texts(report, "Citation/sAuthor")]
    journal, volume, year, pages, doi = (
        _text(report, f"Citation/{tag}") for tag in ("sPubName", "sVol", "yrPubYr", "sPage", "sDOI")
    )
    place = " ".join(filter(None, [journal, volume, year and f"({year})", pages]))
    return ", ".join(filter(None, ["; ".join(authors), place, doi and f"doi {doi}"]))


def _compound_key(element: Element) -> str:
    paths = "nCompIndex", "RegNum/nOrgNum", "RegNum/nCASRNum"
    return next(filter(None, (_text(element, path) for path in paths)), "")


def _names(compound: Element) -> list[str]:
    digits = _text(compound, "RegNum/nCASRNum")
    cas = digits and f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}"
    names = [*_texts(compound, "sCommonName"), _text(compound, "sIUPACName"), cas]
    return [name for name in names if name] or ["an unnamed compound"]


def _identified(compound: Element) -> Fluid | None:
    for name in _names(compound):
        with suppress(ThermoError):
            return find_fluid(name)
    return None


def _choose(
    compounds: dict[str, Element], fluid: Fluid | None, account: Account
) -> tuple[str, Fluid]:
    if not compounds:
        raise ThermoError("The file has no data on a pure fluid. Mixtures are not read.")
    for key, compound in compounds.items():
        found = _identified(compound)
        if found and (found == fluid or (fluid is None and len(compounds) == 1)):
            return key, found
        same_formula = fluid and _text(compound, "sFormulaMolec") == fluid.formula
        if fluid and same_formula and not found and len(compounds) == 1:
            account.notes.append(f"The file's {_names(compound)[0]!r} is taken to be {fluid}.")
            return key, fluid
    names = ", ".join(_names(compound)[0] for compound in compounds.values())
    raise ThermoError(
        f"The file has pure-fluid data on {names}{f', not on {fluid}' if fluid else ''}. Give one "
        "by its usual name or CAS number, as in tc.read_data(path, 'hexane')."
    )


def _ignore_all(data: Element, reason: str, account: Account) -> None:
    for label in _texts(data, "Property//ePropName"):
        account.ignore(label, reason)


def _quantity(label: str) -> tuple[str, str]:
    """The quantity, or nothing if it is not read, and the unit, from 'Mass density, kg/m3'."""
    name, _, unit = label.partition(", ")
    quantity = _OWN_NAMES.get(name) or interpret(label).quantity
    return quantity if quantity in SI_UNITS and quantity != "enthalpy" else "", unit


def _read_data_set(
    number: int, data: Element, fluid: Fluid, account: Account
) -> list[pd.DataFrame]:
    points = data.findall("NumValues")

    def in_si(label: str, texts: list[str]) -> tuple[str, Floats]:
        quantity, unit = _quantity(label)
        cells = Cells(texts, lambda i: f"Data set {number}, point {i + 1}, {label!r}")
        try:
            to_si = conversion(unit, SI_UNITS[quantity])
        except ThermoError as cause:
            raise ThermoError(f"Data set {number}, {label!r}: {cause}.") from None
        values = to_si.apply(to_floats(cells, Notation(".", False)), fluid.molar_mass)
        wrong = ((values <= 0) & (quantity in ("T", "P", "rho", "volume"))) | np.isinf(values)
        if wrong.any():
            raise ThermoError(f"{cells.where(int(wrong.argmax()))} is not physical.")
        return ("rho", 1 / values) if quantity == "volume" else (quantity, values)

    def listed(owner: Element, tag: str, short: str) -> list[str]:
        number_tag, value_tag = f"n{short}Number", f"n{short}Value"
        wanted = _text(owner, number_tag)
        by_number = (
            {_text(value, number_tag): _text(value, value_tag) for value in point.findall(tag)}
            for point in points
        )
        return [values.get(wanted, "") for values in by_number]

    conditions = {
        _text(fixed, "ConstraintID/ConstraintType/*"): [_text(fixed, "nConstraintValue")]
        * len(points)
        for fixed in data.findall("Constraint")
    } | {
        _text(variable, "VariableID/VariableType/*"): listed(variable, "VariableValue", "Var")
        for variable in data.findall("Variable")
    }
    given = {
        label: in_si(label, texts) for label, texts in conditions.items() if _quantity(label)[0]
    }
    present = set(_texts(data, "PhaseID/ePhase"))
    parts = []
    for measured in data.findall("Property"):
        label = _text(measured, ".//ePropName")
        phase = _text(measured, "PropPhaseID/ePropPhase")
        if not _quantity(label)[0]:
            account.ignore(label, "not a property that is compared")
        elif _text(measured, "ePresentation") not in ("", "Direct value, X"):
            account.ignore(label, "a difference or ratio")
        elif others := (present | {phase}) - {*_PHASES, _AIR, ""}:
            account.ignore(label, f"phase: {', '.join(sorted(others))}")
        else:
            quantity, values = in_si(label, listed(measured, "PropertyValue", "Prop"))
            state = dict(given.values())
            if _AIR in present or label.startswith("Normal boiling"):
                state = {"P": np.full(len(points), ATMOSPHERE)} | state
            name, part = _place(quantity, values, state, _PHASES.get(phase, ""), present)
            if len(part) < len(points) or part.empty:
                account.ignore(label, "points with no value, or no stated T or P")
            if not part.empty:
                for condition, (fixed, _) in given.items():
                    if fixed in part:
                        account.record(condition, fixed, _quantity(condition)[1])
                account.record(label, name, _quantity(label)[1])
                parts.append(part)
    return parts


def _place(
    quantity: str, values: Floats, state: dict[str, Floats], phase: str, present: set[str]
) -> tuple[str, pd.DataFrame]:
    """The property's column name, and those of its points whose state is fully given."""
    coexisting = {"liquid", "vapor"} <= {_PHASES.get(name) for name in present}
    name, needs, labels = quantity, ["T"], {}
    if quantity == "T" or (quantity == "P" and (coexisting or "rho" not in state)):
        needs = ["T", "P"]
    elif quantity not in ("enthalpy_of_vaporization", "B", "C"):
        if coexisting and phase:
            name = f"{quantity}_{phase}"
        else:
            by_density = quantity == "P" or (quantity != "rho" and "P" not in state)
            needs, labels = ["T", "rho" if by_density else "P"], {"phase": phase}
    columns = {need: state.get(need, np.nan) for need in needs} | {name: values} | labels
    return name, pd.DataFrame(columns).dropna()
