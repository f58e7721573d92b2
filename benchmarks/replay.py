"""From other beds under Looking back to the last redraw in Chromium, beside a bare page."""

import time
from dataclasses import replace
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.feel import BARE, WATCH, change, open_tab
from benchmarks.harness import launch_chromium, serving
from benchmarks.timing import row
from tests.browser.steps import click_text, field, go_to, upload
from tests.wards import PLAIN, exports

_CHANGES = 15
_REGION = replace(PLAIN, beds=3_650, per_day=92)


def other_beds(page: Page, beds: int) -> float:
    """Milliseconds."""
    box = field(page, "past_beds")
    box.fill(str(beds))
    page.wait_for_timeout(100)
    box.press("Enter")
    page.get_by_text(f"Replay with {beds:,} beds").wait_for()
    page.wait_for_function("window.drawn && performance.now() - window.drawn > 400", polling=200)
    return page.evaluate("window.drawn - window.pressed")


def main() -> None:
    row("Stays", "First replay (s)", "Other beds (ms)", "Bare page (ms)", "Ratio")
    with sync_playwright() as playwright, serving() as ours, serving(BARE) as bare:
        browser = launch_chromium(playwright)
        bare_tab = open_tab(browser, f"{bare.url}/?charts=2")
        for ward in (PLAIN, _REGION):
            page, files = open_tab(browser, f"{ours.url}/your_data"), exports(ward)
            page.set_default_timeout(60_000)
            for side, file in zip(("stays", "transfers"), files, strict=True):
                upload(page, side, (f"{side}.csv", file))
            go_to(page, "Looking back")
            started = time.perf_counter()
            click_text(page, "What if")
            page.get_by_text("Replay with the beds that were run").wait_for()
            first = time.perf_counter() - started
            page.evaluate(WATCH)
            times = [
                (other_beds(page, ward.beds + 1 + step), change(bare_tab, 35 + step + ward.per_day))
                for step in range(_CHANGES + 1)
            ]
            our_time, bare_time = map(median, zip(*times[1:], strict=True))
            figures = f"{first:.1f}", f"{our_time:.0f}", f"{bare_time:.0f}", f"{our_time / bare_time:.2f}"
            row(f"{len(files[0].splitlines()) - 1:,}", *figures)
            page.context.close()


if __name__ == "__main__":
    main()
