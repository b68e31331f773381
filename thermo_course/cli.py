"""The thermo-course command."""

import argparse
import io
import re
import subprocess
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from .errors import ThermoError

FIRST_LESSON = Path("notebooks", "00_start_here.ipynb")


def _course_folder() -> Path:
    for folder in (Path.cwd(), Path(__file__).resolve().parents[1]):
        if (folder / FIRST_LESSON).is_file():
            return folder
    raise ThermoError("The lessons are not here. Run this in the course's folder.")


def _lab(options: argparse.Namespace) -> int:
    command = [sys.executable, "-m", "jupyterlab", str(FIRST_LESSON), "--ip=127.0.0.1"]
    # Ctrl-C reaches JupyterLab too, and it asks before it shuts down. Wait for its answer.
    with subprocess.Popen(
        [*command, "--ServerApp.root_dir=.", *options.extra], cwd=_course_folder()
    ) as lab:
        while True:
            try:
                return lab.wait()
            except KeyboardInterrupt:
                continue


def _project(options: argparse.Namespace) -> int:
    from .classroom import report
    from .classroom.project import Project
    from .fluids.fluid import fluid

    name = fluid(options.fluid).name
    folder = options.out or Path("project-" + re.sub(r"\W+", "-", name))
    report.require_room(folder, options.overwrite, keep=options.data)
    data = None
    if options.data:
        from .readers import read_data

        data = read_data(options.data, name)
    project = Project.for_fluid(name, options.cubic, data)
    report.write(project, folder)
    print(f"{report.summary(project)}\n\nWrote {folder / report.FILES[0]} and its CSV files.")
    return 0


def _check(options: argparse.Namespace) -> int:
    from .classroom.rerun import rerun

    results = rerun(options.notebook, options.timeout)
    print("\n".join(results.lines()))
    return 0 if results.all_correct else 1


def _exercises(options: argparse.Namespace) -> int:
    from .classroom.exercises import generate, stale

    folder = _course_folder()
    if options.check:
        names = stale(folder)
        print(f"Out of date: {', '.join(names)}" if names else "exercises/ is up to date.")
        return int(bool(names))
    print(
        f"Wrote: {', '.join(generate(folder, options.overwrite)) or 'nothing; all is up to date'}"
    )
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="thermo-course", description="A course on molecular equations of state."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: object, purpose: str) -> argparse.ArgumentParser:
        made = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        made.set_defaults(run=run)
        return made

    command("lab", _lab, "open lesson 00 in JupyterLab, which gets any further options")

    project = command("project", _project, "run the SAFT project for one fluid")
    project.add_argument("fluid", metavar="FLUID", help="a name, formula or CAS number")
    project.add_argument("--cubic", type=str.lower, choices=["pr", "srk"], default="pr")
    project.add_argument("--out", type=Path, metavar="DIR", help="default: project-FLUID")
    project.add_argument("--data", type=Path, metavar="FILE", help="your own reference data")
    project.add_argument("--overwrite", action="store_true", help="replace earlier results")

    check = command("check", _check, "run an exercise notebook afresh and list each verdict")
    check.add_argument("notebook", type=Path, metavar="NOTEBOOK")
    check.add_argument("--timeout", type=int, default=120, metavar="S", help="seconds for a cell")

    exercises = command("exercises", _exercises, "make exercises/ from solutions/")
    exercises.add_argument("--check", action="store_true", help="only say what is out of date")
    exercises.add_argument("--overwrite", action="store_true", help="replace answered notebooks")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks some symbols
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and options.run is not _lab:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    options.extra = extra
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: print(f"warning: {message}", file=sys.stderr)
            return int(options.run(options))
    except (ThermoError, OSError) as error:
        print(f"thermo-course: {error}", file=sys.stderr)
        return 2
