import os
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import sync_playwright

from siphonlib._site import BuildError, browser


@pytest.fixture(scope="module")
def chromium():
    with sync_playwright() as playwright:
        try:
            launched = browser.launch(playwright)
        except BuildError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        yield launched
        launched.close()


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def address(site):
    """The site, served from a sub-path as GitHub Pages serves it."""
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(QuietHandler, directory=site.parent)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        server.shutdown()


@pytest.fixture
def visit(chromium, address):
    """Opens pages, and fails the test on any script error, failed load or request elsewhere."""
    faults, contexts = [], []

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def visit(path, *, base=address, width=1280, mathematics=False, **options):
        options.setdefault("service_workers", "block")  # it would fetch the whole site each time
        contexts.append(chromium.new_context(viewport={"width": width, "height": 844}, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.route(re.compile(f"^(?!{re.escape(address)}|file:)"), refuse)
        if not mathematics:  # which is most of the time that a page takes
            page.route("**/tex-svg-full.js*", lambda route: route.fulfill(body=""))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(base + path)
        if options.get("java_script_enabled", True):
            page.add_style_tag(content="html { scroll-behavior: auto !important }")
            page.evaluate(
                "Promise.all([window.MathJax?.startup?.promise, window.siphonbookCharts])"
            )
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults
