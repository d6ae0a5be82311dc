"""The built site, in headless Chromium."""

import functools
import subprocess
import sys
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from tests.book.notebooks import PAGES, ROOT

SHOWN = (
    "[...box.querySelectorAll('img')].filter(image => image.offsetParent).map(image => image.src)"
)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    """Builds the book from the stored outputs, which nbval checks, and serves it."""
    folder = tmp_path_factory.mktemp("site")
    config = (
        (ROOT / "_config.yml").read_text("utf-8").replace("notebooks: force", "notebooks: 'off'")
    )
    config = config.replace("chapters/_ext", str(ROOT / "chapters" / "_ext"))
    (folder / "config.yml").write_text(config, "utf-8")
    command = [
        Path(sys.executable).with_name("jupyter-book"),
        "build",
        ROOT,
        "-W",
        "-n",
        "--keep-going",
    ]
    options = ["--config", folder / "config.yml", "--path-output", folder]
    build = subprocess.run(command + options, capture_output=True, text=True)
    assert build.returncode == 0, build.stderr
    handler = functools.partial(QuietHandler, directory=folder / "_build")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html/"
        server.shutdown()


@pytest.mark.parametrize("name", PAGES)
def test_a_page_loads_alone_typesets_its_maths_and_answers_its_sliders(browser, site, name):
    problems = []

    def admit(route):
        if route.request.url.startswith(site):
            route.continue_()
        else:
            problems.append(f"outside request to {route.request.url}")
            route.abort()

    with browser.new_page() as page:
        page.route("**/*", admit)
        page.on("response", lambda reply: reply.ok or problems.append(f"missing {reply.url}"))
        # The theme declares one constant twice on every page, which does no harm.
        page.on("pageerror", lambda e: "THEBE_JS_URL" in str(e) or problems.append(str(e)))
        page.goto(f"{site}{name}.html")

        if page.locator("article .math").count():
            page.evaluate("() => MathJax.startup.promise")
        assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
        prose = "".join(page.locator("article section > p").all_inner_texts())
        assert "$" not in prose
        for image in page.locator("article img").element_handles():
            assert image.evaluate("image => image.naturalWidth") > 0
            assert " " in image.get_attribute("alt")  # by default it is the file's name

        for box in page.locator(".fw-explorer").all():
            for slider in box.locator("input").all():
                pictures, steps = set(), int(slider.get_attribute("max")) + 1
                slider.press("Home")
                for step in range(steps):
                    (picture,) = box.evaluate(f"box => {SHOWN}")
                    assert slider.input_value() == str(step)
                    pictures.add(picture)
                    slider.press("ArrowRight")
                assert len(pictures) == steps
    assert not problems
