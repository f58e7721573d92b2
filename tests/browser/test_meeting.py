"""A whole meeting in Dutch, from a server that has just started to the page that is signed."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from benchmarks.harness import serving
from display.examples import FOLDER
from engine.scenario.file import read_scenario
from tests.browser import steps
from tests.browser.steps import field, headline, printed_pages

MOST_ACTIONS = 15
JARGON = re.compile(r"κ|overbed|shapley|^verkeerd$", re.IGNORECASE | re.MULTILINE)


class Manager:
    """Counts each filled field and click, and reads every page on the way."""

    def __init__(self, page):
        self.page, self.actions, self.seen = page, 0, set()

    def do(self, step, *arguments):
        result = step(self.page, *arguments)
        self.actions += 1
        self.seen.add(self.page.title().split(" · ")[0])
        expect(self.page.locator(".ds-error")).to_have_count(0)
        assert JARGON.findall(self.page.locator("body").inner_text()) == []
        return result

    def go_on(self):
        self.do(steps.go_to, "Volgende stap")

    def tiles(self):
        return self.page.locator(".ds-tile-value").all_inner_texts()

    def sign(self):
        """From the advice on. Gives the scenario that the paper holds, and its text."""
        self.go_on()
        self.go_on()
        self.do(steps.enter, "hospital_name", "Streekziekenhuis <Oost>")
        self.do(steps.enter, "vvt_name", "Zorggroep De Es")
        payment = re.search(r"€\s[\d.]*\d", headline(self.page).inner_text())[0]
        file = self.do(steps.download, "Download de afspraak")
        assert self.actions <= MOST_ACTIONS
        assert printed_pages(self.page, file) == 1
        text = self.page.locator("body").inner_text()
        for expected in ("Streekziekenhuis <Oost>", "Zorggroep De Es", payment, "handtekening"):
            assert expected in text
        assert "voorbeeld" not in text.lower()
        return read_scenario(file.read_bytes(), "afspraak.html"), text


@pytest.fixture
def manager(visit):
    with serving() as cold:
        manager = Manager(visit(cold.url, "nl-NL"))
        manager.do(steps.go_to, "Begin met uw eigen situatie")
        yield manager


def test_from_typed_figures_and_their_own_choice_of_beds(manager):
    page = manager.page
    for key, text in {
        "beds": "42",
        "admissions_per_year": "340",
        "stay_days": "42",
        "blocked": "4,5",
    }.items():
        manager.do(steps.enter, f"known_{key}", text)
    manager.go_on()
    advised = int(field(page, "chosen_beds").input_value())
    assert advised > 44
    expect(headline(page)).to_contain_text(f"Zet {advised} bedden in")
    manager.do(steps.enter, "chosen_beds", 44)
    expect(page.get_by_text(re.compile(f"Het advies is {advised} bedden.*per jaar liggen"))).to_be_visible()
    beds, blocked, _, saving = manager.tiles()
    assert (beds, blocked.split()[0]) == ("42 → 44", "4,5")

    scenario, text = manager.sign()
    assert [each.chosen_beds for each in scenario.care_types] == [44]
    assert all(figure in text for figure in (beds, blocked, saving))


def test_from_two_files(manager, tmp_path):
    for side, name in (("stays", "verblijven"), ("transfers", "transfers")):
        # Under their own names they would be known as examples, which are not to be signed.
        export = shutil.copy(FOLDER / f"fictieve-{name}.csv", tmp_path / f"{name}.csv")
        manager.do(steps.upload, side, export)
    manager.do(steps.press, "Gebruik deze cijfers")
    manager.go_on()
    beds, blocked, _, saving = manager.tiles()
    assert beds.startswith("24 → ")

    scenario, text = manager.sign()
    assert set(scenario.names) == {"GRZ", "ELV"}
    assert all(figure in text for figure in (beds, blocked, saving))
    assert manager.seen == {"Uw situatie", "Terugblik", "Advies", "Maatregelen", "Afspraak"}
