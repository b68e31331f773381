"""thermo-course assign: who gets which fluid, and what a second run leaves alone."""

import json
from collections import Counter

import nbformat
import pytest
from made_up_class import (
    PROJECT,
    RIGHT,
    SMALL,
    assign,
    contents,
    edit,
    position,
    small_course,
    small_set,
    table,
)

import thermo_course as tc
from thermo_course.classroom.instructor.folder import ClassFolder
from thermo_course.classroom.instructor.own_fluid import choose_fluid, fluid_ranks


@pytest.fixture
def course(tmp_path):
    return small_course(tmp_path / "course")


def fluids(course):
    return {one.id: one.fluid for one in ClassFolder.open(course / "class").students}


def test_fluids_are_fit_for_the_project_and_differ_while_the_list_lasts():
    rows = tc.table("huang_radosz_1990")
    sound = set(rows[rows.scheme.isna() & rows.caution.isna()].fluid)
    fit = (sound & set(tc.list_fluids("reference"))) - {"carbon dioxide", "decane", "eicosane"}
    taken = []
    for n in range(len(fit) + 3):
        taken.append(choose_fluid(str(n), taken))
    assert set(taken[: len(fit)]) == fit and max(Counter(taken).values()) == 2
    assert taken[len(fit) - 1] == "toluene"  # the published solution works it


def test_each_student_gets_the_sets_with_their_fluid_and_the_key_is_right(course):
    assign(course, [("1", "Student A"), ("2", "Student B")])
    key = table(course / "class/key.csv")
    assert {row["id"]: row["fluid"] for row in key} == fluids(course)
    for row in key:
        handed = contents(course / "class/students" / row["id"])
        assert sorted(path.stem for path in handed) == [PROJECT, SMALL]
        text = b"".join(handed.values()).decode()
        assert f'FLUID = \\"{row["fluid"]}\\"' in text and f"fluid is **{row['fluid']}**" in text
        assert not any(x in text for x in ("toluene", "BEGIN", "model answer", "assert"))
        for problem, columns in {
            "07.3": ["Tc (K)", "Pc (Pa)", "rho_c (mol/m3)"],
            "07.4": ["omega_a", "omega_b"],
        }.items():
            assert tc.check(problem, *(float(row[x]) for x in columns), fluid=row["fluid"])
        saft, srk = (
            [float(row[f"{kind} AAD {x} (%)"]) for x in ("P", "rho_liquid")]
            for kind in ("saft-hr", "srk")
        )
        assert tc.check("07.5", saft, srk, fluid=row["fluid"], cubic="srk")


def test_a_late_student_changes_no_fluid_and_no_work(course):
    assign(course, ["b", "c", "d"], "--sets", "7", "90")
    work = course / "class/students"
    edit(work / f"b/{SMALL}.ipynb", RIGHT)
    (work / f"c/{SMALL}.ipynb").write_bytes(b"damaged, but mine")
    first, before = fluids(course), contents(work)
    said = assign(course, ["D", "a", "b"])
    assert "Students: 4 (1 new)" in said and "kept: c." in said
    assert fluids(course).items() > first.items() and len(set(fluids(course).values())) == 4
    assert contents(work).items() > before.items()


def test_sets_can_be_added_but_a_later_run_adds_none_unasked(course):
    for options in (["--sets", "90"], []):
        assign(course, ["a"], *options)
        assert ClassFolder.open(course / "class").sets == [SMALL]
    assign(course, ["a"], "--sets", "7-90")
    assert ClassFolder.open(course / "class").sets == [PROJECT, SMALL]


