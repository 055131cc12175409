#pragma once
#include <vector>

#include "dna/pattern.hpp"

namespace motifsmith {
/// Every site within `radius` mismatches of `pattern`, sorted, by one pass over the bases.
///
/// A window that is near on both strands gives two sites. Windows with an unknown base give none.
/// Throws std::length_error past `max_sites`.
std::vector<Site> hamming_scan(Runtime& runtime, const Sequences& sequences, const Pattern& pattern,
                               int radius, bool both_strands, std::size_t max_sites);

/// Append the sites that start in a range of positions and lie within `radius` mismatches of the
/// pattern, in order. Windows with an unknown base are left out.
///
/// strands: the pattern, then its reverse complement if that counts.
template <Level>
void hamming_sites(const Sequences& sequences, Range starts, std::span<const Pattern> strands,
                   int radius, std::vector<Site>& sites);
}  // namespace motifsmith
