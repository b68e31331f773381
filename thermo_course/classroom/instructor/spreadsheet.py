"""CSV files that hold people's names, and that a spreadsheet will open."""

import csv
import io
from collections.abc import Iterable, Sequence


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.7g}"
    # A spreadsheet would run a cell that begins so as a formula. The apostrophe marks it as text.
    return (
        f"'{value}"
        if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@"))
        else value
    )


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", "replace")  # without the mark, Excel garbles accents
