"""A column is read for what it means, and a guess is never taken without asking."""

from datetime import date, time

import pytest

from display.words import LANGUAGES, words_in
from engine.errors import Question, Refusal
from tests.files import lines, notes, stays, transfers, xlsx

STARTS = [date(2024, 3, day) for day in (1, 4, 14, 20)]
ENDS = [date(2024, 3, 21), date(2024, 4, 3), date(2024, 3, 19), ""]
PLANS = [date(2024, 3, day) for day in (11, 14, 24, 30)]
NUMBERS = [40101, 70102, 70103, 70104]
DAYS, FINISHED = [20, 30, 5, 14], [True, True, True, False]


def table(headers, *columns):
    return lines([*(row.split(";") for row in headers.split("\n")), *zip(*columns, strict=True)])


def assert_as_clean(content, **options):
    read = stays(content, **options)
    assert (read.days.tolist(), read.finished.tolist(), read.quality.skipped) == (DAYS, FINISHED, 0)


@pytest.mark.parametrize(
    "header",
    [
        "Intake_Date;Outcome_Date",
        "date_hospitalized;date_discharge",
        "Geplaatst op;Vertrokken op",
        "HOSP_ADMSN_TIME;HOSP_DISCH_TIME",
        "Datum plaatsing;Datum vertrek",
    ],
)
def test_headers_of_other_systems(header):
    assert_as_clean(table(header, STARTS, ENDS))


@pytest.mark.parametrize(
    "header",
    [
        "Opnamedatum;Ontslagdatum (gepland);Ontslagdatum (werkelijk)",
        "Opnamedatum;Ontslagdatum [verwacht];Ontslagdatum",
        "AdmissionDate;PlannedDischargeDate;ActualDischargeDate",
        "Opnamedatum;Ontslagdatum;Werkelijke einddatum",
        "Opnamedatum;Ontslagdatum;\n;Gepland;Werkelijk",
        "Opnamedatum;Ontslagdatum;Ontslagdatum\n;Gepland;Werkelijk",
        ";Gepland;Werkelijk\nOpnamedatum;Ontslagdatum;Ontslagdatum",
        "Overzicht\nOpname;Ontslag;\nDatum;Verwachte datum;Datum",
        "Opnamedatum;Geplande ontslagdatum;Ontslagdatum\ndd-mm-jjjj;dd-mm-jjjj;dd-mm-jjjj",
        "Verblijf;;\nBegin;Verwacht einde;Einde",
    ],
)
def test_an_actual_date_wins_over_a_planned_one_in_a_header_of_one_row_or_two(header):
    assert_as_clean(table(header, STARTS, PLANS, ENDS))


def test_a_planned_end_alone_is_not_taken_without_asking():
    with pytest.raises(Question, match="proposed_stay"):
        stays(table("Opnamedatum;Ontslagdatum (gepland)", STARTS, PLANS))


def test_planned_and_actual_discharge_are_a_transfers_two_dates():
    read = transfers(table("Nr;Ontslagdatum;\n;Gepland;Werkelijk", NUMBERS[:3], STARTS[:3], ENDS[:3]))
    assert read.blocked_days.tolist() == DAYS[:3]


def test_a_column_of_a_double_header_can_be_named_by_its_parts():
    content = table("Opname;Ontslag;\n;Gepland;Werkelijk", STARTS, PLANS, PLANS)
    assert stays(content, columns={"end": "ontslag gepland"}).quality.roles["end"] == "Ontslag › Gepland"


@pytest.mark.parametrize("header", ["Overlijdensdatum", "Overleden op", "date_of_death", "DOD"])
def test_a_death_ends_the_stay_unless_the_patient_had_left(header):
    ends, deaths = [ENDS[0], "", date(2024, 3, 30), ""], [date(2024, 9, 1), ENDS[1], ENDS[2], ""]
    assert_as_clean(table(f"start;end;{header}", STARTS, ends, deaths))


def test_whoever_died_is_not_still_in_bed_even_without_a_date():
    assert_as_clean(table("start;end;Overleden", STARTS, ENDS, ["ja", "nee", "nee", "nee"]))
    read = stays(table("start;end;Overleden", STARTS, ENDS, ["nee", "nee", "nee", "ja"]))
    assert (read.days.tolist(), list(read.quality.left_out)) == (DAYS[:3], ["died_without_date"])


