"""The levers in sentences and tables."""

from display.blocks import Table, table_of, yearly
from display.words import Words
from engine.planning.levers import Lever, Options
from engine.planning.pooling import Pool
from engine.scenario import CareType
from engine.year import DAYS_PER_YEAR


def lever_name(words: Words, key: str, care_type: CareType) -> str:
    levers = care_type.levers
    key = "twin" if key == "pool" and not levers.partners else key
    return words(f"options.lever.{key}", surge=levers.surge_beds, share=levers.shorter_stay)


def options_sentence(words: Words, found: Options, care_type: CareType) -> str:
    best = found.ranked[0]
    facts = {"saving": best.saving.euros, "days": best.saving.blocked * DAYS_PER_YEAR}
    key = "best" if facts["days"] >= 0.5 else "best_in_euros"
    return words(f"options.{key}", lever=lever_name(words, best.key, care_type), **facts)


def context_sentence(words: Words, found: Options, care_type: CareType) -> str:
    start = "today" if found.start.beds == care_type.current_beds else "alone"
    return words(f"options.against.{start}", start=found.start.beds, saving=found.levers["beds"].saving.euros)


def options_table(words: Words, found: Options, care_type: CareType) -> Table:
    def row(lever: Lever) -> list[object]:
        amounts = yearly([*lever.saving, *(lever.by_itself or (None, None))])
        return [lever_name(words, lever.key, care_type), words.week(lever.beds), *amounts]

    columns = {"option": "", "regular_beds": "", "saving_year": "about", "blocked_days_fewer": "n0"}
    return table_of(
        words,
        {**columns, "saving_by_itself": "about", "days_by_itself": "n0"},
        list(map(row, found.ranked)),
        0,
    )


def member_names(words: Words, care_type: CareType) -> list[str]:
    partners = care_type.levers.partners
    return [
        words("options.you"),
        *([each.name for each in partners] if partners else [words("options.twin")]),
    ]


def pooling_sentence(words: Words, pool: Pool) -> str:
    apart = sum(each.beds for each in pool.apart)
    return words(
        "options.pooling",
        together=pool.together.beds,
        apart=apart,
        gain=pool.gain_per_day,
        share=float(pool.shares[0]),
    )


def pooling_table(words: Words, pool: Pool, care_type: CareType) -> Table:
    members = zip(
        member_names(words, care_type), pool.arrivals, pool.apart, pool.shares.tolist(), strict=True
    )
    rows = [
        [name, rate, alone.beds, alone.mean_wait_days, share * DAYS_PER_YEAR]
        for name, rate, alone, share in members
    ]
    together = pool.together
    rows.append(
        [
            words("options.together"),
            sum(pool.arrivals),
            together.beds,
            together.mean_wait_days,
            pool.gain_per_day * DAYS_PER_YEAR,
        ]
    )
    columns = {
        "organisation": "",
        "arrivals": "n2",
        "beds_advised": "n0",
        "mean_wait_days": "n1",
        "share_of_gain": "about",
    }
    return table_of(words, columns, rows, len(rows) - 1)
