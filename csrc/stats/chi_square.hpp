#pragma once
#include <cmath>
#include <numbers>
#include <span>

namespace motifsmith {
/// The p-value of Pearson's test of `observed` counts against `expected` shares.
inline double chi_square_pvalue(std::span<const double> observed,
                                std::span<const double> expected) {
    double total = 0, statistic = 0;
    int freedom = -1;
    for (const double count : observed) total += count;
    for (std::size_t i = 0; i < observed.size(); ++i) {
        const double mean = total * expected[i];
        if (!(mean > 0)) continue;
        statistic += (observed[i] - mean) * (observed[i] - mean) / mean;
        ++freedom;
    }
    if (freedom < 1) return 1;
    // The upper incomplete gamma function, by its recurrence from 1/2 or 0.
    const double x = statistic / 2;
    const bool odd = freedom % 2;
    double tail = odd ? std::erfc(std::sqrt(x)) : 0;
    double term = std::exp(-x) * (odd ? 2 * std::sqrt(x / std::numbers::pi) : 1);
    for (double shape = odd ? 1.5 : 1; 2 * shape <= freedom; ++shape) {
        tail += term;
        term *= x / shape;
    }
    return tail;
}
}  // namespace motifsmith
