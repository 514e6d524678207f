import os
import socket
import subprocess
import sys
import time
import urllib.request

import pytest
from playwright.sync_api import expect

from siphonlib import channel
from siphonlib.sections import Trapezoid

TOKEN = "only-for-this-test"


@pytest.fixture
def lab(chromium, tmp_path):
    """`siphonbook lab`, with settings of its own and its look-ups for news switched off."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = [
        "--no-browser",
        "--allow-root",
        f"--port={port}",
        f"--IdentityProvider.token={TOKEN}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    folders = {name: str(tmp_path / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")}
    command = [sys.executable, "-m", "siphonlib.cli", "lab", tmp_path / "my notebooks", *options]
    server = subprocess.Popen(command, env=os.environ | folders)
    address = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(240):
            try:
                direct.open(f"{address}/api").close()
                break
            except OSError:
                time.sleep(0.5)
        yield address
        direct.open(f"{address}/api/shutdown?token={TOKEN}", data=b"").close()
        server.wait(60)
    finally:
        server.kill()


def test_a_chapter_runs_in_jupyterlab_with_live_sliders(chromium, lab):
    # Tall enough for every cell to be drawn, and coarse, since nobody looks at it.
    page = chromium.new_page(viewport={"width": 1300, "height": 16_000}, device_scale_factor=0.25)
    page.set_default_timeout(120_000)
    page.goto(f"{lab}/lab/tree/01-canals.ipynb?token={TOKEN}")
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")

    explorer = page.locator(".widget-vbox", has_text="Normal depth against critical depth")
    expect(explorer).to_contain_text("1.499 m", timeout=60_000)
    before = explorer.locator("img").get_attribute("src")
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    # A live slider has steps of 0.1, which the site's does not.
    depth = channel.normal_depth(Trapezoid(1.75, 1), discharge=4.1, slope=0.0002, manning_n=0.015)
    expect(explorer).to_contain_text(f"{depth:.3f} m", timeout=60_000)
    assert explorer.locator("img").get_attribute("src") != before

    box = page.locator(".widget-vbox .widget-vbox", has_text="Full-bore discharge")
    box.locator("input").fill("1,74")
    box.get_by_role("button").click()
    expect(box).to_contain_text("Right", timeout=60_000)
    expect(page.locator("p", has_text="An earth canal")).to_be_visible()
    expect(page.locator("p", has_text="The Froude number is far below 1")).to_be_hidden()
    page.close()
