#include "stats/sequence_count.hpp"

#include <complex>
#include <map>
#include <numbers>

#include "runtime/runtime.hpp"

namespace motifsmith {
namespace {
constexpr double negligible = 34;  // -ln of what may be left out of a tilted distribution

/// ln(1 + e^x)
double softplus(double x) { return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }

/// Complex numbers, with their parts apart so that loops over them are vectorised.
struct Spectrum {
    std::vector<double> real, imaginary;

    /// `other` may be this one.
    void operator*=(const Spectrum& other) {
        for (std::size_t i = 0; i < real.size(); ++i) {
            const double a = real[i], b = imaginary[i], c = other.real[i], d = other.imaginary[i];
            real[i] = a * c - b * d;
            imaginary[i] = a * d + b * c;
        }
    }
};

/// A sum of binomials, by its characteristic function. Some 25 frequencies give all of its bulk,
/// however wide that is.
class Bulk {
public:
    Bulk(double mean, double variance) {
        // Bernstein's inequality gives the reach, and |phi| <= e^(-variance (1 - cos angle)).
        const double third = negligible / 3;
        const double reach =
            std::ceil(third + std::sqrt(third * third + 2 * negligible * variance));
        first_ = std::round(mean) - reach;
        period_ = 2 * reach + 1;
        for (int wave = 1; wave <= reach; ++wave) {
            const auto root = std::polar(1.0, angle(wave));
            if (variance * (1 - root.real()) > negligible) break;
            roots_.real.push_back(root.real());
            roots_.imaginary.push_back(root.imag());
            product_.real.push_back(1);
            product_.imaginary.push_back(0);
        }
        power_ = roots_;
    }

    void add_binomial(std::int64_t trials, double chance) {
        for (std::size_t i = 0; i < roots_.real.size(); ++i) {
            power_.real[i] = 1 - chance + chance * roots_.real[i];
            power_.imaginary[i] = chance * roots_.imaginary[i];
        }
        for (; trials > 0; trials /= 2) {
            if (trials % 2) product_ *= power_;
            if (trials > 1) power_ *= power_;
        }
    }

    /// The sum of P(k) e^(-tilt (k - observed)) over k from `observed` up.
    double tail(double observed, double tilt) const {
        if (observed <= first_) return 1;  // so far below the mean, there is no tilt
        const double terms = first_ + period_ - observed;
        double sum = tilt > 0 ? std::expm1(-tilt * terms) / std::expm1(-tilt) : terms;
        for (std::size_t i = 0; i < roots_.real.size(); ++i) {
            const auto weight = [&](double k) {
                return std::polar(std::exp(-tilt * k), -angle((i + 1) * (observed + k)));
            };
            const std::complex ratio(roots_.real[i], -roots_.imaginary[i]);
            const auto series = (weight(0) - weight(terms)) / (1.0 - std::exp(-tilt) * ratio);
            sum += 2 * (std::complex(product_.real[i], product_.imaginary[i]) * series).real();
        }
        return sum / period_;
    }

private:
    double angle(double steps) const {
        return 2 * std::numbers::pi * std::fmod(steps, period_) / period_;
    }

    double first_, period_;  // the counts that are not negligible
    Spectrum roots_, product_, power_;
};
}  // namespace

SequenceCount::SequenceCount(std::span<const std::int64_t> windows) {
    // Most lengths are short enough for a table, which is far quicker than a map.
    std::vector<std::int64_t> short_ones(std::min<std::size_t>(windows.size(), 1 << 16));
    std::map<std::int64_t, std::int64_t> long_ones;
    for (const auto count : windows) {
        if (count > 0) ++(count < std::ssize(short_ones) ? short_ones[count] : long_ones[count]);
    }
    const auto add = [&](double count, std::int64_t sequences) {
        if (sequences > 0) groups_.push_back({count, 1.0 * sequences});
        sequences_ += sequences;
    };
    for (std::size_t count = 1; count < short_ones.size(); ++count) add(count, short_ones[count]);
    for (const auto& [count, sequences] : long_ones) add(count, sequences);
}

std::vector<double> SequenceCount::log_odds(double rate) const {
    require(rate > 0 && rate <= 2, "the rate of clumps must be above 0 and at most 2");
    std::vector<double> logs;
    for (const auto& group : groups_) {
        const double clumps = rate * group.windows;
        logs.push_back(clumps + std::log(-std::expm1(-clumps)));
    }
    return logs;
}

Tilted SequenceCount::saddle(std::span<const double> log_odds, double observed) const {
    const auto at = [&](double tilt) {
        Tilted point{tilt, 0, 0, 0};
        for (std::size_t i = 0; i < groups_.size(); ++i) {
            const double chance = 1 / (1 + std::exp(-log_odds[i] - tilt));
            point.mean += groups_[i].sequences * chance;
            point.variance += groups_[i].sequences * chance * (1 - chance);
        }
        return point;
    };
    // No tilt puts the mean at the very end, so stop just short of it.
    const double target = std::min(observed, sequences_ - 1e-3);
    Tilted point = at(0);
    if (point.mean < target) {
        const double high = std::log(target / (sequences_ - target)) - log_odds.front();
        point = saddle_point(target, std::log(target / point.mean), std::max(high, 0.0), at);
    }
    for (std::size_t i = 0; i < groups_.size(); ++i) {
        point.cumulant +=
            groups_[i].sequences * (softplus(log_odds[i] + point.tilt) - softplus(log_odds[i]));
    }
    return point;
}

double SequenceCount::score_bound(double rate, std::int64_t observed) const {
    // A whole-number mean of a sum of Bernoulli variables is also its mode, and no distribution
    // on the integers has a mode rarer than 1 / sqrt(1 + 12 variance).
    const Tilted point = saddle(log_odds(rate), observed);
    return point.exponent(observed) + std::log1p(12 * point.variance) / 2 + 0.01;
}

double SequenceCount::score(double rate, std::int64_t observed) const {
    require(observed <= sequences_, "more sequences observed than there are");
    if (observed <= 0) return 0;
    const auto odds = log_odds(rate);
    const Tilted point = saddle(odds, observed);
    Bulk count(point.mean, point.variance);
    for (std::size_t i = 0; i < groups_.size(); ++i) {
        count.add_binomial(groups_[i].sequences, 1 / (1 + std::exp(-odds[i] - point.tilt)));
    }
    const double tail = count.tail(observed, point.tilt);
    return std::max(point.exponent(observed) - std::log(tail), 0.0);
}
}  // namespace motifsmith
