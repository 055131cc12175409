#pragma once
#include <cstdint>
#include <span>

#include "hmd/cliques.hpp"
#include "runtime/level.hpp"
#include "runtime/random.hpp"

namespace motifsmith::simd {
/// Add the centres of the cliques whose first member starts at one of `anchors`.
template <Level>
void grow_cliques(Runtime& runtime, const hmd::Problem& problem, std::size_t kept,
                  std::span<const std::uint32_t> anchors, hmd::Centres& centres);

/// An unbiased estimate of the comparisons of words that grow_cliques makes for one anchor.
template <Level>
double probe_cliques(Runtime& runtime, const hmd::Problem& problem, std::size_t kept,
                     std::uint32_t anchor, Random& random);
}  // namespace motifsmith::simd
