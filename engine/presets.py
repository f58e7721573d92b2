"""Example care types. GRZ and ELV take the figures of the thesis; WLZ and Crisis are made up."""

from engine.scenario import EXAMPLE, CareType, Costs, Origins, Scenario, Stay

_EXAMPLE_ORIGINS = Origins(arrivals_per_day=EXAMPLE, stay=EXAMPLE, current_beds=EXAMPLE)

GRZ = CareType(
    name="GRZ",
    arrivals_per_day=(0.78, 0.84, 0.81, 0.68, 0.77, 0.27, 0.14),
    stay=Stay(mean_days=39.79, cv=0.68),
    current_beds=24,
    origins=_EXAMPLE_ORIGINS,
)
ELV = CareType(
    name="ELV",
    arrivals_per_day=(0.20, 0.25, 0.31, 0.15, 0.27, 0.05, 0.03),
    stay=Stay(mean_days=35.77, cv=0.68),
    current_beds=7,
    origins=_EXAMPLE_ORIGINS,
)
WLZ = CareType(
    name="WLZ",
    arrivals_per_day=(0.14, 0.15, 0.14, 0.13, 0.12, 0.01, 0.01),
    stay=Stay(distribution="gamma", mean_days=600, cv=1.1),
    recovery_while_waiting=1,
    current_beds=58,
    origins=_EXAMPLE_ORIGINS,
)

# Stays of days, so that demand follows the week.
CRISIS = CareType(
    name="Crisis",
    arrivals_per_day=(6, 5, 5, 4, 3, 1, 0.5),
    stay=Stay(mean_days=3, cv=0.8),
    recovery_while_waiting=0.5,
    current_beds=10,
    costs=Costs(blocked_bed=120, open_bed=30, close_bed=20),
    origins=_EXAMPLE_ORIGINS,
)

PRESETS = {preset.name: preset for preset in (GRZ, ELV, WLZ, CRISIS)}
EXAMPLE_SCENARIO = Scenario(care_types=(GRZ,))
