import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from benchmarks.harness import launch_chromium, serving, settled

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"Chromium does not start: {error}")
        yield chromium


@pytest.fixture(scope="session")
def server():
    # One thread, so that a search lasts long enough to be stopped on any machine.
    with serving(environment={"DOORSTROOM_THREADS": "1"}) as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens a path or address as a new visitor. Any request that leaves localhost fails the test."""
    contexts, requested = [], []

    def open_tab(where="", locale="en-GB", size=(1366, 768), wait=True):
        context = browser.new_context(locale=locale, viewport={"width": size[0], "height": size[1]})
        contexts.append(context)
        context.on("request", lambda request: requested.append(request.url))
        page = context.new_page()
        page.on("websocket", lambda socket: requested.append(socket.url))
        page.goto(where if "://" in where else f"{server.url}/{where}")
        if wait:
            settled(page)
        return page

    open_tab.requested = requested
    yield open_tab
    for context in contexts:
        context.close()
    assert {urlsplit(url).hostname for url in requested if not url.startswith(("data:", "blob:"))} <= {
        "localhost"
    }
