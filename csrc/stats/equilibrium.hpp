#pragma once
#include <span>
#include <vector>

namespace motifsmith {
/// The frequencies of words in the equilibrium of the chain that `frequencies` define, as Markov
/// takes them.
///
/// Fitted frequencies miss it a little, as words at the ends of sequences have no successor.
std::vector<double> equilibrium(std::span<const double> frequencies);
}  // namespace motifsmith
