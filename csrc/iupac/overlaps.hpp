#pragma once
#include <array>

#include "dna/markov.hpp"
#include "iupac/space.hpp"

namespace motifsmith::iupac {
/// Quick lower bounds on the clumps of a pattern per match, 1 / (mean clump size).
///
/// A match is the last of its clump unless another overlaps it, and that is at most as likely as
/// all the single overlaps together.
class Overlaps {
public:
    Overlaps(const Markov& model, const Space& space);

    /// From the letters alone: each new base is given its likeliest context.
    double rough_share(Code code) const;

    /// With the exact probability of each overlap that matters.
    double close_share(Code code) const;

private:
    /// Call visit(second, shift, ceiling) for each way in which a match of either strand can
    /// start `shift` bases after one of `first`. Given that one, its probability is at most
    /// ceiling.
    template <class Visit>
    void for_each_overlap(Code first, Code other, Visit visit) const;

    /// The probability of a match of `first`, and one of `second` `shift` bases later.
    double probability(Code first, Code second, int shift) const;

    const Markov& model_;
    Space space_;
    std::array<double, 16> likeliest_{};  // by letter
};

/// The largest mean clump size in a space, sought by climbing from every short tandem repeat.
double largest_mean_clump(Runtime& runtime, const Markov& model, const Space& space);
}  // namespace motifsmith::iupac
