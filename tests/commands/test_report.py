import openpyxl

from engine.scenario import Scenario
from engine.scenario_file import read_scenario
from tests.cases import BASE

NAMES = ("=1+1", "<b>x</b>", "![a](http://localhost/a)", "<r>&</r>")


def test_the_workbook_has_real_numbers_and_names_stay_text(doorstroom, tmp_path):
    scenario = {"care_types": [{**BASE, "name": name, "current_beds": 24} for name in NAMES]}
    doorstroom("report", "--out", tmp_path / "out.xlsx", scenario=scenario)
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert [cell for cell in cells if cell.data_type == "f" or cell.hyperlink] == []
    rows = [row for row in book["Summary"].iter_rows() if row[0].value in NAMES]
    saving = 365 * doorstroom("advise", "--json", current_beds=24)["care_types"][0]["saving_per_day"]
    assert [(row[0].value, row[2].value, row[6].value) for row in rows] == [
        (name, 29, round(saving, -3)) for name in NAMES
    ]
    assert "€" in rows[0][6].number_format
    text = "\n".join(row[0] for row in book["Scenario"].iter_rows(min_row=3, values_only=True))
    assert read_scenario(text.encode(), "pasted") == Scenario.of(scenario)


def test_a_part_past_its_limit_is_named_and_the_rest_is_there(doorstroom, tmp_path):
    limits = [{"care_types": ["GRZ"], "beds": 30}, {"care_types": ["GRZ"], "beds": 40, "exact": True}]
    scenario = {"care_types": [{**BASE, "recovery_while_waiting": 0}], "rules": {"bed_limits": limits}}
    assert "weggelaten" in doorstroom(
        "report", "--out", tmp_path / "out.html", "--language", "nl", scenario=scenario
    )
    html = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "Zet 30 bedden in voor GRZ" in html
    assert "Dit kan niet allemaal tegelijk" in html


def test_another_kind_of_file_is_refused(doorstroom):
    assert ".html or .xlsx" in doorstroom("report", "--out", "out.pdf", status=2)
