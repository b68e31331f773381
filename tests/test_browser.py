"""Lessons in real JupyterLab, started as a student starts it, in headless Chromium."""

import os
import queue
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--no-first-run"]
PATIENCE = 180_000  # ms


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """The address and token of `thermo-course lab`, run on a copy of the lessons."""
    folder = tmp_path_factory.mktemp("course")
    shutil.copytree(Path(__file__).parents[1] / "notebooks", folder / "notebooks")
    private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    environment = {**os.environ, **{name: str(folder / f".{name}") for name in private}}
    environment.pop("THERMO_COURSE_TEST")
    options = ["--no-browser", "--allow-root", "--expose-app-in-browser", "--LabApp.news_url=None"]
    options.append("--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate")
    command = [sys.executable, "-m", "thermo_course", "lab", *options]
    with psutil.Popen(command, cwd=folder, env=environment, stderr=subprocess.PIPE) as server:
        lines = queue.Queue()
        reader = threading.Thread(target=lambda: [*map(lines.put, server.stderr)], daemon=True)
        reader.start()
        try:
            pattern = rb"(http://127\.0\.0\.1:\d+)/lab\?token=(\w+)"
            while not (found := re.search(pattern, lines.get(timeout=120))):
                pass
            while b"Use Control-C" not in lines.get(timeout=120):  # by then it is listening
                pass
            yield found[1].decode(), found[2].decode()
        finally:
            for process in [*server.children(recursive=True), server]:
                process.kill()
            reader.join(30)


@pytest.fixture
def run_lesson(request):
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not executable:
        reason = f"No browser was found on the PATH: install one of {', '.join(BROWSERS)}."
        (pytest.fail if os.environ.get("THERMO_COURSE_REQUIRE_BROWSER") else pytest.skip)(reason)
    address, token = request.getfixturevalue("lab")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=OFFLINE)
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(PATIENCE)

        def run(name):
            """Runs every cell, and finds the picture of the lesson's last figure with controls."""
            page.goto(f"{address}/lab/workspaces/{name[:2]}/tree/notebooks/{name}?token={token}")
            page.wait_for_function(
                """name => { const shown = window.jupyterapp?.shell.currentWidget;
                    return shown?.title.label === name
                        && shown.sessionContext?.session?.kernel?.status === 'idle'; }""",
                arg=name,
            )
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
            page.evaluate(
                """() => { const notebook = jupyterapp.shell.currentWidget.content;
                    const sources = notebook.widgets.map(cell => cell.model.sharedModel.source);
                    const last = sources.findLastIndex(source => source.includes('tc.explore('));
                    return notebook.scrollToItem(last, 'end'); }"""
            )
            expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(
                0
            )
            return page, page.locator("img.widget-image").last

        yield run
        browser.close()


def test_the_server_needs_its_token(lab):
    with pytest.raises(HTTPError, match="403"):
        build_opener(ProxyHandler({})).open(f"{lab[0]}/api/contents")


def test_the_menu_of_lesson_07_changes_the_picture(run_lesson):
    page, picture = run_lesson("07_saft_project.ipynb")
    before, pixels = picture.get_attribute("src"), picture.screenshot()
    page.locator(".widget-dropdown select").first.select_option(label="benzene")
    expect(picture).not_to_have_attribute("src", before, timeout=PATIENCE)
    assert picture.screenshot() != pixels and not page.locator(".widget-html [role=alert]").count()


def test_a_slider_follows_the_keyboard(run_lesson):
    page, picture = run_lesson("01_van_der_waals.ipynb")
    before = picture.get_attribute("src")
    page.locator(".noUi-handle").press("ArrowRight")
    expect(page.locator(".widget-readout")).to_have_text("276.0")
    expect(picture).not_to_have_attribute("src", before, timeout=PATIENCE)


def test_an_uploaded_file_is_drawn_or_its_fault_is_shown(run_lesson):
    page, picture = run_lesson("04_reference_equations.ipynb")

    def upload(content):
        with page.expect_file_chooser() as chooser:
            page.locator(".widget-upload").click()
        chooser.value.set_files({"name": "mine.csv", "mimeType": "text/csv", "buffer": content})

    before = picture.get_attribute("src")
    upload(b"T/K,Psat/bar\n250,17.85\n280,41.61\n")
    expect(picture).not_to_have_attribute("src", before, timeout=PATIENCE)
    upload(b"T/K,Psat\n250,17.85\n280,41.61\n")
    expect(page.locator(".widget-html [role=alert]")).to_contain_text("no unit", timeout=PATIENCE)
