"""Rebuild a submission as the sound nbgrader notebook that it should have been.

The student's cells keep their order. Each cell of the set is matched with one of them, or put
back. All metadata and every locked cell come from the set, so none can be forged or lost.
"""

import re
from copy import deepcopy
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from .own_fluid import NAMING, naming_line
from .submissions import plain


def role(cell: Any) -> dict[str, Any]:
    return dict(cell.metadata.get("nbgrader", {}))


def is_check(cell: Any) -> bool:
    return bool(role(cell).get("grade") and not role(cell).get("solution"))


def _is_answer(cell: Any) -> bool:
    return bool(role(cell).get("solution"))


def _copies(given: Any, cells: list[Any]) -> list[int]:
    """Where a cell of the set stands. One that is locked counts only if it is unchanged."""
    if role(given) and not _is_answer(given):
        return [n for n, cell in enumerate(cells) if plain(cell.source) == plain(given.source)]
    if grade_id := role(given).get("grade_id"):
        return [
            n
            for n, cell in enumerate(cells)
            if cell.grade_id == grade_id or (not cell.grade_id and cell.id == given.get("id", 0))
        ]
    return [
        n
        for n, cell in enumerate(cells)
        if cell.id == given.get("id", 0) or plain(cell.source) == plain(given.source)
    ]


def _own_cell(cell: Any) -> Any:
    if cell.cell_type == "code":
        return new_code_cell(cell.source)
    made = new_markdown_cell(cell.source)
    if cell.attachments:  # pasted pictures, such as a derivation on paper
        made["attachments"] = cell.attachments
    return made


def _filled(source_cell: Any, answers: list[Any]) -> Any:
    made = deepcopy(source_cell)
    made.source = "\n\n".join(dict.fromkeys(cell.source for cell in answers))
    attachments = {name: data for cell in answers for name, data in cell.attachments.items()}
    if attachments and made.cell_type == "markdown":
        made["attachments"] = attachments
    return made


def rebuild(cells: list[Any], handout: Any, source: Any) -> tuple[Any, list[str]]:
    """The notebook to run, and notes on what was mended. ``source`` has the hidden tests."""
    kept = {(float(n), 0): _own_cell(cell) for n, cell in enumerate(cells) if cell.source.strip()}
    placed: dict[int, int] = {}  # a position among the student's cells, by position in the set
    copied = []
    for i, given in enumerate(handout.cells):
        copies = [n for n in _copies(given, cells) if n not in placed.values()]
        if not copies:
            continue
        if role(given) and not _is_answer(given):
            placed[i] = copies[-1] if is_check(given) else copies[0]
            kept[placed[i], 0] = deepcopy(source.cells[i])
            continue
        # A copy that is still blank would undo the answer. The other copies of code run in turn.
        typed = [n for n in copies if plain(cells[n].source) not in ("", plain(given.source))]
        placed[i] = (typed or copies)[-1]
        merged = typed if typed and given.cell_type == "markdown" else [placed[i]]
        for n in copies:
            if n in merged or n not in typed:
                kept.pop((n, 0), None)
        kept[placed[i], 0] = _filled(source.cells[i], [cells[n] for n in merged])
        if len(copies) > 1 and role(given):
            copied.append(role(given)["grade_id"])

    found, restored = [], []
    for i, given in enumerate(handout.cells):
        if i in placed:
            continue
        after = next((placed[j] for j in reversed(range(i)) if j in placed), -1)
        before = next((placed[j] for j in range(i, len(handout.cells)) if j in placed), len(cells))
        loose = [
            n
            for n in range(after + 1, before)
            if (n, 0) in kept and not role(kept[n, 0]) and cells[n].cell_type == given.cell_type
        ]
        if _is_answer(given) and loose:
            kept[loose[0], 0] = _filled(source.cells[i], [cells[loose[0]]])
            found.append(role(given)["grade_id"])
        elif _is_answer(given):
            kept[after + 0.25, i] = _filled(source.cells[i], [])
        elif is_check(given):  # after the student's cells, since their edit may hold the answer
            kept[max(before - 0.25, after + 0.25), i] = deepcopy(source.cells[i])
            restored.append(role(given)["grade_id"])
        else:
            kept[after + 0.25, i] = deepcopy(source.cells[i] if role(given) else given)

    notebook = new_notebook(metadata=deepcopy(source.metadata))
    notebook.cells = [kept[place] for place in sorted(kept)]
    for n, cell in enumerate(notebook.cells):
        cell["id"] = f"cell-{n}"
    notes = {
        "Copied answer cells were all used": copied,
        "Answers without their metadata were found by position": found,
        "Edited or missing checks were restored": restored,
    }
    return notebook, [f"{what}: {', '.join(names)}." for what, names in notes.items() if names]


def impose_fluid(notebook: Any, fluid: str) -> list[str]:
    """Each locked cell names the fluid anew, since a student's cell can rebind it in any way."""
    named = set()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            named |= {line["fluid"] for line in NAMING.finditer(cell.source)}
            cell.source = NAMING.sub(naming_line(fluid), cell.source)
            if role(cell) and not _is_answer(cell) and re.search(r"\bFLUID\b", cell.source):
                cell.source = f"{naming_line(fluid)}\n{cell.source}"
    others = " and ".join(sorted(named - {fluid}))
    return [f"The notebook names {others}, but was graded for {fluid}."] if others else []
