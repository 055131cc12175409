#pragma once
#include <span>
#include <vector>

#include "dna/pattern.hpp"

namespace motifsmith::seedham {
/// For each word, the chance that a window of the forward strand spells it and dominates.
struct ArtefactChances {
    std::vector<double> background;  // far from any site
    std::vector<double> overlap;     // summed over the shifts at which a site is in reach
};

/// gap:         how far to each side a window must dominate.
/// composition: the background's four base frequencies.
/// matrix:      the motif's probabilities, matrix[4 * column + base].
ArtefactChances artefact_chances(Runtime& runtime, std::span<const Word> words, const Pattern& seed,
                                 bool both_strands, int gap, std::span<const double> composition,
                                 std::span<const double> matrix);
}  // namespace motifsmith::seedham
