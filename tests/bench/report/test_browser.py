"""The report in headless Chromium."""

import json
import os
import shutil

import pytest

_FLAGS = [
    *["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    *["--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"],
]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not (chromium and driver):
        reason = "needs chromium and chromedriver on PATH (Debian: chromium, chromium-driver)"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in _FLAGS + ["--no-sandbox"] * as_root:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as started:
        yield started


def visit(browser, page, width=1280):
    """Open a page, and return its console messages and what it asked for besides itself."""
    metrics = {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": width < 600}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    browser.get("about:blank")
    browser.get_log("browser")
    browser.get_log("performance")
    browser.get(page.as_uri())
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = {
        event["params"]["request"]["url"]
        for event in events
        if event["method"] == "Network.requestWillBeSent"
    }
    assert page.as_uri() in requests
    others = [url for url in requests - {page.as_uri()} if not url.startswith("data:")]
    return browser.get_log("browser"), others


@pytest.mark.parametrize("width", [1280, 375], ids=["desktop", "phone"])
def test_the_page_stands_alone(browser, run, tmp_path, width):
    page = tmp_path / "report.html"
    shutil.copy(run / "report.html", page)
    assert visit(browser, page, width) == ([], [])

    def ask(expression):
        return browser.execute_script(f"return {expression}")

    assert ask("document.documentElement.scrollWidth") <= width
    widths = ask("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) >= 10 and all(widths)
    assert ask("document.scripts.length") == 0
    assert "=1+1<script>" in ask("document.querySelector('#answer').innerText")
    assert "=1+1<script>" in ask("document.querySelector('#contrasts').innerText")


def test_errors_and_requests_would_be_noticed(browser, tmp_path):
    page = tmp_path / "faulty.html"
    page.write_text("<img src='absent.png'><script>console.error('oops')</script>")
    messages, requests = visit(browser, page)
    assert any("oops" in entry["message"] for entry in messages)
    assert requests == [(tmp_path / "absent.png").as_uri()]
