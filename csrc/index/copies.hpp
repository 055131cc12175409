#pragma once
#include <cstdint>
#include <vector>

#include "dna/words.hpp"

namespace motifsmith {
inline constexpr int anchor_width = 12;

/// The positions [begin, end) repeat earlier ones, on either strand.
struct Copy {
    std::int64_t begin, end;
    std::int64_t anchor;  // a Site of anchor_width inside it that matches exactly
    std::int64_t family;  // the same for copies of one original, and for copies of those
};

/// Find duplicated reads, overlapping windows, and the members of a transposon or satellite family.
///
/// A copy aligns to earlier bases without gaps, with 32 more matches than mismatches. No motif is
/// that long. 20 will do if the alignment runs to an end on both sides, and 16 for a whole read.
/// Copies are in order, and do not overlap. A few of the most diverged are missed.
std::vector<Copy> find_copies(Runtime& runtime, const Sequences& sequences);
}  // namespace motifsmith
