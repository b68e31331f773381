"""Where the table lies among a file's rows, and what each of its columns is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from ..errors import ThermoError, suggest
from ..quantities import QUANTITIES
from .cells import HEAD, Grid, Row
from .headings import Heading, bare_unit, interpret, key, relabel
from .numerals import Cells, is_missing, is_number
from .result import Account, listing

Choices = Mapping[Any, str | None]  # by heading, or by position counted from 1

_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]|#+$)|//|```")  # but not #DIV/0! or ####
_SUMMARY = re.compile(r"(grand)?totals?|sum|mean|average|avg|median|min|max|st(d|d?dev)|count")
_RULE = re.compile(r"[-=:+]{3,}")


@dataclass
class Column:
    position: int
    text: str
    heading: Heading
    cells: Cells
    unit_below: str = ""  # in a second header row
    unit_given: str | None = None  # by units=
    dropped: bool = False  # by columns=

    @property
    def label(self) -> str:
        return self.text or f"column {self.position}"

    @property
    def key(self) -> str:
        """How to refer to it in units= and columns=."""
        return repr(self.text or self.position)


def _refers_to(choice: object, position: int, text: str) -> bool:
    """By position, by the whole heading, or by the heading up to its unit."""
    spellings = {key(text), key(re.split(r"[(\[/]", text)[0])} - {""}
    return choice == position or (isinstance(choice, str) and key(choice) in spellings)


def _meaning(position: int, text: str, columns: Choices) -> Heading | None:
    """None for a column that the user leaves out."""
    for choice, name in columns.items():
        if _refers_to(choice, position, text):
            return None if name is None else relabel(text, _chosen(name))
    return Heading("") if is_number(text) else interpret(text)


def _chosen(name: str) -> Heading:
    heading = Heading(name) if name == "C" else interpret(name)
    if not heading.quantity:
        nearest = suggest(name, [*QUANTITIES, "Psat", "volume", "phase"], list_all=False)
        raise ThermoError(f"columns= cannot make a column {name!r}. {nearest or 'Try rho or cp.'}")
    return heading


def _rejoined(cells: list[str]) -> list[str]:
    """Mends 'Density (l, kg/m3)' where a comma has cut it in two."""
    joined: list[str] = []
    for cell in cells:
        if joined and re.search(r"\([^)]{1,9}$", joined[-1]) and ")" in cell:
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
    return joined


def find_start(rows: Sequence[Row], columns: Choices) -> tuple[list[str], int] | None:
    """The headings that best name the first temperatures, and the index of the row after them."""
    best, score, places = None, 0, []
    for index, row in enumerate(rows):
        if any(is_number(cell) for i, cell in enumerate(row.cells) if i in places):
            break
        cells = _rejoined(row.cells)
        meanings = [_meaning(i, cell, columns) for i, cell in enumerate(cells, 1)]
        found = [i for i, meaning in enumerate(meanings) if meaning and meaning.quantity == "T"]
        if found and sum(map(bool, cells)) > 1:
            if is_number(cells[found[0]]):  # no header: columns= gives the positions
                return [""] * len(cells), index
            named = sum(bool(interpret(cell).quantity) for cell in cells)
            if named >= score:
                best, score, places = (cells, index + 1), named, found
    return best


def is_table(rows: Sequence[Row], columns: Choices) -> bool:
    start = find_start(rows, columns)
    return start is not None and any(any(map(is_number, row.cells)) for row in rows[start[1] :])


def lay_out(
    grid: Grid, columns: Choices, units: Choices, account: Account
) -> tuple[list[Column], list[int]]:
    """The table's columns, and the number of each of its rows."""
    if not grid.rows:
        raise ThermoError("The file is empty.")
    start = find_start(grid.rows[:HEAD], columns)
    if start is None:
        raise ThermoError(
            f"No header names a temperature and another column. Row {grid.rows[0].number} has "
            f"{str(grid.rows[0].cells)[:200]}. Write headings such as 'T (K)', or name the columns "
            "by heading or position: columns={'Temperatur': 'T', 2: 'P'}."
        )
    header, first = start
    heading_rows = [grid.rows[first - 1].cells] if any(header) else []
    labelled = bool(header[0]) and _meaning(1, header[0], columns) == Heading("")
    body = [row for row in grid.rows[first:] if not _is_aside(row.cells, labelled)]
    below: list[str] = []
    if body and _is_units_row(body[0].cells):
        heading_rows.append(below := body.pop(0).cells)
    body = [row for row in body if row.cells not in heading_rows]  # tables joined end to end
    while body and _is_footnote(body[-1].cells):
        body.pop()
    if not body:
        raise ThermoError("The file has a header but no rows of numbers below it.")
    numbers = [row.number for row in body]
    if skipped := sorted({row.number for row in grid.rows[first + bool(below) :]} - set(numbers)):
        account.notes.append(
            f"Skipped as comments, totals or repeated headers: {listing(skipped)}."
        )
    if grid.delimiter:
        _require_aligned(body, len(header), grid.delimiter)

    table = []
    blank = [""] * len(body)
    by_column = zip_longest(*(row.cells for row in body), fillvalue="")
    for position, (text, unit, texts) in enumerate(zip_longest(header, below, by_column), 1):
        if text or any(texts or ()):
            table.append(
                _column(position, text or "", unit or "", texts or blank, numbers, columns)
            )
    for choice in columns:
        _referred_to("columns", choice, table)
    for choice, unit in units.items():
        for column in _referred_to("units", choice, table):
            column.unit_given = unit
            if not column.heading.quantity:
                column.heading = interpret(f"{column.text} ({unit})")
    return table, numbers


