#pragma once
#include <vector>

#include "dips/model.hpp"

namespace motifsmith::dips {
/// The expected number of sites of each motif in each sequence: [sequence * motifs + motif].
std::vector<double> wscores(Runtime& runtime, const Sequences& sequences, const Model& model);

/// The windows that are more likely than not a site of the last motif, each on its likelier
/// strand, in order. They cannot overlap.
std::vector<Site> likely_sites(Runtime& runtime, const Sequences& sequences, const Model& model);
}  // namespace motifsmith::dips