def test_a_changed_or_new_set_reaches_those_who_have_not_begun(course):
    assign(course, ["begun", "not-begun"], "--sets", "90")
    edit(course / f"class/students/begun/{SMALL}.ipynb", RIGHT)
    edit(course / f"class/source/{SMALL}/{SMALL}.ipynb", {"text-1": "Reworded"})
    (course / "class/source/91_own").mkdir()
    nbformat.write(small_set(), course / "class/source/91_own/91_own.ipynb")
    assert "Set 90 differs" in assign(course, ["begun", "not-begun"], "--sets", "91")
    handed = contents(course / "class/students")
    assert [path.parent.name for path in handed if b"Reworded" in handed[path]] == ["not-begun"]
    assert Counter(path.stem for path in handed) == {SMALL: 2, "91_own": 2}


def test_no_id_or_name_leads_outside_the_class_folder(course, tmp_path):
    ids = [
        "../../up",
        str(tmp_path / "abs"),
        "..",
        ".",
        "a/b",
        "a\\b",
        "C:x",
        "nul",
        "é",
        "x" * 300,
    ]
    assign(course, [(one, "../../name") for one in ids], "--sets", "90")
    handed = list(tmp_path.rglob(f"{SMALL}.ipynb"))
    assert Counter(path.parents[1].relative_to(course).as_posix() for path in handed) == {
        "class/students": len(ids),
        "class/source": 1,
        ".": 1,
    }
    assert sorted(fluids(course)) == sorted(ids)


def test_a_class_larger_than_the_list_is_told(course, monkeypatch):
    few = dict.fromkeys(list(fluid_ranks())[:2], 0)
    monkeypatch.setattr("thermo_course.classroom.instructor.own_fluid.fluid_ranks", lambda: few)
    assert "used up" in assign(course, ["a", "b", "c"], "--sets", "7")


def lose_the_end_of_a_solution(course):
    edit(course / f"solutions/{SMALL}.ipynb", {"answer-1": "### BEGIN SOLUTION\nx = 2"})


def repeat_an_id(course):
    def repeat(notebook):
        notebook["cells"].append({**notebook["cells"][position(notebook, "check-1")], "id": "a"})

    edit(course / f"solutions/{SMALL}.ipynb", change=repeat)


def repeat_a_number(course):
    nbformat.write(small_set(), course / "solutions/90_other.ipynb")


def lose_the_class_file(course):
    (course / "class/students").mkdir(parents=True)


@pytest.mark.parametrize(
    ("students", "sets", "spoil", "cause"),
    [
        (["a", "A"], "90", None, "same ID"),
        (["a"], "8", None, "no set '8'"),
        (["a"], "90-7", None, "no set '90-7'"),
        (["a"], "90", lose_the_end_of_a_solution, "90_small.ipynb is not in nbgrader's format"),
        (["a"], "90", repeat_an_id, "check-1"),
        (["a"], "90", repeat_a_number, "have one number"),
        (["a"], "90", lose_the_class_file, "no class.json"),
    ],
)
def test_after_an_error_nothing_has_been_written(course, students, sets, spoil, cause):
    if spoil:
        spoil(course)
    assert cause in assign(course, students, "--sets", sets, status=2)
    assert not contents(course / "class")


@pytest.mark.parametrize("again", [("7", ""), ("a@example.org", "A, Student")])
def test_a_student_whose_id_has_changed_gets_no_second_fluid(course, again):
    assign(course, [("007", "Student A")], "--sets", "90")
    assert "seems to be 007" in assign(course, [again], status=2)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "format version 2"),
        ({"sets": ["../up"]}, "is damaged"),
        ({"sets": "90"}, "is damaged"),
        ({"students": [{"id": "a"}]}, "is damaged"),
        ({"students": [{"id": "a", "name": "", "folder": "../up", "fluid": "argon"}]}, "../up"),
        ({"students": [{"id": "a", "name": "", "folder": "a", "fluid": "water"}]}, "associate"),
    ],
)
def test_a_class_file_that_cannot_be_used_is_left_as_it_is(course, change, cause):
    assign(course, ["a"], "--sets", "90")
    path = course / "class/class.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change), encoding="utf-8")
    before = contents(course / "class")
    assert cause in assign(course, ["a", "b"], status=2) and contents(course / "class") == before
