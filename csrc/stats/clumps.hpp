#pragma once
#include <vector>

#include "stats/automaton.hpp"

namespace motifsmith {
/// Beyond this mean size a pattern matches nearly everywhere, and clumps are no model of it.
inline constexpr double max_mean_clump_size = 1000;

/// The clumps of a pattern, its maximal runs of overlapping matches, in stationary random text.
///
/// This is the paper's probabilistic arithmetic automaton with values (matches, steps since the
/// last match). Only the states from which the clump can still grow are kept.
class Clumps {
public:
    /// The model must be stationary. Throws std::length_error if the automaton is too large.
    Clumps(const Pattern& pattern, bool both_strands, const Markov& model);

    /// The expected matches at one position, summed over strands.
    double match_rate() const { return match_rate_; }

    /// The probability that a clump starts at one position.
    double start_rate() const { return start_rate_; }

    bool endless() const { return start_rate_ * max_mean_clump_size < match_rate_; }

    /// ln P(min(size, largest) = h) for h = 1 to `largest`. Not for endless clumps.
    std::vector<double> log_sizes(Runtime& runtime, std::size_t largest);

private:
    /// Follow `mass` on the matching states to the next match of the same clump.
    std::span<const double> next_match(std::span<const double> mass);
    void link_matches(const Automaton& automaton, const Markov& model, int width,
                      StateIndex& matching);
    void drop_dead_ends();
    void add_size();

    // Nodes: the matching states, the same as reached by the next match, then those in between.
    std::vector<Transition> transitions_;  // each node is entered before it is left
    std::vector<double> nodes_;
    std::vector<std::uint8_t> emissions_;  // per matching state
    std::vector<double> ends_;             // per matching state: P(no match overlaps it)
    double match_rate_ = 0, start_rate_ = 0;

    // The clumps that reach h and h + 1 matches, by state, where h is the next size to be found.
    std::vector<double> reaching_, skipping_;
    double log_scale_ = 0;
    std::vector<double> log_exactly_, log_at_least_;
};
}  // namespace motifsmith
