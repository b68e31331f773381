"""The papers' printed tables, which the lessons read too."""

from pathlib import Path

import pandas as pd
import pytest

FOLDER = Path(__file__).parents[1] / "notebooks" / "data"


def table(name, index_col=0, **options):
    return pd.read_csv(
        FOLDER / f"{name}.csv", comment="#", index_col=index_col, encoding="utf-8", **options
    )


def as_text(name):
    return table(name, dtype=str)


def to_printed_digits(text):
    """Equal to whatever rounds to this text."""
    return pytest.approx(float(text), abs=0.5 * 10.0 ** -len(text.partition(".")[2]))
