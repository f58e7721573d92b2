from playwright.sync_api import expect

from tests.browser.steps import choose, click_text, enter, field, go_to, headline, press


def test_a_pinned_scenario_shows_the_difference_and_survives_a_reload(visit):
    page = visit()
    press(page, "Pin")
    enter(page, "mean_stay", 42)
    go_to(page, "Against “Scenario 1”")
    page.reload()
    expect(headline(page)).to_have_text("Against “Scenario 1”: 1 bed more (30), at €7,370 a year more.")
    expect(page.get_by_role("row", name="Mean stay")).to_contain_text("39.7942")
    press(page, "Go back to it")
    expect(field(page, "mean_stay")).to_have_value("39.79")
    press(page, "Undo")
    expect(field(page, "mean_stay")).to_have_value("42")


def test_from_doubt_to_a_term_sheet(visit):
    page = visit()
    go_to(page, "With all doubts together")
    expect(headline(page)).to_contain_text("probably 26 to 32 beds")
    enter(page, "range_arrivals_0", 0.9)
    expect(page.get_by_role("alert")).to_contain_text("must hold your value of 0.613")
    enter(page, "range_arrivals_0", 0.4)
    expect(headline(page)).not_to_contain_text("26 to")

    go_to(page, "Agreement")
    expect(page.locator(".ds-tile", has_text="The hospital gains")).to_contain_text("€207,000")
    click_text(page, "Payment dates, review")
    enter(page, "insurer_share", 150)
    expect(page.get_by_role("alert")).to_contain_text("is 150, but can be at most 100")
    enter(page, "insurer_share", 50)
    expect(page.get_by_role("row", name="Insurer")).to_contain_text("−€20")
    click_text(page, "Other forms of contract")
    choose(page, "Contract", "Fee per empty bed")
    expect(page.get_by_text("That is narrow")).to_be_visible()
