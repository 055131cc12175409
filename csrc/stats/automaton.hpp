#pragma once
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "dna/markov.hpp"
#include "dna/pattern.hpp"

namespace motifsmith {
inline constexpr std::size_t max_automaton_states = 1 << 21;

/// What the text read so far means for the matches and the bases to come.
struct State {
    /// Bit i: the text ends in the first i + 1 letters of the pattern. Bit 32 + i: likewise for
    /// its reverse complement.
    std::uint64_t prefixes = 0;
    Word context = 0;  // the last `order` bases
    bool operator==(const State&) const = default;
};

/// The deterministic automaton of a pattern, its states cloned for each Markov context.
/// States are made on demand, since most questions need few of them.
class Automaton {
public:
    Automaton(const Pattern& pattern, bool both_strands, int order);

    State next(State state, int base) const {
        return {(state.prefixes << 1 | prefix(0)) & allowed_[base],
                (state.context << 2 | base) & context_mask_};
    }

    /// The matches that end on entering a state: one for each strand at most.
    int emission(State state) const { return std::popcount(state.prefixes & prefix(width_ - 1)); }

    /// The bits of the prefixes that end in `column`, on both strands.
    static std::uint64_t prefix(int column) { return std::uint64_t{0x100000001} << column; }

    /// The bits of the prefixes that end in `column` or later.
    static std::uint64_t prefixes_from(int column) { return ~(prefix(column) - prefix(0)); }

private:
    int width_;
    Word context_mask_;
    std::array<std::uint64_t, 4> allowed_{};
};

/// Numbers states in order of first sight.
class StateIndex {
public:
    /// Throws std::length_error past max_automaton_states.
    std::uint32_t operator()(State state) {
        std::uint32_t& slot = slot_of(state);
        if (slot) return slot - 1;
        states_.push_back(state);
        slot = states_.size();
        if (4 * states_.size() > slots_.size()) grow();
        return states_.size() - 1;
    }

    std::size_t size() const { return states_.size(); }
    State operator[](std::size_t number) const { return states_[number]; }
    void clear();

private:
    std::uint32_t& slot_of(State state) {
        constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
        const std::uint64_t hash = (state.prefixes + (state.context << 20)) * odd;
        for (std::size_t at = hash >> (std::countl_zero(slots_.size()) + 1);; ++at) {
            std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
            if (!slot || states_[slot - 1] == state) return slot;
        }
    }
    void grow();

    std::vector<State> states_;
    std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(256);  // number + 1, or 0
};

/// A step of the Markov chain over an automaton's states.
struct Transition {
    std::uint32_t from, to;
    double probability;
};
}  // namespace motifsmith
