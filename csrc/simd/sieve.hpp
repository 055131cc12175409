#pragma once
#include <functional>
#include <span>

#include "iupac/space.hpp"
#include "runtime/level.hpp"

namespace motifsmith::simd {
/// Takes the patterns that passed, and returns the threshold from now on. It is also called now
/// and then with none, and may throw.
using SieveSink = std::function<float(std::span<const iupac::Candidate>)>;

/// Pass on every pattern that starts with `prefix`, keeps to `limits`, and whose Poisson exponent
/// reaches the threshold. Some that fall a little short pass too.
///
/// excess, expected: for each word of `width`, its count less its expectation, and that
///                   expectation, which is positive.
/// prefix:           `fixed` letters, at most width - 3. They count towards the limits.
template <Level>
void sieve_patterns(const float* excess, const float* expected, int width, iupac::Code prefix,
                    int fixed, iupac::Limits limits, const SieveSink& sink);
}  // namespace motifsmith::simd
