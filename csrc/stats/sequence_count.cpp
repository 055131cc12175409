#include "stats/sequence_count.hpp"

#include <map>

#include "runtime/runtime.hpp"

namespace motifsmith {
namespace {
constexpr double negligible = 1e-20;

/// ln(1 + e^x)
double softplus(double x) { return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }

/// The probabilities of first, first + 1, ...; all others are negligible.
struct Bulk {
    std::int64_t first = 0;
    std::vector<double> masses{1};
};

Bulk binomial(double trials, double log_odds) {
    const double odds = std::exp(log_odds);
    const double mode = std::min(std::floor((trials + 1) / (1 + 1 / odds)), trials);
    Bulk bulk{static_cast<std::int64_t>(mode)};
    auto& masses = bulk.masses;
    for (; bulk.first > 0 && masses.back() > negligible; --bulk.first) {
        masses.push_back(masses.back() * bulk.first / (trials - bulk.first + 1) / odds);
    }
    std::ranges::reverse(masses);
    for (double k = mode; k < trials && masses.back() > negligible; ++k) {
        masses.push_back(masses.back() * (trials - k) / (k + 1) * odds);
    }
    double total = 0;
    for (const double mass : masses) total += mass;
    for (double& mass : masses) mass /= total;
    return bulk;
}

Bulk convolve(const Bulk& wide, const Bulk& narrow) {
    std::vector<double> masses(wide.masses.size() + narrow.masses.size() - 1);
    for (std::size_t i = 0; i < narrow.masses.size(); ++i) {
        const double weight = narrow.masses[i];
        for (std::size_t j = 0; j < wide.masses.size(); ++j) {
            masses[i + j] += weight * wide.masses[j];
        }
    }
    while (masses.back() < negligible) masses.pop_back();
    const auto kept = std::ranges::find_if(masses, [](double mass) { return mass >= negligible; });
    return {wide.first + narrow.first + (kept - masses.begin()), {kept, masses.end()}};
}
}  // namespace

SequenceCount::SequenceCount(std::span<const std::int64_t> windows) {
    std::map<std::int64_t, double> tally;
    for (const auto count : windows) {
        if (count <= 0) continue;
        ++tally[count];
        ++sequences_;
    }
    for (const auto& [count, sequences] : tally) groups_.push_back({1.0 * count, sequences});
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
    Bulk count;
    for (std::size_t i = 0; i < groups_.size(); ++i) {
        count = convolve(count, binomial(groups_[i].sequences, odds[i] + point.tilt));
    }
    double tail = 0;
    for (std::int64_t k = std::max(observed, count.first);
         k < count.first + std::ssize(count.masses); ++k) {
        tail += count.masses[k - count.first] * std::exp(-point.tilt * (k - observed));
    }
    return std::max(point.exponent(observed) - std::log(tail), 0.0);
}
}  // namespace motifsmith
