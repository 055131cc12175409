#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "dna/pattern.hpp"

namespace motifsmith {
/// The suffix array of the forward strand, built in linear time by induced sorting.
///
/// It keeps a view of the bases, which must outlive it.
class SuffixArray {
public:
    static constexpr std::size_t max_bases = INT32_MAX - 1;

    SuffixArray(Runtime& runtime, const Sequences& sequences);

    /// The start of every suffix, in the order of their codes.
    std::span<const std::int32_t> suffixes() const { return suffixes_; }

    /// What hamming_scan returns, by a depth-first search that visits only words that occur.
    std::vector<Site> hamming_search(Runtime& runtime, const Pattern& pattern, int radius,
                                     bool both_strands, std::size_t max_sites) const;

private:
    std::span<const std::uint8_t> bases_;
    std::vector<std::int32_t> suffixes_;
};
}  // namespace motifsmith
