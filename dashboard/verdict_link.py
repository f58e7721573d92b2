"""The way to the simulation check from other pages, with its verdict if that is known already."""

from dashboard import jobs, show
from dashboard.state import Visit
from display.simulation import verdict_sentence


def verdict_link(visit: Visit) -> None:
    verdict = jobs.known("verdict", (visit.care_type, visit.scenario.method, "quick"))
    show.link(
        "simulation_check",
        verdict_sentence(visit.words, verdict) if verdict else visit.words("simulation.link"),
    )
