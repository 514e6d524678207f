"""The whole book as one PDF: the site's pages, joined and printed by Chromium."""

import io
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, sync_playwright
from pypdf import PdfReader

from siphonlib import files
from siphonlib._site import PDF_NAME, browser, build, joined
from siphonlib.errors import InputError

_TEXT_WIDTH_PIXELS = 620  # A4, less the margins in print.css


def write(target: Path, *, code: bool = False) -> None:
    """Build the site and print it. A file that is not an earlier print is never replaced."""
    if target.exists() and not _is_earlier_print(target):
        raise InputError(f"{target} exists and is not this book; give another name")
    with sync_playwright() as playwright:
        browser.launch(playwright).close()  # a missing browser fails before the long build
    build.build(build.default_site())
    print("Printing. This takes a few minutes.", flush=True)
    with sync_playwright() as playwright:
        content = print_site(browser.launch(playwright), build.default_site(), code=code)
    target.parent.mkdir(parents=True, exist_ok=True)
    files.write(target, content)
    offer_on_site(build.default_site(), target)


def offer_on_site(site: Path, book: Path) -> None:
    """Put a copy of the PDF in the site, whose pages then link to it."""
    if book.resolve() != (site / PDF_NAME).resolve():
        files.write(site / PDF_NAME, book.read_bytes())
    build.write_pdf_link(site)


def _is_earlier_print(path: Path) -> bool:
    """A copy that a reader has annotated and saved has a second ending, or another opening."""
    content = path.read_bytes()
    opens_alike = f"/Title ({joined.TITLE}: {joined.SUBTITLE})".encode() in content[:200]
    return not content or (opens_alike and content.count(b"%%EOF") <= 1)  # it may be cut short


def print_site(chromium: Browser, site: Path, *, code: bool = False) -> bytes:
    whole = site.resolve() / "book" / "whole-book.html"
    html = joined.whole_book(site, code=code)
    page = chromium.new_page(viewport={"width": _TEXT_WIDTH_PIXELS, "height": 1000})
    try:
        page.emulate_media(media="print", color_scheme="light")
        # The page needs an address among the others, but no file, which a kill would leave there.
        page.route(
            lambda address: address.endswith(f"/{whole.name}"),
            lambda route: route.fulfill(body=html, content_type="text/html; charset=utf-8"),
        )
        page.goto(whole.as_uri(), timeout=600_000)
        page.evaluate("prepareForPrint()")
        options: Any = {"prefer_css_page_size": True, "print_background": True}
        # The first print finds the page of each heading, and the second shows it in the contents.
        unpainted = page.add_style_tag(content="body { visibility: hidden }")
        draft = PdfReader(io.BytesIO(page.pdf(**options)))
        unpainted.evaluate("style => style.remove()")
        numbers = {
            name.lstrip("/"): (draft.get_destination_page_number(place) or 0) + 1
            for name, place in draft.named_destinations.items()
        }
        page.evaluate("numbers => fillPageNumbers(numbers)", numbers)
        return page.pdf(outline=True, tagged=True, **options)
    finally:
        page.close()
