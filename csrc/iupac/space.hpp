// Patterns as the search handles them, and the limits that define its space.
#pragma once
#include <bit>
#include <cstdint>

#include "dna/pattern.hpp"

namespace motifsmith::iupac {
inline constexpr int min_width = 3;

/// IUPAC letters of four bits each, the first letter highest.
using Code = std::uint64_t;

constexpr int letter_at(Code code, int width, int column) {
    return code >> 4 * (width - 1 - column) & 15;
}

constexpr Code with_letter(Code code, int width, int column, Code letter) {
    return code ^ (letter_at(code, width, column) ^ letter) << 4 * (width - 1 - column);
}

/// Complementing a letter reverses its bits, so this reverses all of them.
constexpr Code opposite(Code code, int width) {
    code = ~reverse_complement(code, 2 * width) & word_mask(2 * width);
    return (code & 0x5555555555555555) << 1 | (code >> 1 & 0x5555555555555555);
}

inline Pattern to_pattern(Code code, int width) {
    std::uint8_t letters[16];
    for (int column = 0; column < width; ++column) letters[column] = letter_at(code, width, column);
    return Pattern(std::span(letters, width));
}

/// Call visit(word) for each word that the last `width` letters of a pattern match.
template <class Visit>
void for_each_match(Code code, int width, Visit&& visit, Word prefix = 0) {
    if (width == 0) return visit(prefix);
    for (unsigned bases = letter_at(code, width, 0); bases; bases &= bases - 1) {
        for_each_match(code, width - 1, visit, prefix << 2 | std::countr_zero(bases));
    }
}

/// How many more letters of two, three and four bases a pattern may take.
struct Limits {
    int twofold, threefold, fourfold;

    constexpr Limits after(unsigned letter) const {
        const int bases = 0x4332322132212110 >> 4 * letter & 15;
        return {twofold - (bases == 2), threefold - (bases == 3), fourfold - (bases == 4)};
    }
    constexpr bool kept() const { return (twofold | threefold | fourfold) >= 0; }
    constexpr bool allow(Code code) const {
        Limits left = *this;
        for (; code; code >>= 4) left = left.after(code & 15);
        return left.kept();
    }
    constexpr Limits within(Limits other) const {
        return {std::min(twofold, other.twofold), std::min(threefold, other.threefold),
                std::min(fourfold, other.fourfold)};
    }
    bool operator==(const Limits&) const = default;
};

struct Space {
    int width;
    Limits limits;
    bool both_strands;
};

/// Of a pattern and its reverse complement, which score alike on two strands, the one that counts.
constexpr Code canonical(Code code, const Space& space) {
    return space.both_strands ? std::min(code, opposite(code, space.width)) : code;
}

/// A pattern with the sums of its words' cells, in single precision.
struct Candidate {
    Code code;
    float count, expected;
};

/// A few sequences are kept as bit sets. One bit short of 32, a set's size indexes 32 entries.
inline constexpr int sequences_per_set = 31, max_sets = 2;

inline constexpr std::uint32_t octaves = 32;

/// What a candidate needs in order to matter. Each sieve reads one of the two.
struct Cutoff {
    // Entry k serves counts up to 2^k, and the last serves all. They never rise.
    float least_exponents[octaves] = {};
    float most_expected[32 * max_sets] = {};  // by its number of sequences; never falling
};
}  // namespace motifsmith::iupac
