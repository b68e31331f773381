"""Run one rebuilt submission, and score each of its parts that a program can judge."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any

from nbformat.v4 import new_output

from ..checking import CORRECT, MIME_TYPE
from ..files import visible_files
from ..kernel import execute
from .recovery import is_check, role
from .submissions import plain

MAX_STOPS = 3  # so that a submission can cost only so many time limits
MAX_FILE = 20_000_000  # bytes


def companions(folder: Path) -> Iterator[Path]:
    """The student's modules and data, which the notebook beside them may read."""
    for path in visible_files(folder):
        if ".ipynb" not in path.name.lower() and path.stat().st_size <= MAX_FILE:
            yield path


def run(notebook: Any, folder: Path, timeout: int, cancel: Event) -> dict[int, str]:
    """Start again without each cell that hangs or crashes. Returns why, by the cell's position."""
    stops: dict[int, str] = {}
    while len(stops) < MAX_STOPS:
        code = [n for n, x in enumerate(notebook.cells) if x.cell_type == "code" and n not in stops]
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:  # the code may write files
            for path in companions(folder):
                copy = Path(scratch, path.relative_to(folder))
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, copy)
            stop = execute([notebook.cells[n] for n in code], Path(scratch), timeout, cancel)
        if stop is None:
            break
        stops[code[stop.position]] = stop.cause
        error = {"ename": "Stopped", "evalue": f"This cell {stop.cause}."}
        stopped = new_output("error", traceback=[error["evalue"]], **error)
        notebook.cells[code[stop.position]].outputs.append(stopped)
    return stops


def cell_name(notebook: Any, position: int) -> str:
    for n in range(position, -1, -1):
        if name := role(notebook.cells[n]).get("grade_id"):
            return f"Cell {name}" if n == position else f"A cell after {name}"
    return "A cell at the top"


def verdicts(cell: Any) -> list[dict[str, str]]:
    return [x.data[MIME_TYPE] for x in cell.get("outputs", []) if MIME_TYPE in x.get("data", {})]


def _passed(cell: Any) -> bool:
    """Unlike nbgrader, this does not fail a right answer that prints a warning."""
    if not cell.get("execution_count") or any(x.output_type == "error" for x in cell.outputs):
        return False
    statuses = {verdict["status"] for verdict in verdicts(cell)}
    return "tc.check(" not in cell.source or statuses == {CORRECT}


def scores(notebook: Any, handout: Any, stops: dict[int, str]) -> dict[str, float | None]:
    """The points for each part, or None where a person must decide."""
    stubs = {role(cell).get("grade_id"): plain(cell.source) for cell in handout.cells}
    points: dict[str, float | None] = {}
    for n, cell in enumerate(notebook.cells):
        if not role(cell).get("grade"):
            continue
        name = role(cell)["grade_id"]
        if not is_check(cell):
            beside = any(not role(x) for x in notebook.cells[max(n - 1, 0) : n + 2])
            blank = plain(cell.source) in ("", stubs[name]) and not beside
            points[name] = 0.0 if blank else None
        elif _passed(cell):
            points[name] = float(role(cell)["points"])
        else:  # right work may have failed for want of the cell that was left out
            points[name] = None if any(stop <= n for stop in stops) else 0.0
    return points
