"""Starts the dashboard and a browser, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, Playwright

ROOT = Path(__file__).parents[1]
DOORSTROOM = (sys.executable, str(ROOT / "cli.py"), "--no-browser", "--port")
_QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
]
# A test's page lives for seconds: too short to earn back optimised code, or to need its memory collected.
_LEAN_BROWSER = [
    "--disable-gpu",
    "--process-per-site",
    "--js-flags=--no-turbofan --no-maglev --min-semi-space-size=64 --initial-old-space-size=512",
]
# For `add_init_script`. With it, `settled` also waits for a busy server that has yet to begin its answer.
NOTE_REQUESTS = """{
    const { send } = WebSocket.prototype, heard = () => { window.askedAt = undefined; };
    WebSocket.prototype.send = function (request) {
        window.askedAt = performance.now();
        this.addEventListener('message', heard);
        send.call(this, request);
    };
}"""


@dataclass(frozen=True)
class Server:
    url: str
    process: subprocess.Popen[bytes]


def free_port() -> int:
    with socket.create_server(("localhost", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(
    command: Sequence[str] = DOORSTROOM,
    port: int = 0,
    environment: Mapping[str, str] | None = None,
) -> Iterator[Server]:
    """Runs `command PORT` until the block ends."""
    port = port or free_port()
    process = subprocess.Popen([*command, str(port)], env={**os.environ, **(environment or {})})
    try:
        deadline = time.monotonic() + 60
        while not listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{command} did not start")
            time.sleep(0.02)
        yield Server(f"http://localhost:{port}", process)
    finally:
        with suppress(psutil.NoSuchProcess):
            for each in psutil.Process(process.pid).children(recursive=True):
                each.kill()
        process.kill()
        process.wait()


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("localhost", port)) == 0


def launch_chromium(playwright: Playwright, lean: bool = False) -> Browser:
    """CHROMIUM names the program; else the one on the path, else Playwright's own.

    A lean one takes half the processor time, but is not what a visitor has, so it is not for timing.
    """
    whole, shell = ["chromium", "chromium-browser", "google-chrome"], ["chromium-headless-shell"]
    names = [os.environ.get("CHROMIUM", ""), *(shell + whole if lean else whole + shell)]
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=path, args=_QUIET_BROWSER + _LEAN_BROWSER * lean)


def settled(page: Page) -> None:
    """Waits until the script has ended, the charts are drawn and the page has stopped changing."""
    page.wait_for_function(
        """() => {
            const app = document.querySelector('[data-testid="stApp"]');
            const busy = app?.dataset.testScriptState !== 'notRunning'
                || performance.now() - window.askedAt < 5000
                || !document.querySelector('.ds-headline, .ds-notice')
                || document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
                || [...document.querySelectorAll('.ds-chart:empty')].some((chart) => chart.clientWidth);
            const look = busy ? null : document.body.innerHTML.length;
            if (look === null || look !== window.lastLook) window.quietSince = performance.now();
            window.lastLook = look;
            if (performance.now() - window.quietSince < 300) return false;
            window.lastLook = null;
            return true;
        }""",
        polling=50,
        timeout=60_000,
    )
