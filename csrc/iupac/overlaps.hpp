#pragma once
#include <vector>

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

    /// From tables of short blocks of letters. match_rate: at most the pattern's own.
    double rough_share(Code code, double match_rate) const;

    /// With the exact probability of each overlap that matters.
    double close_share(Code code, double match_rate) const;

private:
    /// Call visit(first, second, shift) for each way in which a match of either strand can start
    /// `shift` bases after another.
    template <class Visit>
    void for_each_overlap(Code code, Visit visit) const;

    /// The probability of a match of `first`, and one of `second` `shift` bases later.
    double probability(Code first, Code second, int shift) const;

    /// At least that, in a few steps.
    float ceiling(Code first, Code second, int shift) const;

    const Markov& model_;
    Space space_;
    // By block of four letters, its probability: at the start, and after its likeliest context.
    std::vector<float> opening_, likeliest_;
};
}  // namespace motifsmith::iupac
