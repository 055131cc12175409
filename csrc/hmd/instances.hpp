#pragma once
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "dna/words.hpp"
#include "index/suffix_array.hpp"

namespace motifsmith::hmd {
/// Finds the instances of centres: the windows within `mismatches` of them.
class Instances {
public:
    /// If `indexed`, it builds a suffix array and searches that. Otherwise it scans.
    Instances(Runtime& runtime, const Sequences& sequences, int width, int mismatches,
              bool both_strands, bool indexed);

    /// The instances in order. A window that is near on both strands is read on the nearer one.
    std::vector<Site> of(Runtime& runtime, Word centre) const;

    /// Three numbers for each centre: the sequences that hold it, the information content of its
    /// instances in bits, and their mean distance from it.
    std::vector<double> score(Runtime& runtime, std::span<const Word> centres) const;

    /// For each centre, the index of the earlier centre that it copies, or else its own.
    ///
    /// A copy has most of its instances within half a width of those of one earlier original.
    std::vector<std::int64_t> fold(Runtime& runtime, std::span<const Word> centres) const;

private:
    Sequences sequences_;
    int width_, mismatches_;
    bool both_strands_;
    std::optional<SuffixArray> index_;
};
}  // namespace motifsmith::hmd
