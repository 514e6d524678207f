"""Typed values: the library itself, running in the browser."""

import json
import re

import pytest
from bs4 import BeautifulSoup
from catalogue import makers
from playwright.sync_api import expect

from siphonlib._site import runtime, typed_values
from siphonlib.teaching._html import typeset
from siphonlib.teaching.explorers import Explorer, Slider

CHAPTER = "book/04-sizing.html"
PATIENCE = 300_000
EXPLORER = re.compile(r'<figure [^>]*class="chart explorer".*?</figure>', re.DOTALL)
# Every page's explorers are brought to one page, so that Python starts once.
ADOPT = """html => {
    document.querySelector('article').innerHTML = html;
    new ExplorerView(document.querySelector('.explorer'));
}"""


def enter(figure, text):
    field = figure.locator("[inputmode=decimal]").first
    field.fill(text)
    field.press("Enter")
    expect(figure).not_to_have_attribute("aria-busy", "true", timeout=PATIENCE)


def shown(figure):
    return figure.locator("dd, .chart-note").all_text_contents()


def texts(chart):
    wanted = [*chart.readouts.values(), chart.note]
    return [BeautifulSoup(f"<p>{typeset(text)}</p>", "html.parser").text for text in wanted]


def test_every_explorer_takes_a_typed_value(visit, site):
    page, tried = visit(CHAPTER), 0
    for path in sorted((site / "book").glob("*.html")):
        for html in EXPLORER.findall(path.read_text("utf-8")):
            element = BeautifulSoup(html, "html.parser").figure
            explorer = typed_values.made(**json.loads(element["data-source"]))
            stored = [part.text for part in element.select("dd, .chart-note")]
            assert texts(explorer.chart()) == stored, explorer.title
            sliders = [control for control in explorer.controls if isinstance(control, Slider)]
            assert len(element.select("[inputmode=decimal]")) == len(sliders)
            for slider in sliders[:1]:
                last, high = slider.positions()[-2:]
                value = high + 1 if slider.is_count else float(f"{0.37 * last + 0.63 * high:.4g}")
                if slider.recorded and not slider.is_count:
                    value = round(round(last / slider.recorded - 1) * slider.recorded, 9)
                page.evaluate(ADOPT, html)
                figure = page.locator(".explorer")
                enter(figure, str(value))
                native = typed_values.chart(explorer, {slider.name: value})
                assert shown(figure) == texts(native), slider
                assert "breaks down" not in native.note, slider
                assert not figure.locator(".explorer-status").inner_text(), explorer.title
                assert "NaN" not in figure.locator(".chart-panels").inner_html()
                tried += 1
    assert tried >= len(makers(Explorer))


def test_python_loads_only_when_asked_and_axes_grow_and_return(visit):
    page, requests = visit("book/bibliography.html"), []
    page.context.on("request", lambda request: requests.append(request.url))
    page.goto(page.url.replace("book/bibliography.html", CHAPTER))
    figure = page.locator(".explorer").first
    figure.scroll_into_view_if_needed()
    expect(figure).to_contain_class("ready", timeout=PATIENCE)
    axes = figure.locator(".chart-axis")
    before = shown(figure), axes.all_text_contents()

    enter(figure, "about 4")
    expect(figure.get_by_role("status")).to_contain_text("was not read")
    enter(
        figure,
        str(json.loads(figure.locator("[type=range]").first.get_attribute("data-values"))[0]),
    )
    assert shown(figure) != before[0]
    assert not [url for url in requests if runtime.FOLDER in url]

    enter(figure, "9,5")
    expect(figure.locator("[inputmode]").first).to_have_value("9.5")
    assert axes.all_text_contents() != before[1]
    assert [url for url in requests if "numpy" in url]
    assert not [url for url in requests if "scipy" in url]
    enter(figure, "-1")
    expect(figure.locator(".chart-reason")).to_contain_text("No solution here")
    figure.get_by_role("button", name="Reset").click()
    assert (shown(figure), axes.all_text_contents()) == before


def test_from_a_file_the_pages_say_how_to_serve_the_site(visit, site):
    page = visit(f"/{CHAPTER}", base=site.as_uri())
    figure = page.locator(".explorer").first
    # The stored positions come after the refusal, and must not wipe it.
    figure.evaluate("""figure => {
        const field = figure.querySelector('[inputmode]');
        figure.view.data = figure.view.script = null;
        figure.classList.remove('ready');
        field.value = '4.37';
        field.dispatchEvent(new Event('change'));
    }""")
    expect(figure).to_contain_class("ready", timeout=30_000)
    expect(figure.get_by_role("status")).to_contain_text(re.compile("http.server.*nearest stored"))
    expect(figure.locator("[inputmode]").first).not_to_have_value("4.37")
    page.click("a.run-live")
    expect(page.locator("body")).to_contain_text("http.server", timeout=PATIENCE)


@pytest.mark.parametrize(
    "text, number", [("−2,5", -2.5), ("3e-4", 3e-4), ("1,500", None), ("", None)]
)
def test_a_typed_number_is_read_or_refused(chromium, site, text, number):
    page = chromium.new_page()
    page.add_script_tag(path=site / "_static" / "typed-values.js")
    assert page.evaluate("text => TypedValues.read(text) || null", text) == number
    page.close()
