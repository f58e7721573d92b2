"""What the advice from rough exports loses, beside keeping today's beds. All wards are made up."""

import numpy as np

from tests.wards import PLAIN, ROUGH, advice, loss, reading

DRAWS, PATIENTS = 12, 150_000


def main() -> None:
    print("| Made-up ward | Today's beds lose | Advice, both files | Stays alone | Transfers alone |")
    print("|---|---|---|---|---|")
    for name, ward in {"plain": PLAIN, **ROUGH}.items():
        losses = [loss(ward, ward.beds, PATIENTS)]
        for sides in ((0, 1), (0,), (1,)):
            advised = [advice(reading(ward, seed, sides).care_type) for seed in range(DRAWS)]
            losses.append(np.mean([loss(ward, beds, PATIENTS) for beds in advised]))
        print(f"| {name} | " + " | ".join(f"{each:.0%}" for each in losses) + " |", flush=True)


if __name__ == "__main__":
    main()
