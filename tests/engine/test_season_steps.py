import subprocess
import sys

import numpy as np
import pytest
from scipy.stats import norm

from benchmarks.harness import ROOT
from engine.queueing.season_steps import expm1, normal, second_year


def test_the_polynomials_agree_with_scipy_to_ten_digits():
    places, powers = np.r_[-1e9, np.linspace(-12, 12, 2001), 1e9], -np.geomspace(1e-15, 1e6, 2001)
    share, density = np.transpose([normal(each) for each in places])
    assert share == pytest.approx(norm.cdf(places), abs=1e-10)
    assert density == pytest.approx(norm.pdf(places), abs=1e-10)
    assert [expm1(each) for each in powers] == pytest.approx(np.expm1(powers), rel=1e-10, abs=0)


def test_a_house_gets_the_same_year_alone_as_among_others():
    random = np.random.default_rng(0)
    lowest, highest = [5, 0, -1, 0.1, 0, 0], [50, 60, 0.9, 5, 3, 1]
    houses = np.ascontiguousarray(random.uniform(lowest, highest, (37, 6)).T)
    year = random.uniform(0.7, 1.3, 12), random.integers(-3, 4, 12).astype(float)
    alone = [second_year(houses[:, [each]].copy(), *year)[0][0] for each in range(37)]
    assert second_year(houses, *year)[0] == pytest.approx(alone, rel=1e-12)


def test_an_advice_without_a_season_does_not_wait_for_the_compiler():
    script = (
        "import sys; from commands.main import run; run(['advise', 'examples/scenario.json']);"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True).returncode == 0
