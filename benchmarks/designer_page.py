"""The designer in Chromium: its first verdict, what that downloads, and each later edit."""

import gzip
import subprocess
import sys
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from siphonlib._site import browser, build
from siphonlib.project import EXAMPLES

_VISITS = 7  # each in a new browser
# From the keystroke to the painted result, with the page's own pause for further keys.
_EDIT = """async factor => {
    const designer = document.getElementById('designer');
    const flow = designer.querySelector('[name="flow.design"]'), start = performance.now();
    flow.value = (flow.value * factor).toPrecision(5);
    flow.dispatchEvent(new Event('input', {bubbles: true}));
    await new Promise(done => new MutationObserver(done).observe(designer, {attributes: true}));
    await new Promise(requestAnimationFrame);
    if (designer.dataset.state !== 'current') throw new Error(designer.dataset.state);
    return (performance.now() - start) / 1000;
}"""


def _edits(page: Page, example: str) -> tuple[str, str, str]:
    page.select_option("#designer-projects", f"example:{example}")
    times = [page.evaluate(_EDIT, 0.995) for _ in range(5)]
    return f"An edit of the {example}, median of 5", f"{median(times):.2f} s", "1 s"


def measure_site(site: Path) -> list[tuple[str, str, str]]:
    served: list[Path] = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
            if code == 200:
                served.append(Path(self.translate_path(self.path)))

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=str(site)))
    with server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        opened, first = [], []
        for visit in range(1, _VISITS + 1):
            served.clear()
            chromium = browser.launch(playwright)
            # The service worker would add the rest of the book, which it keeps for use offline.
            page = chromium.new_page(service_workers="block")
            start = time.perf_counter()
            page.goto(f"http://127.0.0.1:{server.server_port}/book/designer.html")
            opened.append(time.perf_counter() - start)
            first.append(page.evaluate(_EDIT, 0.99))
            if visit < _VISITS:
                chromium.close()
        files = [path for path in served if path.is_file()]
        edits = [_edits(page, example) for example in EXAMPLES]
        server.shutdown()
    size = sum(len(gzip.compress(path.read_bytes(), 6)) for path in files)
    verdict = f"{median(first):.1f} s ({min(first):.1f} to {max(first):.1f})"
    return [
        ("Page opened on its stored example", f"{median(opened):.2f} s", ""),
        ("First computed verdict, from the first edit", verdict, "6 s"),
        ("Page and runtime, gzipped", f"{size / 1e6:.1f} MB", "11 MB"),
        *edits,
    ]


def measure() -> list[tuple[str, str, str]]:
    subprocess.run(
        [sys.executable, "-m", "siphonlib.cli", "build"], check=True, capture_output=True
    )
    return measure_site(build.default_site())
