#pragma once
#include <functional>
#include <span>

#include "iupac/space.hpp"
#include "simd/level.hpp"

namespace motifsmith::iupac {
/// The patterns that start with `prefix` and keep to `limits`.
struct SieveTask {
    /// Planes of one number for each word of `width`. The first is its expectation, above 0.
    const float* table;
    int width;
    Code prefix;
    int fixed;  // letters of the prefix, at most width - 3; they count towards the limits
    Limits limits;
};

/// Takes the patterns that passed, and returns the cutoff from now on. It is also called now and
/// then with none, and may throw.
using SieveSink = std::function<const Cutoff&(std::span<const Candidate>)>;

/// Pass on every pattern whose Poisson exponent reaches the cutoff, and some that fall a little
/// short. The second plane is a word's count less its expectation.
template <Level>
void sieve_by_exponent(const SieveTask& task, const SieveSink& sink);

/// Pass on every pattern whose expectation is low enough for the number of sequences that hold it.
/// The other `sets` planes, 1 or 2, are not numbers: each bit stands for a sequence with the word.
template <Level>
void sieve_by_sets(const SieveTask& task, int sets, const SieveSink& sink);
}  // namespace motifsmith::iupac
