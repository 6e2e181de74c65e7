import shutil

import pytest

from tests import needs


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


# Playwright keeps an event loop running in this thread, so it must not outlast its module.
@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        needs.missing("the report's browser tests need `chromium` on the path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking"]
        )
        yield launched
        launched.close()


@pytest.fixture
def open_report(browser, tmp_path):
    """Any error, breach of the page's policy or request for another file fails the test."""
    url, faults = (tmp_path / "report.html").as_uri(), []
    context = browser.new_context(offline=True)
    context.set_default_timeout(20_000)
    page = context.new_page()
    page.on("pageerror", faults.append)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda request: request.url == url or faults.append(request.url))

    def opened():
        page.goto(url)
        return page

    yield opened
    context.close()
    assert faults == []
