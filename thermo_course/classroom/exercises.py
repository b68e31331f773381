"""The students' notebooks in exercises/, made from solutions/ by nbgrader's preprocessors."""

from hashlib import sha256
from pathlib import Path
from typing import Any

import nbformat

from ..errors import ThermoError
from .rerun import TEXT_STUB, read_notebook

FORMAT = 1  # of the "thermo_course" entry in a notebook's metadata
CODE_STUB = "# Your code here"  # it raises nothing, so that an untouched notebook runs


def _digest(notebook: Any) -> str:
    return sha256("\0".join(cell.source for cell in notebook.cells).encode()).hexdigest()[:16]


def student_version(solution: Path) -> Any:
    try:
        from nbgrader import preprocessors as steps
    except ImportError:
        raise ThermoError("This needs nbgrader: pip install 'thermo-course[instructor]'.") from None

    notebook = read_notebook(solution)
    for step in (
        steps.LockCells(),
        steps.ClearSolutions(code_stub={"python": CODE_STUB}, text_stub=TEXT_STUB),
        steps.ClearOutput(),
        steps.ClearHiddenTests(),
        steps.ComputeChecksums(),
        steps.CheckCellMetadata(),
    ):
        notebook, _ = step.preprocess(notebook, {})
    notebook.metadata["thermo_course"] = {
        "format": FORMAT,
        "set": solution.name[:2],
        "untouched": _digest(notebook),
    }
    return notebook


def _changes(course: Path) -> dict[Path, Any]:
    """The notebooks that exercises/ should hold and does not."""
    changes = {}
    for solution in sorted((course / "solutions").glob("*.ipynb")):
        target, wanted = course / "exercises" / solution.name, student_version(solution)
        if not target.exists() or read_notebook(target) != wanted:
            changes[target] = wanted
    return changes


def stale(course: Path) -> list[str]:
    return [path.name for path in _changes(course)]


def generate(course: Path, overwrite: bool = False) -> list[str]:
    """Write what is out of date. A notebook that someone has typed in is kept, unless told."""
    changes = _changes(course)
    for path in changes:
        if path.exists() and not overwrite:
            present = read_notebook(path)
            if present.metadata.get("thermo_course", {}).get("untouched") != _digest(present):
                raise ThermoError(f"{path} has been edited. Move it elsewhere, or add --overwrite.")
    for path, notebook in changes.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    return [path.name for path in changes]
