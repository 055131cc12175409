#pragma once
#include <algorithm>
#include <cmath>

namespace motifsmith {
/// A count whose probabilities are weighted by e^(tilt * count). Tilted until its mean is the
/// observed count, a tail far below the smallest double lies in the bulk.
struct Tilted {
    double tilt;
    double cumulant;  // ln E e^(tilt * count)
    double mean, variance;

    /// Chernoff's exponent: P(count >= observed) <= e^-exponent.
    double exponent(double observed) const { return tilt * observed - cumulant; }
};

/// Find the tilt in [0, high] whose mean is `observed`, by Newton's method on the mean's
/// logarithm inside a shrinking bracket. at(tilt) returns a Tilted.
template <class At>
Tilted saddle_point(double observed, double guess, double high, At at) {
    double low = 0;
    Tilted point = at(std::clamp(guess, low, high));
    for (int round = 0; round < 200 && high - low > 1e-12; ++round) {
        const double miss = point.mean - observed;
        if (miss * miss <= 1e-8 * point.variance && std::isfinite(point.variance)) break;
        (miss < 0 ? low : high) = point.tilt;
        const double step = std::log(observed / point.mean) * point.mean / point.variance;
        const double tilt = point.tilt + step;
        point = at(tilt > low && tilt < high ? tilt : (low + high) / 2);
    }
    return point;
}

/// The Poisson exponent n ln(n / mean) - n + mean, or 0 unless n exceeds the mean.
inline double poisson_exponent(double observed, double mean) {
    return observed > mean ? observed * std::log(observed / mean) - observed + mean : 0;
}
}  // namespace motifsmith
