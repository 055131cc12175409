#include "stats/compound_poisson.hpp"

#include <cmath>
#include <numbers>

#include "stats/saddle.hpp"

namespace motifsmith {
namespace {
/// A sum of independent Poisson numbers of clumps of size 1, 2, ...
struct CompoundPoisson {
    double clumps;  // expected
    std::vector<double> log_sizes;

    /// The expected number of clumps of one size, under a tilt.
    double rate(std::size_t size, double tilt) const {
        return clumps * std::exp(log_sizes[size - 1] + tilt * size);
    }

    Tilted at(double tilt) const {
        Tilted point{tilt, -clumps, 0, 0};
        for (std::size_t size = 1; size <= log_sizes.size(); ++size) {
            const double expected = rate(size, tilt);
            point.cumulant += expected;
            point.mean += expected * size;
            point.variance += expected * size * size;
        }
        return point;
    }

    Tilted saddle(double observed) const {
        // At this tilt the clumps of one size already make up the count.
        double high = HUGE_VAL;
        const double log_ratio = std::log(observed / clumps);
        for (std::size_t size = 1; size <= log_sizes.size(); ++size) {
            high = std::min(high, std::max(log_ratio - log_sizes[size - 1], 0.0) / size);
        }
        return saddle_point(observed, high, high, [this](double tilt) { return at(tilt); });
    }
};

/// Panjer's recurrence, which yields P(count = k) e^(tilt * k) for k = 0, 1, ...
class Panjer {
public:
    Panjer(Runtime& runtime, const CompoundPoisson& count, double tilt)
        : runtime_(runtime), log_scale_(-count.clumps) {
        for (std::size_t size = count.log_sizes.size(); size > 0; --size) {
            weights_.push_back(size * count.rate(size, tilt));
        }
        recent_.resize(weights_.size());
        recent_.back() = 1;
    }

    double log_mass() const { return log_scale_ + std::log(recent_.back()); }

    void advance() {
        const std::size_t sizes = weights_.size();
        if (++count_ % 4096 == 0) runtime_.checkpoint();
        if (recent_.size() > 2 * sizes + 256) recent_.erase(recent_.begin(), recent_.end() - sizes);
        const auto window = std::span(recent_).last(sizes);
        double sums[4] = {};  // apart, so that the additions need not wait for one another
        std::size_t i = 0;
        for (; i + 4 <= sizes; i += 4) {
            for (int lane = 0; lane < 4; ++lane)
                sums[lane] += weights_[i + lane] * window[i + lane];
        }
        for (; i < sizes; ++i) sums[0] += weights_[i] * window[i];
        double mass = (sums[0] + sums[1] + sums[2] + sums[3]) / count_;
        if (mass > 0x1p300) {
            for (double& value : window) value = value < 0x1p-600 ? 0 : value * 0x1p-300;
            mass *= 0x1p-300;
            log_scale_ += 300 * std::numbers::ln2;
        }
        recent_.push_back(mass);
    }

private:
    Runtime& runtime_;
    std::vector<double> weights_;  // largest size first, to line up with `recent_`
    std::vector<double> recent_;
    double log_scale_;
    std::int64_t count_ = 0;
};

double score_by_complement(Runtime& runtime, const CompoundPoisson& count, std::int64_t observed) {
    Panjer masses(runtime, count, 0);
    double below = 0;
    for (std::int64_t k = 0; k < observed; ++k, masses.advance()) {
        below += std::exp(masses.log_mass());
    }
    return -std::log1p(-below);
}

double score_by_tail(Runtime& runtime, const CompoundPoisson& count, std::int64_t observed,
                     const Tilted& saddle) {
    Panjer masses(runtime, count, saddle.tilt);
    for (std::int64_t k = 0; k < observed; ++k) masses.advance();
    const double reach = 12 * std::sqrt(saddle.variance) + 20 * count.log_sizes.size();
    double tail = 0;
    for (double excess = 0; excess <= reach; ++excess, masses.advance()) {
        tail += std::exp(masses.log_mass() - saddle.cumulant - saddle.tilt * excess);
        if (std::exp(-saddle.tilt * (excess + 1)) < 1e-15 * tail) break;
    }
    return saddle.exponent(observed) - std::log(tail);
}

/// How far a score can exceed Chernoff's exponent. The tilted count lands on the observed one, or
/// the next, about once in sqrt(2 pi variance) times; the rest is a factor of 8 to spare.
double margin(const Tilted& saddle) { return saddle.tilt + std::log1p(saddle.variance) / 2 + 3; }
}  // namespace

double total_count_score(Runtime& runtime, Clumps& clumps, double windows, std::int64_t observed,
                         double bar) {
    if (observed <= 0 || clumps.endless()) return 0;
    CompoundPoisson count{windows * clumps.start_rate(), {}};
    const bool enriched = observed > windows * clumps.match_rate();

    // Cutting clumps short can only raise the score, and at the observed count changes nothing.
    // Far in the tail, clumps of hundreds of matches can be the likeliest way to the count.
    for (std::int64_t largest = 4;; largest *= 2) {
        largest = std::min(largest, observed);
        count.log_sizes = clumps.log_sizes(runtime, largest);
        const Tilted saddle = enriched ? count.saddle(observed) : count.at(0);
        if (saddle.exponent(observed) + margin(saddle) < bar) return 0;
        if (largest < observed && count.rate(largest, saddle.tilt) > 1e-12) continue;
        return enriched ? score_by_tail(runtime, count, observed, saddle)
                        : score_by_complement(runtime, count, observed);
    }
}

std::vector<double> compound_poisson_log_masses(Runtime& runtime, Clumps& clumps, double windows,
                                                std::size_t largest) {
    const CompoundPoisson count{windows * clumps.start_rate(),
                                clumps.log_sizes(runtime, largest + 1)};
    const double tilt = count.saddle(largest + 1).tilt;
    Panjer masses(runtime, count, tilt);
    std::vector<double> logs;
    for (std::size_t k = 0; k <= largest; ++k, masses.advance()) {
        logs.push_back(masses.log_mass() - tilt * k);
    }
    return logs;
}
}  // namespace motifsmith
