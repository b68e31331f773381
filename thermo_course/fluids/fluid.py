"""A fluid's constants and ideal-gas heat capacity, each from a source chosen on purpose."""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from .. import tables
from ..constants import R
from ..display import Row, Tabular
from ..errors import ThermoError
from . import correlations
from .correlations import Correlation
from .names import Identity, identify

# The default sources of chemicals mix compilations with estimates and hold gross errors
# (0.869 K for phenanthrene), so these two are named, and one must give Tc, Pc and omega together.
COMPILATIONS = {
    "PSRK": "Horstmann et al., Fluid Phase Equilib. 227 (2005) 157",
    "YAWS": "Yaws, Thermophysical Properties of Chemicals and Hydrocarbons, 2nd ed.",
}


class Constants(NamedTuple):
    Tc: float
    Pc: float
    omega: float
    rho_c: float | None
    source: str


def coolprop_state(identity: Identity) -> Any:
    """A fresh CoolProp state of the fluid. CoolProp takes seconds to import, so it comes late."""
    import CoolProp

    return CoolProp.AbstractState("HEOS", identity.coolprop_name)


@cache
def find_constants(identity: Identity) -> Constants | None:
    """From the fluid's reference if it can give them, so that the cubics are anchored to it."""
    import chemicals

    if identity.coolprop_name:
        state = coolprop_state(identity)
        critical = state.T_critical(), state.p_critical()
        return Constants(*critical, state.acentric_factor(), state.rhomolar_critical(), "CoolProp")

    if row := tables.keywords("heavy_alkanes", identity.name):
        source = f"the equation of {row['source']}"
        return Constants(row["Tc"], row["Pc"], row["omega"], row["rho_c"], source)

    cas = identity.cas
    pressure, density = correlations.vapor_pressure(cas), correlations.liquid_density(cas)
    if pressure and pressure.ends_at_critical_point:
        Tc, Pc = float(pressure.T_max), float(pressure.function(pressure.T_max))
        omega = float(-1 - np.log10(pressure.function(0.7 * Tc) / Pc))
        rho_c = float(density.function(density.T_max)) if density else None
        return Constants(Tc, Pc, omega, rho_c, f"the vapour-pressure equation of {pressure.source}")

    for method, source in COMPILATIONS.items():
        offered = chemicals.Tc_methods(cas), chemicals.Pc_methods(cas), chemicals.omega_methods(cas)
        if all(method in methods for methods in offered):
            Tc, Pc, omega = (
                float(get(cas, method=method))
                for get in (chemicals.Tc, chemicals.Pc, chemicals.omega)
            )
            Vc = chemicals.Vc(cas, method=method) if method in chemicals.Vc_methods(cas) else None
            source += ", a compilation that includes estimates"
            return Constants(Tc, Pc, omega, 1 / Vc if Vc else None, source)
    return None


@dataclass(frozen=True, repr=False)
class Fluid(Tabular):
    """A pure fluid. Its constants are looked up when first asked for."""

    _identity: Identity

    @property
    def name(self) -> str:
        return self._identity.name

    @property
    def cas(self) -> str:
        return self._identity.cas

    @property
    def formula(self) -> str:
        return self._identity.formula

    @property
    def molar_mass(self) -> float:
        """In kg/mol."""
        return self._identity.molar_mass

    @property
    def Tc(self) -> float:
        return self._constants.Tc

    @property
    def Pc(self) -> float:
        return self._constants.Pc

    @property
    def omega(self) -> float:
        return self._constants.omega

    @property
    def _constants(self) -> Constants:
        found = find_constants(self._identity)
        if found is None:
            raise ThermoError(
                f"No source at hand gives Tc, Pc and omega together for {self.name}. "
                "If you have them, pass them to tc.model as keywords."
            )
        return found

    def __str__(self) -> str:
        return self.name

    def _table(self) -> tuple[str, list[Row], list[str]]:
        title = f"{self.name} ({self.formula}, CAS {self.cas})"
        rows: list[Row] = [("molar_mass", self.molar_mass, "kg/mol")]
        found = find_constants(self._identity)
        if found is None:
            return title, rows, ["No critical constants are at hand."]
        rows += [("Tc", found.Tc, "K"), ("Pc", found.Pc, "Pa"), ("omega", found.omega, "")]
        return title, rows, [f"Constants from {found.source}"]


def fluid(name: str | Fluid) -> Fluid:
    """The fluid with this name, synonym, formula or CAS number, in any letter case."""
    return name if isinstance(name, Fluid) else Fluid(identify(name))


@cache
def ideal_gas_cp(identity: Identity) -> Correlation | None:
    """From the source of the fluid's reference equation, or else from a handbook."""
    if identity.coolprop_name:
        import CoolProp

        state = coolprop_state(identity)
        state.specify_phase(CoolProp.iphase_gas)

        def from_coolprop(T: float) -> float:
            state.update(CoolProp.DmolarT_INPUTS, 1e-6, T)
            return state.cp0molar()

        return Correlation(from_coolprop, state.Tmin(), state.Tmax(), "CoolProp")

    equation = tables.keywords("heavy_alkanes", identity.name)
    if equation is None:
        return correlations.ideal_gas_cp(identity.cas)
    terms = [row for row in tables.rows("heavy_alkane_ideal_cp") if row["fluid"] == identity.name]
    return Correlation(
        lambda T: sum(_ideal_cp_term(term, T) for term in terms),
        melting_point(identity),
        equation["T_max"],
        equation["source"],
    )


def _ideal_cp_term(term: dict[str, str], T: float) -> float:
    c = float(term["c"]) * (R if term["unit"] == "R" else 1)
    if not term["theta"]:
        return c * T ** float(term["exponent"])
    x = float(term["theta"]) / T
    return c * x**2 * np.exp(x) / np.expm1(x) ** 2


@cache
def melting_point(identity: Identity) -> float:
    """The lower limit of a heavy alkane's Helmholtz equation, whose table gives none."""
    import chemicals

    return float(chemicals.Tm(identity.cas, method="CRC_ORG"))
