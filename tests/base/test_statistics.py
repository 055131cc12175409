import mpmath
import numpy as np
import pytest
from scipy import stats

from motifsmith import _core
from motifsmith._base.statistics import (
    LN10,
    log10_binomial_tail,
    log10_fisher_tail,
    log10_poisson_tail,
)


@pytest.mark.parametrize("observed", [0, 1, 5, 40, 50, 51, 120])
def test_tails_agree_with_scipy(observed):
    assert log10_poisson_tail(observed, 50.3) * LN10 == pytest.approx(
        stats.poisson.logsf(observed - 1, 50.3)
    )
    assert log10_binomial_tail(observed, 120, 0.42) * LN10 == pytest.approx(
        stats.binom.logsf(observed - 1, 120, 0.42)
    )


@pytest.mark.parametrize(
    "table", [(5, 10, 0, 10), (60, 200, 3, 1000), (30, 30, 29, 40), (1, 1, 0, 9)]
)
def test_fishers_test_is_scipys(table):
    ours, our_size, theirs, their_size = table
    tail = stats.hypergeom.logsf(ours - 1, our_size + their_size, our_size, ours + theirs)
    assert log10_fisher_tail(*table) * LN10 == pytest.approx(tail)
    assert log10_fisher_tail(theirs, their_size, ours, our_size) == 0


def test_tails_far_below_the_smallest_float():
    poisson = mpmath.gammainc(5000, 0, 10, regularized=True)
    binomial = mpmath.betainc(900, 101, 0, 0.01, regularized=True)
    assert log10_poisson_tail(5000, 10) == pytest.approx(float(mpmath.log10(poisson)))
    assert log10_binomial_tail(900, 1000, 0.01) == pytest.approx(float(mpmath.log10(binomial)))


@pytest.mark.parametrize("bins", [2, 3, 4, 10, 11])
def test_the_chi_square_test_is_scipys(bins):
    counts = np.random.default_rng(bins).poisson(20, bins)
    pvalue = _core.stats.chi_square_pvalue(counts.tolist(), [1 / bins] * bins)
    assert pvalue == pytest.approx(stats.chisquare(counts).pvalue)