def test_a_death_ends_a_wait():
    read = transfers(table("ready;left;Overleden op", STARTS[:2], [ENDS[0], ""], ["", ENDS[1]]))
    assert (read.blocked_days.tolist(), read.still_waiting.any()) == ([20, 30], False)


@pytest.mark.parametrize(
    ("morning", "evening"),
    [
        ("06:00", "18:00"),
        ("6:00 AM", "6:00:00 PM"),
        ("0600", "1800"),
        ("6.00", "18.00"),
        (0.25, 0.75),
        (time(6), time(18)),
    ],
)
@pytest.mark.parametrize(
    ("header", "order"),
    [
        (["Opnamedatum", "Opnametijd", "Ontslagdatum", "Ontslagtijd"], [0, 1, 2, 3]),
        (["Start date", "Start time", "End date", "End time"], [3, 1, 0, 2]),
        (["Datum in zorg", "Tijd", "Datum uit zorg", "Tijd"], [0, 1, 2, 3]),
    ],
)
def test_a_clock_time_belongs_to_its_date(morning, evening, header, order):
    rows = [header, [STARTS[0], morning, ENDS[0], evening], [STARTS[1], evening, ENDS[1], morning]]
    rows = [[row[place] for place in order] for row in rows]
    assert stays(lines(rows)).days.tolist() == [20.5, 29.5]


@pytest.mark.parametrize("clocks", [[time(10, 7), time(9, 19), time(17), time(8)], [1007, 919, 1700, 800]])
def test_a_column_of_clock_times_is_no_length(clocks):
    content = xlsx(Data=[["Erin", "Time", "Eruit"], *zip(STARTS, clocks, ENDS, strict=True)])
    with pytest.raises(Question, match="proposed_stay"):
        stays(content)
    assert_as_clean(content, proposal="accept")


def test_clock_times_are_refused_as_a_length_and_a_survival_time_is_not():
    with pytest.raises(Refusal, match="column_clock_times"):
        stays("nr;Tijd\n1;10:07\n2;09:19\n", columns={"duration": "Tijd"})
    assert stays("time;event\n905;1\n1130;1\n745;0\n").days.tolist() == [905, 1130, 745]


def test_an_empty_first_header_cell_hides_no_header():
    assert_as_clean(
        table("Overzicht\n;Erin;Eruit", range(4), STARTS, ENDS), columns={"start": "Erin", "end": "Eruit"}
    )


def test_unknown_headers_get_a_proposal_with_rows_as_evidence():
    born, printed = [date(1940 + year, 5, 1) for year in range(4)], [date(2024, 4, 3)] * 4
    content = table("a;b;c;d;e", NUMBERS, born, ENDS, STARTS, printed)
    with pytest.raises(Question) as asked:
        stays(content)
    assert asked.value.facts["proposed"] == {"start": "d", "end": "c"}
    assert all("2024-03-01 → 2024-03-21" in words_in(name).refusal(asked.value) for name in LANGUAGES)
    assert_as_clean(content, proposal="accept")
    assert transfers(content, proposal="accept").blocked_days[:3].tolist() == DAYS[:3]


def test_a_refusal_lists_every_column():
    with pytest.raises(Refusal, match="no_stay_columns") as refused:
        stays(lines([[f"kolom{number}" for number in range(30)], range(30)]))
    assert "kolom29" in words_in("nl").refusal(refused.value)


def test_a_second_column_that_could_be_the_end_is_named():
    assert notes(stays(table("start;Ontslagdatum;Einddatum", STARTS, ENDS, PLANS))) == ["other_date_columns"]


@pytest.mark.parametrize(("off_by", "dated"), [(0, True), (1, True), (9, False)])
def test_dates_under_any_header_count_when_the_lengths_bear_them_out(off_by, dated):
    starts = [date(2024, 3, day) for day in range(1, 9)]
    ends = [date(2024, 4, 3 * day) for day in range(1, 9)]
    lengths = [(end - start).days + off_by for start, end in zip(starts, ends, strict=True)]
    read = stays(table("Tijdvak b;Tijdvak a;Aantal dagen", ends, starts, lengths))
    wanted = {"start": "Tijdvak a", "end": "Tijdvak b"} if dated else {"duration": "Aantal dagen"}
    assert read.quality.roles == wanted
