"""A binary's measured phase boundary, and what a model says at the same points."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from .errors import ThermoError
from .inputs import Points, as_floats
from .models.mixtures.base import Mixture
from .solvers.mixtures.calls import bubble_point, dew_point, require_binary
from .solvers.mixtures.saturation import nearest_pressures
from .taylor import Array

# The first component's mole fraction: in the liquid, in the vapour, or in whichever it is.
FRACTIONS = ["x1", "y1", "z1"]


def as_table(frame: pd.DataFrame) -> pd.DataFrame:
    table = frame.reindex(columns=["T", "P", *FRACTIONS])
    table = pd.DataFrame({name: as_floats(f"Column {name}", table[name]) for name in table})
    if table[["T", "P"]].isna().any(axis=None) or table[FRACTIONS].isna().all(axis=1).any():
        raise ThermoError(
            "Each row of a mixture's data needs T, P and the first component's mole fraction: x1 "
            "at a bubble point, y1 at a dew point, or z1 where it may be either. "
            f"The columns here are {list(frame)}."
        )
    return table


def predictions(
    mix: Mixture, table: pd.DataFrame, errors: str
) -> Iterator[tuple[str, pd.DataFrame, Array]]:
    """Each property's name, some rows that have it, and the model's values on those rows."""
    require_binary(mix, "A comparison with data")
    for name, rows in table.groupby(table[FRACTIONS].notna().idxmax(axis=1)):
        z = np.column_stack([rows[name], 1 - rows[name]])
        if name == "x1":
            found = bubble_point(mix, z, rows["T"], errors=errors)
            yield "P", rows, found.P
            both = rows["y1"].notna()
            yield "y1", rows[both], found.y[both, 0]
        elif name == "y1":
            yield "P", rows, dew_point(mix, z, rows["T"], errors=errors).P
        else:
            at = Points(errors, ("[z1, 1 - z1]", z, 2), T=rows["T"], P=rows["P"])
            yield "P", rows, nearest_pressures(mix, at["[z1, 1 - z1]"], at["T"], at["P"], at.refuse)
