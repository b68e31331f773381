"""From a name, synonym, formula or CAS number to one fluid."""

import re
from dataclasses import dataclass
from functools import cache

from .. import tables
from ..errors import ThermoError, suggest


@dataclass(frozen=True, repr=False)
class Identity:
    """What a fluid is, apart from any model of it."""

    name: str
    cas: str
    formula: str
    molar_mass: float  # kg/mol
    coolprop_name: str = ""


def _key(text: str) -> str:
    """'n-Decane', 'n decane' and 'DECANE' share a key, as do 'CO₂' and 'co2'."""
    text = text.strip().casefold().translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789"))
    return re.sub(r"[\s_-]", "", re.sub(r"^n[\s_-]+", "", text))


@cache
def _index() -> dict[str, list[Identity]]:
    index: dict[str, list[Identity]] = {}
    for row in tables.rows("fluids"):
        molar_mass = float(row["molar_mass_g_mol"]) / 1000
        found = Identity(row["name"], row["cas"], row["formula"], molar_mass, row["coolprop"])
        words = [found.name, found.cas, found.formula, row["coolprop"], *row["synonyms"].split(";")]
        for key in {_key(word) for word in words if word}:
            index.setdefault(key, []).append(found)
    return index


def listed_names() -> list[str]:
    """The fluids that need no look-up in ``chemicals``."""
    return [row["name"] for row in tables.rows("fluids")]


def identify(text: str) -> Identity:
    """The one fluid that the text names."""
    if not isinstance(text, str) or not text.strip():
        raise ThermoError(f"A fluid is named by text, such as 'decane', not by {text!r}.")
    matches = _index().get(_key(text), [])
    if len(matches) > 1:
        isomers = ", ".join(match.name for match in matches)
        raise ThermoError(f"{text!r} is the formula of several fluids: {isomers}. Give the name.")
    return matches[0] if matches else _look_up(text.strip())


@cache
def _look_up(text: str) -> Identity:
    # Not chemicals.search_chemical: it also reads structure codes, and picks one isomer silently.
    from chemicals.identifiers import check_CAS, get_pubchem_db

    if re.fullmatch(r"c\d*h\d+([a-z]{1,2}\d*)*|[ch]\d+", _key(text)):
        raise ThermoError(
            f"{text!r} is not the formula of a listed fluid, and may fit several others. "
            "Give the fluid's name or CAS number."
        )
    database = get_pubchem_db()
    found = database.search_CAS(text) if check_CAS(text) else database.search_name(text.lower())
    if not found:
        nearest = suggest(text, listed_names(), list_all=False)
        raise ThermoError(
            f"No fluid is called {text!r}. {nearest or 'tc.list_fluids() gives the usual names.'}"
        )
    listed = _index().get(_key(found.CASs))
    if listed:
        return listed[0]
    return Identity(found.common_name, found.CASs, found.formula, found.MW / 1000)
