from random import Random

from playwright.sync_api import expect

from tests.browser.steps import choose, click_text, headline, press, upload
from tests.files import cut_into_wards, invented_stays, lines


def test_a_row_for_each_ward_gives_the_advice_of_its_clean_twin(visit):
    whole = invented_stays(1, 200)
    cut = cut_into_wards(whole, Random(1))
    twin = visit("your_data")
    upload(
        twin, "stays", ("clean.csv", lines([["Cliënt", "Zorgsoort", "Begin", "Einde", "Afdeling"], *whole]))
    )
    press(twin, "Use these figures")
    expect(headline(twin)).to_contain_text("beds")

    page = visit("your_data")
    upload(page, "stays", ("wards.csv", lines([["Cliënt", "Zorgsoort", "Erin", "Eruit", "Afdeling"], *cut])))
    press(page, "Yes, use these columns")
    joined = page.get_by_text(f"{len(cut)} rows became {len(whole)} stays")
    expect(joined).to_be_visible()
    click_text(page, "Columns and reading options: wards.csv")
    choose(page, "Rows of one patient", "Count each row apart")
    expect(joined).to_have_count(0)
    choose(page, "Rows of one patient", "Join those that follow on")
    press(page, "Use these figures")
    expect(headline(page)).to_have_text(headline(twin).inner_text())
