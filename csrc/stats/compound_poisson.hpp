#pragma once
#include <cstdint>
#include <vector>

#include "stats/clumps.hpp"

namespace motifsmith {
/// -ln P(at least `observed` matches in `windows`), for a Poisson number of clumps.
///
/// Returns 0 as soon as it is clear that the score is below `bar`.
double total_count_score(Runtime& runtime, Clumps& clumps, double windows, std::int64_t observed,
                         double bar = 0);

/// ln P(count = k) for k = 0 to `largest`, under the same approximation.
std::vector<double> compound_poisson_log_masses(Runtime& runtime, Clumps& clumps, double windows,
                                                std::size_t largest);
}  // namespace motifsmith
