"""The parts of the simulation check below its verdict. Only the one in view is worked out."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.fields import inputs
from dashboard.fields.care_type_inputs import cost_input
from dashboard.shell import jobs, show
from dashboard.shell.state import Visit
from dashboard.views.region_views import one_ward
from display import simulation as wording
from display.charts import replay as replay_chart
from display.charts import simulation as charts
from display.schedule import all_types_table
from engine.planning.beds.advice import advised
from engine.planning.beds.by_provider import by_provider
from engine.planning.beds.decision import case_in
from engine.planning.measures.surge import Surge
from engine.planning.schedule.plan import Plan, plan_from
from engine.planning.schedule.review import best_and_flat, broken_by, square_root_rule
from engine.progress import Progress
from engine.scenario import CareType
from engine.simulation import check
from engine.simulation.check import Thoroughness, Verdict
from engine.simulation.detail import Detail, observe
from engine.simulation.horizon import comparable, horizon_for
from engine.simulation.replay import Replay, replay
from engine.simulation.search import Improvement, improve
from engine.simulation.week_check import week_verdict

# A care type, and the keys and plans that are run on it.
_Group = tuple[CareType, tuple[str, ...], tuple[Plan, ...]]


def week_view(visit: Visit, thoroughness: Thoroughness, top: DeltaGenerator) -> None:
    """It has a verdict of its own, in place of the one on the advice."""
    words, scenario, verdict = visit.words, by_provider(visit.scenario), None
    with show.refusals_as_notices():
        if found := jobs.result_of("schedule", scenario, partial(best_and_flat, scenario)):
            work = partial(week_verdict, scenario, found, thoroughness)
            is_long = any(
                check.takes_long(check.to_check(scenario, name), scenario.method) for name in scenario.names
            )
            verdict = jobs.result_of("week", (scenario, thoroughness), work, is_long)
            show.table(all_types_table(words, found.best.priced))
    with top:
        sentence = wording.week_sentence(words, verdict) if verdict else words("simulation.week.question")
        if verdict and verdict.names:
            show.headline(sentence, words("simulation.week.lead", names=verdict.names))
            show.tiles(wording.week_tiles(words, verdict))
        else:
            show.headline(sentence)
    show.link("weekly_schedule", words("app.page.weekly_schedule"))


class SimulationViews:
    def __init__(
        self, visit: Visit, verdict: Verdict, thoroughness: Thoroughness, of_one_ward: bool = True
    ) -> None:
        """A region's verdict is about all of it, while most views can follow only one of its providers."""
        self.visit, self.verdict, self.thoroughness, self.words = visit, verdict, thoroughness, visit.words
        self.scenario = by_provider(visit.scenario) if of_one_ward else visit.scenario
        name = one_ward(visit).name if of_one_ward else visit.care_type.name
        self.care_type, self.case = check.to_check(self.scenario, name), case_in(self.scenario, name)
        self.advice = Plan.flat(self.care_type.chosen_beds or 0)
        self.end = "chosen" if verdict.chosen else "advice"
        self.as_today = self.care_type.adopting(()) if self.care_type.adopted else self.care_type
        current = self.care_type.current_beds
        self.today = {} if current is None else {"today": Plan.flat(current)}
        settling = {
            key: plan
            for key, plan in self.today.items()
            if comparable(self.as_today, Plan.flat(advised(self.case.as_today.unbound).beds), plan)
        }
        self.side_by_side = {**settling, self.end: self.advice}

    def formula(self) -> None:
        words, case = self.words, self.case
        left, right = st.columns(2)
        with left:
            show.chart(
                charts.over_beds(words, case, self.verdict), "over_beds", words("simulation.view.formula")
            )
        with right:
            work = partial(check.over_recovery, self.care_type, self.advice, case=case)
            if costs := jobs.result_of(
                "over_recovery", (self.care_type, self.advice, case.region, case.extras.block), work
            ):
                figure = charts.over_recovery(words, case, self.verdict.advised, costs)
                show.chart(figure, "over_recovery", words("sensitivity.axis.recovery"))
        show.aside(words("region.formula_text" if case.region else "simulation.formula_text"))

    def plans(self) -> None:
        words, scenario, care_type = self.words, self.scenario, self.care_type
        # Plans are compared on the same patients, so here the levers hold for today's beds too.
        today = "today_with_levers" if care_type.adopted else "today"
        plans = {today: self.today["today"]} if self.today else {}
        plans[self.end] = self.advice
        if self.verdict.chosen and not self.visit.care_type.providers:
            plans["advice"] = Plan.flat(advised(self.case).beds)
        plans |= self._scheduled()
        if (extra := care_type.levers.surge_beds) and "surge" not in care_type.adopted:
            plans["surge"] = Plan.flat(Surge(self.case, extra, care_type.costs.overbed).advised().beds, extra)
        table = st.container()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            plans |= self._typed_week()
            cost_input(self.visit, "overbed", width=200)
        show.section(words("simulation.search_title"))
        work = partial(improve, scenario, care_type.name, 0)
        with show.refusals_as_notices():
            if found := jobs.result_of("search", (scenario, care_type.name), work, ask_first=True):
                plans["found"] = found.best
                self._improvement(found)
        with table:
            asked = (care_type, scenario.method, tuple(plans.values()), self.thoroughness)
            if result := jobs.result_of("plans", asked, partial(check.compare, *asked)):
                # The schedule and the search keep the rules, with shared beds that a plan does not show.
                broken = {
                    key: [rule.note for rule in broken_by(scenario, care_type.name, plan.beds, plan.surge)]
                    for key, plan in plans.items()
                    if key not in ("schedule", "found")
                }
                show.table(wording.plans_table(words, result, plans, broken))
                show.aside(words("simulation.plans_text"))
        if result:
            self._weekdays({key: plan for key, plan in reversed(plans.items()) if plan in result.results})

    def _scheduled(self) -> dict[str, Plan]:
        scenario, care_type = self.scenario, self.scenario.care_type(self.care_type.name)
        with show.refusals_as_notices():
            if found := jobs.result_of("schedule", scenario, partial(best_and_flat, scenario)):
                return {
                    "schedule": Plan(found.best.priced.week[care_type.name].total),
                    "square_root": Plan(square_root_rule(care_type, scenario.method)),
                }
        return {}

    def _typed_week(self) -> dict[str, Plan]:
        typed: dict[str, Plan] = st.session_state.setdefault("typed_weeks", {})
        name = self.care_type.name

        def apply(text: str) -> None:
            if text.strip():
                typed[name] = plan_from(text)
            else:
                typed.pop(name, None)

        shown = " ".join(map(str, typed[name].beds)) if name in typed else ""
        texts = {
            "help": self.words("simulation.own_week_help"),
            "placeholder": " ".join(map(str, self.advice.beds)),
        }
        with st.container(width=380):
            inputs.text(self.words("simulation.own_week"), "own_week", shown, apply, **texts)
        return {"own": typed[name]} if name in typed else {}

    def _improvement(self, found: Improvement) -> None:
        words, care_type = self.words, self.care_type
        show.notice(wording.improvement_sentence(words, found), "good")
        if (limit := found.overbed_limit(care_type)) is not None:
            caution = wording.overbed_sentence(words, found, care_type)
            show.notice(caution)
            show.chart(charts.overbed_price(words, found, care_type, limit), "overbed_price", caution)
        show.aside(wording.beta_sentence(words, found))

    def _weekdays(self, plans: dict[str, Plan]) -> None:
        words = self.words
        show.section(words("simulation.weekdays_title"))
        names = {key: words(f"simulation.plan.{key}") for key in plans}
        plan = plans[inputs.view_choice(st.selectbox, words("column.plan"), "weekday_plan", names, width=300)]
        if details := self._details({"": plan}):
            show.chart(
                charts.weekdays(words, plan, details[""]), "weekdays", words("simulation.weekdays_title")
            )

    def _details(self, plans: dict[str, Plan]) -> dict[str, Detail] | None:
        groups = self._by_care_type(plans)

        def work(progress: Progress) -> dict[str, Detail]:
            found: dict[str, Detail] = {}
            for (care_type, keys, own), watch in progress.each(groups):
                seen = observe(care_type, own, watch)
                found |= {key: seen[plans[key]] for key in keys}
            return found

        return jobs.result_of("detail", groups, work)

    def _by_care_type(self, plans: dict[str, Plan]) -> tuple[_Group, ...]:
        """Today runs without the adopted levers."""
        groups: dict[CareType, dict[str, Plan]] = {}
        for key, plan in plans.items():
            groups.setdefault(self.as_today if key == "today" else self.care_type, {})[key] = plan
        return tuple((each, tuple(named), tuple(named.values())) for each, named in groups.items())

    def spread(self) -> None:
        if details := self._details(self.side_by_side):
            words = self.words
            left, right = st.columns(2, gap="medium")
            with left:
                about = wording.waits_sentence(words, details[self.end], self.advice.beds[0])
                show.paragraph(about)
                show.chart(charts.waits(words, details), "waits", about)
            with right:
                about = wording.year_sentence(words, details[self.end])
                show.paragraph(about)
                show.chart(charts.years(words, details), "years", about)

    def replay(self) -> None:
        words, groups = self.words, self._by_care_type(self.side_by_side)
        seed = st.session_state.setdefault("replay_seed", 0)

        def work(progress: Progress) -> dict[str, Replay]:
            found: dict[str, Replay] = {}
            for (care_type, keys, plans), watch in progress.each(groups):
                found |= zip(keys, replay(care_type, plans, seed, watch), strict=True)
            return found

        if replays := jobs.result_of("replay", (groups, seed), work):
            scale = replay_chart.patients_per_symbol(replays)
            about = words("simulation.replay_text" if len(groups) == 1 else "simulation.replay_text_levers")
            show.chart(replay_chart.replay_figure(words, replays), "replay", about)
            show.aside(about + (" " + words("overview.picture.scale", count=scale) if scale > 1 else ""))
            inputs.button(
                words("simulation.other_months"),
                "other_months",
                lambda: st.session_state.update(replay_seed=seed + 1),
            )

    def runs(self) -> None:
        words, checked = self.words, Plan.flat(self.verdict.advised)
        show.paragraph(wording.run_sentence(words, self.verdict.simulation, checked))
        if details := self._details(self.side_by_side):
            groups = self._by_care_type(self.side_by_side)
            warm_up = max(horizon_for(care_type, plans).warm_up for care_type, _, plans in groups)
            show.chart(charts.warm_up(words, details, warm_up), "warm_up", words("simulation.warm_up_text"))
            show.aside(words("simulation.warm_up_text"))
        show.table(wording.results_table(words, self.verdict.simulation, checked))
