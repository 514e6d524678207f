"""Find a Chromium for the PDF, the browser tests and the benchmarks."""

import os
import shutil

from playwright.sync_api import Browser, Error, Playwright

from siphonlib._site import BuildError

# The address bar's menus would cost each new window two seconds. This list replaces Playwright's,
# so the rest of it is Playwright's own: features that call other hosts or upset a script.
_UNWANTED = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,"
    "InitialWebUI,SpareRendererForSitePerProcess,"
    "AimEnabled,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,"
    "DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay,"
    "MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch,"
    "TcpPortRandomizationWin,ThirdPartyStoragePartitioning,msForceBrowserSignIn"
)
# The first has no windows to set up, and is the quickest.
_COMMANDS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    f"--disable-features={_UNWANTED}",
]


def launch(playwright: Playwright) -> Browser:
    """The browser that SIPHONBOOK_BROWSER names, or else the first that starts."""
    if chosen := os.environ.get("SIPHONBOOK_BROWSER"):
        candidates: list[tuple[str | None, str | None]] = [(shutil.which(chosen) or chosen, None)]
    else:
        on_path = map(shutil.which, _COMMANDS)
        candidates = [(path, None) for path in on_path if path]
        candidates += [(None, channel) for channel in (None, "chrome", "msedge")]
    for path, channel in candidates:
        try:
            return playwright.chromium.launch(executable_path=path, channel=channel, args=QUIET)
        except Error:
            continue
    raise BuildError(
        "no Chromium could be started. Install Chromium, Chrome or Edge (on Debian: apt install "
        "chromium), or run `playwright install chromium` in this Python environment, or set "
        "SIPHONBOOK_BROWSER to the browser's path"
    )
