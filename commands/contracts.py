"""doorstroom contracts"""

from argparse import Namespace
from typing import Any

from commands.common import Answer, given, load_scenario, narrowed
from display import contracts as wording
from display.blocks import as_text
from display.words import Words
from engine.planning.money.contracts import Contract, agreement, bad_year, contracts
from engine.simulation.years import SimulatedYears, years_of


def _record(contract: Contract, years: SimulatedYears | None) -> dict[str, Any]:
    return {
        "payment_per_day": contract.payment,
        "fixed_per_day": contract.fixed,
        "fee_per_empty_bed": contract.fee_per_empty_bed,
        "fee_range": contract.fee_range,
        "gain_per_day": contract.gains._asdict(),
        "vvt_would_run": contract.vvt_would_run,
        "bad_year_extra_per_day": years and bad_year([contract.borne(years.after)])._asdict(),
    }


def run(arguments: Namespace, words: Words) -> Answer:
    scenario, answer = narrowed(load_scenario(arguments), arguments), Answer()
    scenario = scenario.changed(terms=scenario.terms.changed(**given(arguments, "form", "insurer_share")))
    agreed = agreement(scenario)
    years = years_of(scenario, agreed)
    for name, chosen in agreed.items():
        offers = contracts(chosen.case, chosen.move, chosen.terms)
        record = {
            "start_beds": chosen.move.start.beds,
            "beds": chosen.move.joint.beds,
            "form": chosen.form,
            "contracts": {form: _record(each, years.get(name)) for form, each in offers.items()},
        }
        answer.add(
            name,
            record,
            f"{name}: {wording.contract_sentence(words, chosen)} {wording.terms_sentence(words, chosen)}",
            "" if chosen.from_today else words("agreement.not_from_today", names=name),
            *wording.contract_cautions(words, chosen),
            as_text(wording.forms_table(words, chosen, years.get(name)), words),
        )
    answer.record["payment_per_day"] = sum(each.payment for each in agreed.values())
    answer.record["gain_per_day"] = {
        party: sum(getattr(each.gains, party) for each in agreed.values())
        for party in ("vvt", "hospital", "insurer")
    }
    answer.text += [words("contracts.sheet_title"), as_text(wording.term_sheet(words, agreed, years), words)]
    return answer
