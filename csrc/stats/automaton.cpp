#include "stats/automaton.hpp"

namespace motifsmith {
Automaton::Automaton(const Pattern& pattern, bool both_strands, int order)
    : width_(pattern.width()), context_mask_(word_mask(order)) {
    for (int column = 0; column < width_; ++column) {
        for (int base = 0; base < 4; ++base) {
            const std::uint64_t forward = pattern.allows(column, base);
            const std::uint64_t reverse =
                both_strands && pattern.allows(width_ - 1 - column, 3 - base);
            allowed_[base] |= (forward | reverse << 32) << column;
        }
    }
}

void StateIndex::clear() {
    states_.clear();
    std::ranges::fill(slots_, 0);
}

void StateIndex::grow() {
    if (size() > max_automaton_states) throw std::length_error("too many states");
    slots_.assign(4 * slots_.size(), 0);
    for (std::size_t number = 0; number < size(); ++number) slot_of(states_[number]) = number + 1;
}
}  // namespace motifsmith
