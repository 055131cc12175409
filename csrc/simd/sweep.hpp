#pragma once
#include "hmd/sweep.hpp"
#include "runtime/level.hpp"

namespace motifsmith::simd {
/// Add the centres that have one of the `heads`.
template <Level>
void sweep_heads(Runtime& runtime, const hmd::Problem& problem, const hmd::SweepTables& tables,
                 Range heads, hmd::Centres& centres);
}  // namespace motifsmith::simd
