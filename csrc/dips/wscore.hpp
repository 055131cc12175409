#pragma once
#include <span>

#include "dips/lattice.hpp"
#include "simd/level.hpp"

namespace motifsmith::dips {
/// Write the w-score of each candidate in each sequence, one candidate to a lane.
///
/// matrices[(candidate * width + column) * 4 + base]; scores[candidate * stride + sequence].
template <Level>
void candidate_wscores(const Lattice& lattice, std::span<const double> matrices, double* scores,
                       std::size_t stride);

/// Add the derivative of sum(slope * w-score) by the logarithm of each cell to `gradients`.
///
/// `slopes` is laid out as `scores` above, and `gradients` as `matrices`.
template <Level>
void candidate_gradients(const Lattice& lattice, std::span<const double> matrices,
                         const double* slopes, std::size_t stride, double* gradients);
}  // namespace motifsmith::dips
