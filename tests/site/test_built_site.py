import json
import re
import subprocess
import sys
import zipfile
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from catalogue import NOTEBOOKS, PAGES, ROOT

from siphonlib.teaching._matplotlib import PALETTE


def html(site, name):
    return (site / "book" / f"{name}.html").read_text("utf-8")


@cache
def soup(site, name):
    return BeautifulSoup(html(site, name), "html.parser")


def prose(element):
    for child in element.children:
        if child.name is None:
            yield child.get_text()
        elif not {child.name, *child.get("class", [])} & {"pre", "code", "script", "math", "sig"}:
            yield from prose(child)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_page_is_light_and_offers_its_notebook(site, path):
    page = soup(site, path.stem)
    data = [site / "book" / figure["data-frames"] for figure in page.select(".explorer")]
    inline = sum(len(script.text.encode()) for script in page.select(".chart script"))
    assert 0 < inline + sum(file.stat().st_size for file in data) <= 1_500_000
    link = page.select_one("a.btn-download-source-button")
    assert link["download"] == path.name
    download = json.loads((site / "book" / link["href"]).read_bytes())
    note, set_up = download["cells"].pop(1), download["cells"].pop(1)
    assert "siphonlib.zip" in "".join(note["source"]) and set_up["cell_type"] == "code"
    assert download == json.loads(path.read_bytes())
    assert (site / "book" / page.select_one("a.btn-download-library[download]")["href"]).is_file()
    assert "jupyter.widget" not in html(site, path.stem)


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere_and_no_markup_is_left_raw(site, name):
    article = soup(site, name).article
    for link in article.find_all("a", href=True):
        address = urlsplit(link["href"])
        assert address.scheme or (site / "book" / unquote(address.path)).exists(), link
    assert str(ROOT) not in html(site, name)
    assert not re.findall(r".{0,30}(?:\$|\*\*|\{cite|\]\(|\| :?--).{0,30}", "".join(prose(article)))


def test_the_appendix_lists_the_chapters_differences(site):
    rows = [row.get_text(" ") for row in soup(site, "differences").select("tr")]
    assert any("491.7" in row and "499.2" in row and "direct steps" in row for row in rows)


def test_the_downloadable_library_works_beside_a_notebook(site, tmp_path):
    zipfile.ZipFile(site / "_static" / "siphonlib.zip").extractall(tmp_path)
    code = "from siphonlib.figures import canals; canals.crossing(); print(canals.__file__)"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert printed.startswith(str(tmp_path.resolve()))


def test_notebooks_and_the_site_use_the_same_colours():
    styles = (ROOT / "book" / "_static" / "charts.css").read_text("utf-8")
    assert all(f"--{name}: {colour};" in styles for name, colour in PALETTE.items())
