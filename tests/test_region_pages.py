"""Every page with a region, and what is typed about its providers."""

import pytest

from dashboard.shell import jobs
from dashboard.shell.frame import PAGES
from display.words import words_in
from engine.presets import EXAMPLE_REGION, EXAMPLE_SCENARIO
from tests.reading import amounts, table_with, text_of
from tests.regions import region
from tests.test_advice_page import care_type_of, enter
from tests.test_pages import assert_answers, every_view, figures_of, html_of, open_page

SCOPES = ("region", "by_provider", "one_ward")
PLANNERS = ("cost_curves", "sensitivity", "weekly_schedule", "simulation_check", "outlook")


@pytest.fixture(autouse=True)
def wait_for_long_work(monkeypatch):
    monkeypatch.setattr(jobs, "PATIENCE_SECONDS", 100)


def text(app):
    assert not app.exception
    return text_of(html_of(app))


def beds_shown(app):
    *rows, total = table_with(html_of(app), "Change")[1:]
    beds = [int(row[-3]) for row in rows]
    assert sum(beds) == int(total[-3])
    return beds


@pytest.mark.parametrize("page", PAGES)
def test_a_page_answers_and_the_planners_say_what_they_make_of_the_providers(page):
    words = words_in("en" if PAGES.index(page) % 2 else "nl")
    for app in every_view(page, EXAMPLE_REGION, words.language):
        assert_answers(app)
        said = [words(f"region.scope.{scope}", names=["GRZ"]) in text(app) for scope in SCOPES]
        assert sum(said) == (page in PLANNERS)


def test_the_example_region_is_one_click_away_and_a_choice_moves_the_others():
    app = open_page("overview", EXAMPLE_SCENARIO).button(key="example_region").click().run()
    advised = beds_shown(app)
    assert f"Run {sum(advised) - 76} more GRZ beds: {advised[0] - 26} at De Linde" in text(app)
    assert "Zonnehof can staff" in text(app)

    chosen = beds_shown(enter(app, chosen_at_0="26"))
    assert chosen[0] == 26 and sum(chosen[1:]) > sum(advised[1:])
    assert "Choose fewer, or raise what it can staff" in text(enter(app, chosen_at_3="13"))
    assert beds_shown(app.button(key="follow_advice").click().run()) == advised


def test_sensitivity_gives_the_advice_for_other_patients_choices():
    rows = table_with(html_of(open_page("sensitivity", region())), "Accept another place")[1:]
    assert [row[0] for row in rows] == ["0%", "20%", "100%"]
    for row, share in zip(rows, (0, 0.2, 1), strict=True):
        assert list(map(int, row[1:4])) == beds_shown(open_page("overview", region(open_share=share)))


def test_a_comparison_shows_beds_that_moved_between_providers():
    app = open_page("overview", region())
    app.session_state["visit"].pins.clear()
    app.session_state["visit"].pin("Advised")
    advised, chosen = beds_shown(app), beds_shown(enter(app, chosen_at_0="18"))
    rows = table_with(html_of(app.switch_page("pages/compare.py").run()), "Beds by provider")[1:]
    assert [(int(row[1]), int(row[2])) for row in rows] == list(zip(advised, chosen, strict=True))


def test_typed_figures_come_back_as_the_regions_today():
    app = enter(open_page("your_data", EXAMPLE_SCENARIO), known_beds="30")
    app.button(key="add_provider").click().run()
    enter(app, provider_1_beds="20", open_share="30")
    enter(app, known_admissions_per_year="440", known_stay_days="38", known_blocked="6")
    assert [each.beds for each in care_type_of(app).providers] == [30, 20]
    assert "45.8 of the 50 beds are in use, and 6.0 patients wait" in text(app)


def test_a_refused_entry_gets_its_remedy_and_stays_in_its_field():
    app = enter(open_page("your_data", region()), provider_1_name="DE LINDE")
    assert "Give one another name" in text(app)
    assert app.text_input(key="provider_1_name").value == "DE LINDE"
    assert care_type_of(app) == region().care_types[0]

    enter(app, provider_1_name="Het Anker", provider_0_first_choice="0", provider_1_first_choice="0")
    assert "add up to 24%, so we count De Linde 0%, Het Anker 0% and Beekdal 100%" in text(app)
    assert "Give at least one a share" in text(enter(app, provider_2_first_choice="0"))


def test_a_thirteenth_provider_cannot_be_added():
    full = region(providers=[{"name": f"House {n}", "beds": 4} for n in range(12)])
    button = open_page("your_data", full).button(key="add_provider")
    assert button.disabled and "Take the smallest together" in button.help


def test_the_agreement_on_the_page_adds_up_in_both_directions():
    app = open_page("who_pays", EXAMPLE_REGION)
    *parties, together = (amounts(" ".join(row))[:3] for row in table_with(html_of(app), "Own saving")[1:])
    assert len(parties) == 5 and together[1] == 0
    assert list(map(sum, zip(*parties, strict=True))) == together
    assert all(own + received == gain > 0 for own, received, gain in parties)


def test_a_provider_has_one_colour_in_the_advice_and_in_the_past():
    (flows,), (past,) = (figures_of(open_page(page, EXAMPLE_REGION)) for page in ("overview", "looking_back"))
    names = [each.name for each in EXAMPLE_REGION.care_types[0].providers]
    in_past = {bars.name: bars.marker.color for bars in past.data}
    assert [in_past[name] for name in names] == [post.fillcolor for post in flows.layout.shapes[: len(names)]]
