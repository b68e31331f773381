"""Exact derivatives: truncated Taylor series that pass through NumPy code."""

from . import numpy_rules  # noqa: F401  (importing it fills the tables that Taylor dispatches on)
from .expansion import Expansion, derivative, expand
from .number import Array, Number, Taylor

__all__ = ["Array", "Expansion", "Number", "Taylor", "derivative", "expand"]
