#include "stats/exact_count.hpp"

#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace motifsmith {
namespace {
constexpr double impossible = -std::numeric_limits<double>::infinity();
using Logs = std::vector<double>;

/// The distribution of min(a + b, largest), all as logarithms.
Logs convolve(Runtime& runtime, const Logs& a, const Logs& b, std::size_t largest) {
    const auto for_each_term = [&](auto visit) {
        for (std::size_t i = 0; i < a.size(); ++i) {
            if (i % 256 == 0) runtime.checkpoint();
            for (std::size_t j = 0; j < b.size(); ++j) visit(std::min(i + j, largest), a[i] + b[j]);
        }
    };
    Logs peaks(std::min(a.size() + b.size() - 1, largest + 1), impossible);
    std::vector<double> sums(peaks.size());
    for_each_term([&](std::size_t k, double term) { peaks[k] = std::max(peaks[k], term); });
    for_each_term([&](std::size_t k, double term) {
        if (term > peaks[k] - 45) sums[k] += std::exp(term - peaks[k]);
    });
    for (std::size_t k = 0; k < peaks.size(); ++k) peaks[k] += std::log(sums[k]);
    return peaks;
}

/// One value of the state-value distribution. Each has its own scale, as they differ by far more
/// than the range of a double.
struct Row {
    double log_mass = impossible;
    std::vector<double> shares;  // by state
};
}  // namespace

ExactCount::ExactCount(const Pattern& pattern, bool both_strands, const Markov& model,
                       const Sequences& sequences)
    : transitions_(model.order() + 1) {
    const Automaton automaton(pattern, both_strands, model.order());
    StateIndex states;
    states(State{});
    for (int known = 0; known <= model.order(); ++known) {
        // The first steps can leave only the states seen so far; the last one finds all others.
        const std::size_t seen = known < model.order() ? states.size() : SIZE_MAX;
        for (std::uint32_t from = 0; from < std::min(seen, states.size()); ++from) {
            for (int base = 0; base < 4; ++base) {
                const State state = automaton.next(states[from], base);
                const double chance = model.conditional(states[from].context << 2 | base, known);
                transitions_[known][automaton.emission(state)].push_back(
                    {from, states(state), chance});
            }
        }
    }
    states_ = states.size();

    std::size_t run = 0;
    for (const std::uint8_t base : sequences.bases) {
        if (base == unknown && std::cmp_greater_equal(run, pattern.width())) ++runs_[run];
        run = base == unknown ? 0 : run + 1;
    }
}

double ExactCount::work(std::size_t largest) const {
    constexpr double per_term = 4;
    double total = 6.0 * states_ * values(largest) * longest_run();
    for (const auto& [length, runs] : runs_) {
        for (std::size_t power = 1; power <= runs; power *= 2) {
            total += per_term * (largest + 1.0) * std::min(largest + 1.0, 2.0 * length * power);
        }
    }
    return total;
}

std::vector<double> ExactCount::log_masses(Runtime& runtime, std::size_t largest) const {
    std::vector<Row> rows(values(largest), {impossible, std::vector<double>(states_)}), next = rows;
    rows[0].log_mass = 0;
    rows[0].shares[0] = 1;

    const auto advance = [&](const std::array<std::vector<Transition>, 3>& by_emission) {
        for (std::size_t value = 0; value < rows.size(); ++value) {
            if (value % 64 == 0 || states_ > 10'000) runtime.checkpoint();
            const std::size_t lowest = value - std::min<std::size_t>(value, 2);
            double peak = impossible;
            for (std::size_t old = lowest; old <= value; ++old) {
                peak = std::max(peak, rows[old].log_mass);
            }
            auto& [log_mass, shares] = next[value];
            log_mass = impossible;
            if (peak == impossible) continue;
            std::ranges::fill(shares, 0);
            for (std::size_t old = lowest; old <= value; ++old) {
                const double weight = std::exp(rows[old].log_mass - peak);
                for (std::size_t emitted = 0; emitted < 3; ++emitted) {
                    if (std::min(old + emitted, largest) != value) continue;
                    for (const auto& step : by_emission[emitted]) {
                        shares[step.to] += weight * step.probability * rows[old].shares[step.from];
                    }
                }
            }
            const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
            if (total == 0) continue;
            log_mass = peak + std::log(total);
            for (double& share : shares) share /= total;
        }
        std::swap(rows, next);
    };

    Logs whole{0};
    std::size_t read = 0;
    for (auto [length, runs] : runs_) {
        for (; read < length; ++read)
            advance(transitions_[std::min(read, transitions_.size() - 1)]);
        Logs power;
        for (const Row& row : rows) power.push_back(row.log_mass);
        while (power.back() == impossible) power.pop_back();
        for (; runs > 0; runs /= 2) {
            if (runs % 2) whole = convolve(runtime, whole, power, largest);
            if (runs > 1) power = convolve(runtime, power, power, largest);
        }
    }
    whole.resize(largest + 1, impossible);
    return whole;
}
}  // namespace motifsmith
