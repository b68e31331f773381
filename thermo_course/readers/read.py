"""``read_data``, which takes a file through the steps in the modules beside it."""

import re
from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import pandas as pd

from ..errors import ThermoError, require_choice
from ..fluids.fluid import Fluid
from ..fluids.fluid import fluid as find_fluid
from ..quantities import QUANTITIES
from .cells import Source, decode, is_workbook, load, read_rows
from .layout import is_table, lay_out
from .meaning import check_range, keep_data
from .result import Account, Data
from .tabular import convert
from .thermoml import read_thermoml


def read_data(
    path: Source,
    fluid: str | Fluid | None = None,
    *,
    units: Mapping[Any, str] | None = None,
    columns: Mapping[Any, str | None] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """A WebBook table, CSV or TSV file, .xlsx workbook or ThermoML file, in SI molar units.

    ``path`` may also be the file's bytes, an open file or pasted text. ``fluid`` is needed for mass
    units. The keywords say what the file does not: ``units={"T": "°C"}``,
    ``columns={"Dichte": "rho_liquid", "Run": None}``, ``decimal=","``, ``encoding="cp1251"``,
    ``sheet="Run 2"``. The result shows what was read as what, and keeps that in ``.attrs``.
    """
    units = _checked("units", units, str, "{'T': 'K'}")
    columns = _checked("columns", columns, str | None, "{'Dichte': 'rho'}")
    if decimal is not None:
        require_choice("decimal", decimal, (".", ","))
    if not isinstance(encoding, str | None):
        raise ThermoError(f"encoding must be a name such as 'cp1251', not {encoding!r}.")
    known = None if fluid is None else find_fluid(fluid)
    name, content = load(path)
    account = Account(name)
    if not is_workbook(content):
        content = decode(content, encoding)

    if isinstance(content, str) and _is_markup(content):
        if units or columns or decimal or sheet:
            raise ThermoError("XML names its own columns and units. Give only the fluid.")
        frame, known = read_thermoml(content, known, account)
    else:
        grid = read_rows(content, partial(is_table, columns=columns), sheet=sheet)
        if grid.sheet:
            account.notes.append(f"From the sheet {grid.sheet!r}.")
        table, numbers = lay_out(grid, columns, units, account)
        frame = convert(table, known, decimal, grid.delimiter, account).set_axis(numbers)
        frame = keep_data(frame, table, account)
    check_range(frame, known, account)

    order = [name for name in (*QUANTITIES, "phase") if name in frame]
    data = Data(frame[order].fillna({"phase": ""}).reset_index(drop=True))
    account.fluid = known.name if known else None
    data.attrs.update(asdict(account))
    return data


def _checked(option: str, given: Any, kind: Any, example: str) -> Mapping[Any, Any]:
    given = {} if given is None else given
    if not isinstance(given, Mapping) or not all(isinstance(x, kind) for x in given.values()):
        raise ThermoError(f"{option} must be a dict such as {example}, not {given!r}.")
    return given


def _is_markup(text: str) -> bool:
    return re.match(r"\s*<([?!]|html|(\w+:)?DataReport)", text, re.I) is not None
