"""In JupyterLab, a slider draws a picture that the book never had, and an upload is analysed."""

import json
import os
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from tests.book.notebooks import ROOT
from tests.readers.pond import DIET, GROUPS


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    tmp_path = tmp_path_factory.mktemp("lab")
    for name in ("primer", "your_web/report"):
        shutil.copy(ROOT / "chapters" / f"{name}.ipynb", tmp_path)
    homes = {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--allow-root"),
        "--expose-app-in-browser",
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | homes, **quiet) as server:
        try:
            deadline = time.monotonic() + 90
            while not list(tmp_path.glob("RUNTIME/jpserver-*-open.html")):
                assert server.poll() is None, "JupyterLab stopped"
                assert time.monotonic() < deadline, "JupyterLab did not start"
                time.sleep(0.2)
            about = json.loads(next(tmp_path.glob("RUNTIME/jpserver-*.json")).read_text())
            yield lambda name: f"{about['url']}doc/tree/{name}.ipynb?token={about['token']}"
        finally:
            server.terminate()


def run_all(page, address):
    page.set_default_timeout(90_000)
    page.goto(address)
    page.wait_for_function(
        "() => { const session = window.jupyterapp?.shell.currentWidget?.sessionContext?.session;"
        "return location.pathname.endsWith(session?.path) && session.kernel?.status == 'idle' }"
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")


def test_a_widget_recomputes(browser, lab):
    with browser.new_page(viewport={"width": 1200, "height": 9000}) as page:
        run_all(page, lab("primer"))
        picture = page.locator(".widget-html-content img")
        before = picture.get_attribute("src")
        page.locator(".noUi-handle").first.press("ArrowRight")
        expect(page.get_by_alt_text("Species, S: 110;")).to_be_visible(timeout=60_000)
        assert picture.get_attribute("src") != before


def test_an_uploaded_model_gets_its_report(browser, lab):
    def upload(**texts):
        with page.expect_file_chooser() as chooser:
            page.locator("button.widget-upload").click()
        files = [
            {"name": f"{n}.csv", "mimeType": "text/csv", "buffer": t.encode()}
            for n, t in texts.items()
        ]
        chooser.value.set_files(files)

    with browser.new_page(viewport={"width": 1200, "height": 3000}) as page:
        run_all(page, lab("report"))
        result = page.locator(".widget-html-content")
        upload(groups=GROUPS)
        expect(result).to_contain_text("groups.csv lists the groups but not", timeout=60_000)
        upload(diet=DIET, groups=GROUPS)
        expect(result).to_contain_text("3 living groups, 1 of detritus", timeout=60_000)
        with page.expect_download() as download:
            result.get_by_text("Save this report").click()
        assert "Gardon doré" in download.value.path().read_text("utf-8")
