"""The report in a real browser, at the widths of laptops' screens."""
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from scriplus import Results, plots

FILES = ["wide", "convergence", "threshold", "tail", "echoes"]
CUT_OFF = """
const page = document.documentElement;
return Array.from(document.querySelectorAll("html, .scroll, pre, figure, h1, h3, dl, td, th"))
  .filter(e => e.scrollWidth > e.clientWidth + 1
            || e.getBoundingClientRect().right > page.clientWidth + 1)
  .map(e => `${e.tagName} ${e.scrollWidth} > ${e.clientWidth}: ${e.textContent.slice(0, 60)}`);
"""


@pytest.fixture(scope="module")
def browser(program, tmp_path_factory):
    for name in FILES:
        program("report", f"{name}.h5", timeout=600)
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 f"user-data-dir={tmp_path_factory.mktemp('profile')}",
                 *["no-sandbox"] * (os.geteuid() == 0)):  # or it refuses to start as root
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def visit(browser, program, name, width=1280):
    browser.set_window_size(width, 800)
    browser.get((program.folder / f"{name}.html").as_uri())
    assert browser.execute_script("return innerWidth") == width


@pytest.mark.parametrize("width", [1024, 1200, 1440])
@pytest.mark.parametrize("name", FILES)
def test_nothing_is_cut_off_or_broken(browser, program, name, width):
    visit(browser, program, name, width)
    assert browser.execute_script(CUT_OFF) == []
    drawn = browser.execute_script("return Array.from(document.images, i => i.naturalWidth > 0)")
    assert drawn and all(drawn)
    assert browser.get_log("browser") == []


def test_the_reports_hold_every_kind_of_plot(browser, program):
    commands = ""
    for name in FILES:
        visit(browser, program, name)
        commands += " ".join(code.text + " " for code in browser.find_elements(By.TAG_NAME, "code"))
    missing = {name for name in plots.PLOTS if f".h5 {name} " not in commands}
    assert missing == {"series", "masses", "lifetime"}  # for sweeps without a search, and type I


def test_users_text_stays_text(browser, program):
    visit(browser, program, "wide")
    text = browser.execute_script("return document.body.textContent")
    with Results(program.folder / "wide.h5") as results:
        assert browser.title == results.name
        for written in (results.campaign_text, *results.table()["variant"],
                        *results.table("thresholds")["note"]):
            assert written in text
    assert len(browser.find_elements(By.TAG_NAME, "script")) == 1
    assert not browser.find_elements(By.CSS_SELECTOR, "b, [onerror]")


def test_the_filter_keeps_the_same_rows_in_each_block(browser, program):
    visit(browser, program, "wide")
    table = browser.find_element(By.CSS_SELECTOR, "#thresholds + .table")
    table.find_element(By.TAG_NAME, "input").send_keys("GBSSN onerror")
    shown = [[row.text.split()[0] for row in block.find_elements(By.TAG_NAME, "tbody")
              if row.is_displayed()] for block in table.find_elements(By.TAG_NAME, "table")]
    assert len(shown) > 1 and all(points == ["2", "6", "10", "14"] for points in shown)
    assert browser.get_log("browser") == []
