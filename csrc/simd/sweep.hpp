#pragma once
#include "hmd/sweep.hpp"
#include "runtime/level.hpp"

namespace motifsmith::simd {
/// Add the centres that start with `prefix`, a word of tables.block_width letters.
template <Level>
void sweep_block(Runtime& runtime, const hmd::Problem& problem, const hmd::SweepTables& tables,
                 Word prefix, hmd::Centres& centres);
}  // namespace motifsmith::simd
