#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/runtime.hpp"
#include "scan/matrix.hpp"

namespace motifsmith {
/// For each target, the cosine that align(query, target) gives, or 0 if that is negative.
///
/// Target k is the rows [starts[k], starts[k + 1]) of `columns`.
std::vector<float> similarities(Runtime& runtime, const Pwm& query, std::span<const Row> columns,
                                std::span<const std::int64_t> starts, bool both_strands);

/// An upper bound of the chance that a random motif comes within `distance` of the query.
///
/// The random motif has `width` columns, each drawn from `pool` and complemented half the time if
/// `both_strands`. At one offset and strand, its distance is the sum over the query's columns of
/// the squared distance to the column opposite, or to a uniform one where there is none.
double chance_within(Runtime& runtime, const Pwm& query, std::span<const Row> pool, int width,
                     double distance, bool both_strands);
}  // namespace motifsmith
