#pragma once
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "dna/sequences.hpp"

namespace motifsmith {
/// Up to 32 bases, two bits each, the first base highest: words sort as their letters do.
using Word = std::uint64_t;
inline constexpr int max_word_width = 32;

constexpr Word word_mask(int width) { return width ? ~Word{0} >> (64 - 2 * width) : 0; }

constexpr int base_at(Word word, int width, int column) {
    return word >> 2 * (width - 1 - column) & 3;
}

constexpr Word reverse_complement(Word word, int width) {
    word = __builtin_bswap64(~word);
    word = (word & 0x0f0f0f0f0f0f0f0f) << 4 | (word >> 4 & 0x0f0f0f0f0f0f0f0f);
    word = (word & 0x3333333333333333) << 2 | (word >> 2 & 0x3333333333333333);
    return word >> (64 - 2 * width);
}

constexpr int hamming_distance(Word a, Word b) {
    const Word differing = a ^ b;
    return std::popcount((differing | differing >> 1) & 0x5555555555555555);
}

inline void require_word_width(int width) {
    require(width >= 1 && width <= max_word_width, "a word has 1 to 32 letters");
}

/// Call visit(start, word) for each window of `bases` that has no unknown base, in order.
template <class Visit>
void for_each_word(std::span<const std::uint8_t> bases, int width, Visit&& visit) {
    const Word mask = word_mask(width);
    Word word = 0;
    std::size_t first_end = width - 1;  // of the next window that is free of unknown bases
    for (std::size_t end = 0; end < bases.size(); ++end) {
        const std::uint8_t base = bases[end];
        word = 4 * word + base;  // an unknown base spoils only letters that no window will use
        if (base == unknown) first_end = end + width;
        if (end >= first_end) visit(end + 1 - width, word & mask);
    }
}

/// The word of each site, as read on its strand. The sites must have no unknown base.
std::vector<Word> site_words(const Sequences& sequences, std::span<const Site> sites, int width);
}  // namespace motifsmith