def _column(
    position: int, text: str, unit: str, texts: Sequence[str], numbers: list[int], columns: Choices
) -> Column:
    unit = "" if is_missing(unit) else bare_unit(unit)
    meaning = _meaning(position, text, columns)
    heading = meaning or interpret(text)
    if unit and (both := interpret(f"{text} ({unit})")).quantity and heading == interpret(text):
        heading, unit = (heading, unit) if heading.unit else (both, "")
    cells = Cells(texts, lambda i: f"Row {numbers[i]}, column {text or position!r}")
    return Column(position, text, heading, cells, unit, dropped=meaning is None)


def _is_aside(cells: list[str], labelled: bool) -> bool:
    """A comment, a code fence or a rule. In a first column of labels, '#1' is a label."""
    if cells[0][:1].isdigit() or (labelled and re.fullmatch(r"#\d+", cells[0])):
        return False
    return bool(_COMMENT.match(cells[0]) or _RULE.fullmatch("".join(cells)))


def _is_units_row(cells: list[str]) -> bool:
    """It has no number but 1, powers of ten and exponents."""
    return not any(
        (is_number(cell) and cell != "1") or re.search(r"(?<![\d^eE-])(?!10)\d\d", cell)
        for cell in cells
    )


def _is_footnote(cells: list[str]) -> bool:
    """Words with no numbers, or a row of totals."""
    first = next(filter(None, cells))
    if _SUMMARY.fullmatch(key(first[:20])):
        return True
    words = re.match(r"[^\w#]*[^\W\d]", first)
    return bool(words) and not any(is_number(cell) or cell[:1] == "=" for cell in cells)


def _require_aligned(body: list[Row], width: int, delimiter: str) -> None:
    for number, cells in body:
        if len(cells) != width and (any(cells[width:]) or delimiter == " "):
            advice = {
                ",": "If its numbers have commas in them, separate the cells with semicolons.",
                " ": "Separate the cells with tabs or commas, or write '-' for a missing value.",
            }.get(delimiter, "Give every column a heading.")
            raise ThermoError(
                f"Row {number} has {len(cells)} cells, but the header has {width}. {advice}"
            )


def _referred_to(option: str, choice: object, table: list[Column]) -> list[Column]:
    found = [column for column in table if _refers_to(choice, column.position, column.text)]
    if option == "units":
        found = found or [c for c in table if choice in (c.heading.name, c.heading.quantity)]
    if not found:
        nearest = suggest(choice, [column.text for column in table if column.text])
        raise ThermoError(f"{option}= names {choice!r}, but the file has no such column. {nearest}")
    return found
