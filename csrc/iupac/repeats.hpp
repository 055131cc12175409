#pragma once
#include <unordered_map>
#include <vector>

#include "dna/markov.hpp"
#include "iupac/space.hpp"

namespace motifsmith::iupac {
/// The words of a width that repeat a unit of up to `period` bases, as patterns.
std::vector<Code> tandem_repeats(int width, int period);

/// The largest mean clump size in a space, sought by climbing from every short tandem repeat.
double largest_mean_clump(Runtime& runtime, const Markov& model, const Space& space);

/// Explains high counts away by tandem repeats, without a pattern's own automaton.
///
/// One run of poly(A) puts millions of patterns far above their Poisson means. Each of them has at
/// least the clumps of any pattern inside it, and a few thousand such cores serve them all.
class RepeatBound {
public:
    /// repeats: those that are common enough in the data to be worth trying.
    RepeatBound(Runtime& runtime, const Markov& model, const Space& space, double windows,
                std::vector<Code> repeats);

    /// Whether the clumps of a core show that the candidate's Chernoff exponent is below `bar`.
    bool explains(const Candidate& candidate, double bar);

private:
    /// What a core's clumps add to the cumulant and the mean of a Poisson count, at one tilt.
    struct Surplus {
        double growth;  // e^tilt
        double cumulant, mean;
    };
    struct Core {
        std::size_t requests = 0;
        std::vector<Surplus> curve;  // by tilt; empty until it is asked for often enough to pay
    };
    const std::vector<Surplus>& surplus_of(Code core);
    bool explains(Code core, const Candidate& candidate, double bar);

    Runtime& runtime_;
    const Markov& model_;
    Space space_;
    double windows_;
    std::vector<Code> repeats_;
    std::unordered_map<Code, Core> cores_;
};
}  // namespace motifsmith::iupac
