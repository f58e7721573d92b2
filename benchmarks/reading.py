"""From a stays file to Kaplan–Meier and all four fits, against pandas with lifelines."""

import io
import tracemalloc
import warnings
from functools import partial

import lifelines
import numpy as np
import pandas as pd
from autograd import numpy as anp
from autograd_gamma import gammainccln

from benchmarks.timing import in_turns, row
from engine.data.files import read_tables
from engine.data.options import FileOptions, Selection
from engine.data.stays import read_stays
from engine.history.analysis import analyse


class GammaFitter(lifelines.fitters.ParametricUnivariateFitter):
    """lifelines has no two-parameter gamma of its own."""

    _fitted_parameter_names = ("shape_", "scale_")

    def _cumulative_hazard(self, params: anp.ndarray, times: anp.ndarray) -> anp.ndarray:
        return -gammainccln(params[0], times / params[1])


def make_file(rows: int, wards: bool = False) -> bytes:
    """With `wards`, every stay is cut in two rows."""
    random = np.random.default_rng(1)
    start = random.integers(0, 1095, rows)
    end = start + random.lognormal(3.5, 0.6, rows).astype(int)
    patient = np.arange(rows)
    if wards:
        patient //= 2
        start, end = start[patient], end[patient]
        start[1::2] = end[::2] = np.minimum((start[::2] + end[::2]) // 2, 1094)
    texts = np.append(pd.date_range("2022-01-01", periods=1095).strftime("%d-%m-%Y").to_numpy(), "")
    columns = {
        "Clientnummer": patient,
        "Zorgsoort": "GRZ",
        "Start": texts[start],
        "Einde": texts[np.minimum(end, 1095)],
    }
    return pd.DataFrame(columns).to_csv(sep=";", index=False).encode()


def ours(content: bytes) -> list[float]:
    stays = read_stays(read_tables(content, "stays.csv")[0], FileOptions(), Selection())
    found = analyse(stays, None).care_types[0].stays
    assert found
    return sorted(fit.log_likelihood for fit in found.fits.values())


def theirs(content: bytes) -> list[float]:
    table = pd.read_csv(io.BytesIO(content), sep=";")
    start, end = (pd.to_datetime(table[name], format="%d-%m-%Y") for name in ("Start", "Einde"))
    days = (end.fillna(max(start.max(), end.max())) - start).dt.days.astype(float).replace(0, 0.5)
    lifelines.KaplanMeierFitter().fit(days, end.notna())
    fitters = (lifelines.ExponentialFitter(), lifelines.LogNormalFitter(), lifelines.WeibullFitter())
    fits = [fitter.fit(days, end.notna()) for fitter in fitters]
    fits.append(GammaFitter().fit(days, end.notna(), initial_point=np.array([1.0, days.mean()])))
    return sorted(fit.log_likelihood_ for fit in fits)


def peak_memory(content: bytes) -> str:
    tracemalloc.start()
    ours(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.0f}"


def main() -> None:
    warnings.simplefilter("ignore")
    row("Rows", "Doorstroom (s)", "Peak memory (MB)", "pandas + lifelines (s)", "Ratio")
    for rows in (10_000, 100_000, 1_000_000):
        content = make_file(rows)
        peak = peak_memory(content)
        if rows > 100_000:
            row(rows, f"{in_turns(partial(ours, content), rounds=2)[0]:.2f}", peak, "–", "–")
            continue
        np.testing.assert_allclose(ours(content), theirs(content), rtol=1e-5)
        our_time, their_time = in_turns(partial(ours, content), partial(theirs, content), rounds=2)
        row(rows, f"{our_time:.2f}", peak, f"{their_time:.2f}", f"{their_time / our_time:.1f}")
    print()
    row("Rows, two to a stay", "Doorstroom (s)", "Peak memory (MB)", "Against one to a stay")
    for rows in (10_000, 100_000, 1_000_000):
        cut, whole = make_file(rows, wards=True), make_file(rows)
        cut_time, whole_time = in_turns(partial(ours, cut), partial(ours, whole), rounds=2)
        row(rows, f"{cut_time:.2f}", peak_memory(cut), f"{cut_time / whole_time:.2f}")


if __name__ == "__main__":
    main()
