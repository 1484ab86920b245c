import os
import re
import shutil
from itertools import product

import pytest
from support import HOSTILE_LABELS

from sage_quantum_magnusian import magnusian
from sage_quantum_magnusian.drawing.feynman import Look, diagram_layout, diagram_picture
from sage_quantum_magnusian.formats.html import page_pieces
from sage_quantum_magnusian.formats.support.sections import Caption, Cell, Section

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
).split()
VISIBLE = """
return [...document.querySelectorAll(arguments[0])].filter(x => x.offsetParent).map(x => x.innerText)
"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    webdriver = pytest.importorskip("selenium.webdriver", reason="needs selenium")
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    profile = f"--user-data-dir={tmp_path_factory.mktemp('profile')}"
    for flag in [*FLAGS, profile, *["--no-sandbox"] * is_root]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    # Given a driver, selenium downloads none.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        yield session


def choose(browser, name, text):
    options = browser.find_elements("css selector", f"select[name={name}] option")
    next(option for option in options if option.text == str(text)).click()


def cell_text(T, k):
    return f"[{k}]\nω = {T[k].omega}\nσ = {T[k].symmetry_factor}"


def test_the_notebook_view_is_numbered_and_grouped():
    T = magnusian([3, 4], [0, 1, 2])
    for table in (T, T.filter(cuts=1), magnusian(3, [0, 1], basis="DU")):
        view = table._repr_html_()
        cells = re.findall(r"\[(\d+)\].*?<title>(.*?)</title>.*?ω = (.*?)<.*?σ = (.*?)<", view)
        assert cells[0][0] == "0" and cells[-1][0] == str(len(table) - 1)
        for k, graph, omega, sigma in cells:
            term = table[int(k)]
            assert graph.replace("&gt;", ">") == term.quiver.to_text()
            assert (omega, sigma) == (str(term.omega), str(term.symmetry_factor))
        assert "3 vertices, 1 loop<" in view and "<script" not in view


@pytest.mark.slow
def test_a_page_is_filtered_in_a_browser(browser, tmp_path):
    T = magnusian([2, 3, 4], [0, 1, 2])
    T.export(tmp_path / "table.html")
    assert not re.search(r"\b(src|href)=|url\(|@import", (tmp_path / "table.html").read_text())
    browser.get((tmp_path / "table.html").as_uri())
    sizes = [(G.order(), G.loop_number(), len(G.undirected_edges())) for G in (t.quiver for t in T)]
    for wanted in product((3, "all"), (0, 2, "all"), (2, "all")):
        for name, value in zip(("vertices", "loops", "cuts"), wanted):
            choose(browser, name, value)
        kept = [k for k, s in enumerate(sizes) if all(w in (x, "all") for w, x in zip(wanted, s))]
        assert browser.execute_script(VISIBLE, ".cell") == [cell_text(T, k) for k in kept]
        headings = [
            tuple(map(int, re.findall(r"\d+", h))) for h in browser.execute_script(VISIBLE, "h3")
        ]
        assert headings == sorted({sizes[k][:2] for k in kept})
        assert browser.find_element("tag name", "output").text == f"{len(kept)} of {len(T)} shown"
    assert browser.get_log("browser") == []


@pytest.mark.slow
def test_text_stays_text_in_a_browser(browser, tmp_path):
    labels = [label.replace("\n", " ") for label in HOSTILE_LABELS] + ["</script><b>"]
    picture = diagram_picture(diagram_layout(1, [], [0] * len(labels), list(map(Look, labels))))
    cells = [Cell(k, picture, [Caption("", x)], {"field": x}, x) for k, x in enumerate(labels)]
    (tmp_path / "a.html").write_bytes(b"".join(page_pieces("<b>", "<b>", [Section("<b>", cells)])))
    browser.get((tmp_path / "a.html").as_uri())
    assert not browser.find_elements("tag name", "b")
    for label in labels:
        choose(browser, "field", label)
        assert browser.execute_script(VISIBLE, ".caption") == [label]
