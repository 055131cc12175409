#pragma once
#include <map>
#include <vector>

#include "stats/automaton.hpp"

namespace motifsmith {
/// The exact distribution of a pattern's count, by the state-value recurrence of its
/// probabilistic arithmetic automaton.
///
/// The random text has the layout of `sequences`. Each run of known bases starts the chain anew.
class ExactCount {
public:
    /// Throws std::length_error if the automaton is too large.
    ExactCount(const Pattern& pattern, bool both_strands, const Markov& model,
               const Sequences& sequences);

    /// Roughly how many multiplications log_masses takes.
    double work(std::size_t largest) const;

    /// How much memory it takes.
    double bytes(std::size_t largest) const { return 16.0 * states_ * values(largest); }

    /// ln P(min(count, largest) = k) for k = 0 to `largest`.
    std::vector<double> log_masses(Runtime& runtime, std::size_t largest) const;

private:
    std::size_t longest_run() const { return runs_.empty() ? 0 : runs_.rbegin()->first; }
    std::size_t values(std::size_t largest) const {
        return std::min(largest, 2 * longest_run()) + 1;
    }

    std::size_t states_;
    // By the number of bases known before, up to the order, then by what the new state emits.
    std::vector<std::array<std::vector<Transition>, 3>> transitions_;
    std::map<std::size_t, std::size_t> runs_;  // how many there are of each length
};
}  // namespace motifsmith
