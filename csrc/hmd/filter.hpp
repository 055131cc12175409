#pragma once
#include <cstdint>
#include <vector>

#include "hmd/problem.hpp"

namespace motifsmith::hmd {
/// For each sequence, how often it shares a bucket with another (Algorithm 1 of the paper).
///
/// Each trial hashes every window by `columns` random columns. Only buckets that hold at least
/// `threshold` different sequences count.
std::vector<std::int64_t> count_collisions(Runtime& runtime, const Problem& problem, int columns,
                                           std::size_t threshold, std::size_t trials,
                                           std::uint64_t seed);

/// The same for each pair of sequences i < j, at [i * size + j].
std::vector<std::int64_t> count_pairs(Runtime& runtime, const Problem& problem, int columns,
                                      std::size_t threshold, std::size_t trials,
                                      std::uint64_t seed);
}  // namespace motifsmith::hmd
