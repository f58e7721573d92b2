"""What the manual promises about patient rows, by looking among the live objects of a running server."""

import socket
import sys
import time

import pytest
from playwright.sync_api import expect

from benchmarks.harness import ROOT, free_port, serving, settled
from display.examples import FOLDER
from tests.browser.steps import download, go_to, press, upload

# Without letters, which a reader might change in case.
MARK = "7731_4409_"
WATCHED = (sys.executable, "-m", "tests.browser.watched_server", "--no-browser", "--port")


@pytest.fixture(scope="module")
def watch_port():
    return free_port()


@pytest.fixture(scope="module")
def server(watch_port):
    environment = {
        "WATCH_PORT": str(watch_port),
        "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1",
        "PYTHONPATH": str(ROOT),
    }
    with serving(WATCHED, environment=environment) as running:
        yield running


@pytest.fixture
def holders(watch_port):
    def count():
        with socket.create_connection(("localhost", watch_port)) as probe:
            probe.sendall(MARK.encode().hex().encode())
            return int(probe.recv(20))

    return count


def assert_gone(holders):
    for _ in range(8):
        time.sleep(1.1)
        if not (left := holders()):
            return
    pytest.fail(f"{left} objects still hold a patient number")


def marked(side):
    """The example file, with a mark in each patient number."""
    text = (FOLDER / f"synthetic-{side}.csv").read_text("utf-8-sig")
    return f"{side}.csv", text.replace("\nX", f"\n{MARK}")


def test_patient_numbers_go_with_a_refused_removed_or_used_file_and_with_the_visitor(visit, holders):
    page = visit("your_data")
    upload(page, "stays", ("stays.xlsx", f"PK\x03\x04{MARK}"))
    expect(page.locator(".ds-error")).to_be_visible()
    assert_gone(holders)

    upload(page, "stays", marked("stays"))
    page.locator(".st-key-reading_stays summary").click()
    settled(page)
    assert holders()
    press(page, "Remove")
    assert_gone(holders)

    # The second while the first is being read, so that the browser hands the first over twice.
    for side in ("stays", "transfers"):
        name, text = marked(side)
        file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
        page.locator(f".st-key-card_{side} input[type=file]").set_input_files(file)
    expect(page.locator(".st-key-remove_stays, .st-key-remove_transfers")).to_have_count(2)
    settled(page)
    press(page, "Use these figures")
    assert_gone(holders)
    press(page, "Report")
    report = download(page, "Report to read or print").read_text("utf-8")
    assert "the average of each month" in report
    assert MARK not in report
    page.keyboard.press("Escape")

    go_to(page, "Your situation")
    press(page, "Remove")
    upload(page, "stays", marked("stays"))
    assert holders()
    page.close()
    assert_gone(holders)
