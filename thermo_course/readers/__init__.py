"""Users' data files, from bytes to a table in SI units."""

from .read import read_data

__all__ = ["read_data"]
