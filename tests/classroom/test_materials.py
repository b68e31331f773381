"""thermo-course lab from an installed copy: the working folder, before and after an upgrade."""

import json
from pathlib import Path

import pytest

from thermo_course import cli
from thermo_course.classroom import materials
from thermo_course.classroom.files import RECORD

LESSON, SET = "notebooks/00_start_here.ipynb", "exercises/01_a.ipynb"
FILES = [LESSON, "notebooks/data/a.csv", SET, "docs/api.md"]


def put(folder, name, text):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in files}


@pytest.fixture
def installed(tmp_path, monkeypatch):
    folder = tmp_path / "package" / "course"
    for name in [*FILES, "solutions/01_a.ipynb", "notebooks/.ipynb_checkpoints/a.ipynb"]:
        put(folder, name, "first")
    monkeypatch.setattr(materials, "INSTALLED", folder)
    monkeypatch.chdir(tmp_path)
    return folder


@pytest.fixture
def lab(installed, monkeypatch):
    """Runs the command, and gives the folder and the arguments that JupyterLab would get."""
    started = []
    monkeypatch.setattr(cli, "_jupyterlab", lambda *given: started.append(given) or 0)

    def run(*arguments):
        assert cli.main(["lab", *arguments]) == 0
        return started[-1]

    return run


def test_it_copies_all_but_the_solutions_and_passes_options_on(lab):
    folder, arguments = lab("--port", "8899")
    assert folder == Path("thermo-lessons") and arguments == [str(Path(LESSON)), "--port", "8899"]
    assert contents(folder) == dict.fromkeys(FILES, "first")
    assert lab("my work é", "--no-browser")[0] == Path("my work é")


@pytest.mark.parametrize(
    ("kernel", "browser", "warned"),
    [("7.7.0", "3.0.17", True), ("7.7.0", "1.1.11", False), ("8.1.9", "3.0.17", False)],
)
def test_it_warns_of_widgets_that_cannot_show(lab, monkeypatch, capsys, kernel, browser, warned):
    versions = {"ipywidgets": kernel, "jupyterlab_widgets": browser}
    monkeypatch.setattr(cli.metadata, "version", versions.get)
    lab()
    assert ("--upgrade ipywidgets" in capsys.readouterr().err) == warned


def test_an_upgrade_replaces_only_what_the_student_left_alone(lab, installed, capsys):
    folder, _ = lab("work")
    put(folder, SET, "my answers")
    put(folder, "exercises/01_a-new.ipynb", "my other answers")
    put(folder, "notebooks/data/a.csv", "my data")
    lab("work")
    assert "Kept" not in capsys.readouterr().out and len(contents(folder)) == 5

    for name in (LESSON, SET, "notebooks/01_b.ipynb"):
        put(installed, name, "second")
    for name in ("docs/api.md", "notebooks/data/a.csv"):
        (installed / name).unlink()
    for _ in range(2):
        lab("work")
    assert contents(folder) == {
        LESSON: "second",
        "notebooks/01_b.ipynb": "second",
        "notebooks/data/a.csv": "my data",
        SET: "my answers",
        "exercises/01_a-new.ipynb": "my other answers",
        "exercises/01_a-new2.ipynb": "second",
    }
    assert capsys.readouterr().out.count("version is 01_a-new2.ipynb") == 1


def test_inside_the_working_folder_it_restores_a_deleted_notebook(lab, monkeypatch):
    folder = lab("work")[0].resolve()
    (folder / SET).unlink()
    monkeypatch.chdir(folder)
    assert lab()[0] == folder and contents(folder) == dict.fromkeys(FILES, "first")


@pytest.mark.parametrize("record", ["", "[1]", '{"lab": 3}'])
def test_with_a_damaged_record_every_file_is_the_students(lab, record):
    folder, _ = lab("work")
    put(folder, SET, "my answers")
    put(folder, RECORD, record)
    lab("work")
    assert contents(folder)[SET] == "my answers"


def test_a_record_cannot_lead_outside_its_folder(lab, tmp_path):
    folder, _ = lab("work")
    put(tmp_path, "mine.txt", "first")
    record = json.loads((folder / RECORD).read_bytes())
    record["lab"]["../mine.txt"] = record["lab"][SET]
    put(folder, RECORD, json.dumps(record))
    lab("work")
    assert (tmp_path / "mine.txt").exists()


def test_nothing_is_copied_into_a_checkout(lab, tmp_path):
    for name in (LESSON, "solutions/01_a.ipynb"):
        put(tmp_path / "checkout", name, "mine")
    assert len(contents(lab("checkout")[0])) == 2


def test_what_an_installed_copy_refuses(installed, tmp_path, capsys):
    put(tmp_path, "notes", "mine")
    assert cli.main(["lab", "notes"]) == cli.main(["exercises"]) == 2
    said = capsys.readouterr().err
    assert "notes is a file" in said and "in a checkout" in said
