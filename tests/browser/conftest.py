import os
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from benchmarks.harness import NOTE_REQUESTS, launch_chromium, serving, settled

expect.set_options(timeout=20_000)
# Without a graphics card, each frame of a pulsing placeholder or a blinking caret is drawn by the processor.
STAND_STILL = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`*, ::before, ::after {
        animation: none !important; transition: none !important; caret-color: transparent !important }`);
    document.adoptedStyleSheets.push(sheet);
}"""


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright, lean=True)
        except Error as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"Chromium does not start: {error}")
        yield chromium


@pytest.fixture(scope="session")
def server():
    # One thread, so that a search lasts long enough to be stopped on any machine.
    with serving(environment={"DOORSTROOM_THREADS": "1"}) as running:
        yield running


def new_browser(browser, locale):
    context = browser.new_context(locale=locale)
    context.add_init_script(NOTE_REQUESTS + STAND_STILL)
    return context


@contextmanager
def new_tab(browser, locale):
    with new_browser(browser, locale) as context:
        yield context.new_page()


@pytest.fixture(scope="session")
def used_tab(browser):
    """Lends a tab that has the dashboard's scripts compiled, which is half the cost of a visit."""
    spare = defaultdict(list)

    @contextmanager
    def lend(locale, server):
        tab = spare[locale].pop() if spare[locale] else new_browser(browser, locale).new_page()
        yield tab
        if not tab.is_closed():
            tab.unroute_all(behavior="ignoreErrors")
            # Still our own address, or the tab would get a new process.
            tab.goto(f"{server.url}/_stcore/health")
            tab.evaluate("localStorage.clear(), sessionStorage.clear()")
            tab.context.clear_cookies()
            spare[locale].append(tab)

    return lend


@pytest.fixture
def visit(browser, used_tab, server):
    """Opens a path or address as a new visitor. Any request that leaves localhost fails the test.

    A path opens in a used tab, and an address in a browser that has nothing in its cache.
    """
    to_close, requested = ExitStack(), []

    def note(request):
        requested.append(request.url)

    def open_tab(where="", locale="en-GB", size=(1366, 768), wait=True):
        is_address = "://" in where
        page = to_close.enter_context(new_tab(browser, locale) if is_address else used_tab(locale, server))
        for source, event in ((page.context, "request"), (page, "websocket")):
            source.on(event, note)
            to_close.callback(source.remove_listener, event, note)
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto(where if is_address else f"{server.url}/{where}")
        if wait:
            settled(page)
        return page

    open_tab.requested = requested
    with to_close:
        yield open_tab
    assert {urlsplit(url).hostname for url in requested if not url.startswith(("data:", "blob:"))} <= {
        "localhost"
    }
