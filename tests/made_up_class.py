"""What the tests of assign and grade share: a set that runs at once, rosters and answers."""

import csv
import json
import shutil
from contextlib import chdir, redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from thermo_course.classroom.materials import FIRST_LESSON
from thermo_course.cli import main

COURSE = Path(__file__).parents[1]
SMALL, PROJECT = "90_small", "07_saft_project"
RIGHT = {"answer-1": "x = 2", "answer-2": "y = math.sqrt(9)"}


def marked(make, grade_id, source, solution=False, points=None):
    role = {"grade_id": grade_id, "grade": points is not None, "solution": solution}
    role |= {"locked": not solution, "task": False, "schema_version": 3}
    role |= {} if points is None else {"points": points}
    return make(source, id=grade_id, metadata={"nbgrader": role})


def small_set():
    """Two checked problems of 1 and 2 points, and a written one of 4."""
    cells = [
        marked(new_markdown_cell, "title", "# Exercise set 90 · Small"),
        marked(new_code_cell, "imports", "import math"),
    ]
    for n, (name, value) in enumerate([("x", 2), ("y", 3)], start=1):
        answer = f"{name} = None\n### BEGIN SOLUTION\n{name} = {value}\n### END SOLUTION"
        check = f"{name}\n### BEGIN HIDDEN TESTS\nassert {name} == {value}\n### END HIDDEN TESTS"
        cells += [
            marked(new_markdown_cell, f"text-{n}", f"## {n}. Find {name}"),
            marked(new_code_cell, f"answer-{n}", answer, solution=True),
            marked(new_code_cell, f"check-{n}", check, points=n),
        ]
    why = "<!-- BEGIN SOLUTION -->\nThe model answer.\n<!-- END SOLUTION -->"
    cells.append(marked(new_markdown_cell, "text-3", "## 3. Say why"))
    cells.append(marked(new_markdown_cell, "written-3", why, solution=True, points=4))
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def small_course(folder):
    for path in (FIRST_LESSON, Path("solutions", f"{PROJECT}.ipynb")):
        (folder / path).parent.mkdir(parents=True)
        shutil.copy(COURSE / path, folder / path)
    nbformat.write(small_set(), folder / "solutions" / f"{SMALL}.ipynb")
    return folder


def command(folder, *arguments, status=0):
    """All that the command says, run in a folder."""
    with chdir(folder), redirect_stdout(said := StringIO()), redirect_stderr(said):
        assert main(arguments) == status, said.getvalue()
    return said.getvalue()


def assign(course, students, *options, status=0):
    """Students are IDs, or (ID, name). The class folder is course/class."""
    with (course / "roster.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [(one, "") if isinstance(one, str) else one for one in students]
        csv.writer(file).writerows([("Student ID", "Name"), *rows])
    return command(course, "assign", "roster.csv", "--out", "class", *options, status=status)


def edit(path, sources=None, change=lambda notebook: None):
    """Type in cells by their nbgrader id, and then change the notebook's JSON in any way."""
    notebook = json.loads(path.read_bytes())
    for name, source in (sources or {}).items():
        notebook["cells"][position(notebook, name)]["source"] = source
    change(notebook)
    path.write_text(json.dumps(notebook), encoding="utf-8")


def position(notebook, grade_id):
    ids = [cell["metadata"].get("nbgrader", {}).get("grade_id") for cell in notebook["cells"]]
    return ids.index(grade_id)


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {x.relative_to(folder): x.read_bytes() for x in folder.rglob("*") if x.is_file()}
