#include "index/spaced_words.hpp"

#include <algorithm>
#include <cstring>

#include "dna/words.hpp"

namespace motifsmith {
namespace {
constexpr int head_letters = 3, most_tail_letters = 5;

/// For each position, how many known bases start there, up to the widest span.
std::vector<std::uint8_t> known_ahead(std::span<const std::uint8_t> bases) {
    std::vector<std::uint8_t> ahead(bases.size() + SpacedWords::max_span);
    std::uint8_t* lengths = ahead.data();
    for (std::size_t i = 0; i < bases.size(); ++i) lengths[i] = bases[i] != unknown;
    // Doubling takes six passes, but unlike a running count they vectorise.
    for (std::uint8_t step = 1; step < SpacedWords::max_span; step *= 2) {
        for (std::size_t i = 0; i < bases.size(); ++i) {
            const std::uint8_t further = lengths[i + step];
            lengths[i] += lengths[i] == step ? further : 0;
        }
    }
    return ahead;
}

/// The word of five letters at each position, whichever text knows them.
std::vector<std::uint16_t> words_ahead(std::span<const std::uint8_t> before,
                                       std::span<const std::uint8_t> after) {
    const std::size_t size = after.size();
    std::vector<std::uint8_t> letters(size + most_tail_letters);
    // Unknown bases get varied letters: adding to one cell over and over is slow, even adding 0.
    for (std::size_t i = 0; i < size; ++i) {
        const std::uint8_t base = std::min(before[i], after[i]);
        letters[i] = base == unknown ? (i ^ i >> 2) & 3 : base;
    }
    std::vector<std::uint16_t> words(size + SpacedWords::max_span);
    for (std::size_t i = 0; i < size; ++i) {
        const std::uint8_t* next = &letters[i];
        words[i] = next[0] << 8 | next[1] << 6 | next[2] << 4 | next[3] << 2 | next[4];
    }
    return words;
}
}  // namespace

SpacedWords::SpacedWords(Runtime& runtime, const Sequences& sequences, std::vector<Shape> shapes)
    : shapes_(std::move(shapes)), bases_(sequences.bases.begin(), sequences.bases.end()) {
    require(bases_.size() <= INT32_MAX, "too many bases for 32-bit counts");
    for (const Shape shape : shapes_) {
        require(shape.letters >= 6 && shape.letters <= head_letters + most_tail_letters &&
                    shape.gap >= 0 && shape.gap <= max_span - shape.letters,
                "a spaced word has 6 to 8 letters within 64 bases");
        tables_.emplace_back(word_mask(shape.letters) + 1);
    }
    update(runtime, std::vector(bases_.size(), unknown), bases_);
}

void SpacedWords::recount(Runtime& runtime, const Sequences& masked) {
    require(masked.bases.size() == bases_.size(), "masking keeps the number of bases");
    std::size_t reach = 0;
    for (const Shape shape : shapes_) reach = std::max<std::size_t>(reach, shape.span() - 1);

    // Only windows that hold a changed base can change, so only their stretches are laid end to
    // end. A window across a seam holds none.
    std::vector<std::uint8_t> before, after;
    const std::size_t size = bases_.size();
    constexpr std::size_t step = 8;
    for (std::size_t at = 0, copied = 0; at < size; at += step) {
        if (at + step <= size && std::memcmp(&bases_[at], &masked.bases[at], step) == 0) continue;
        const std::size_t begin = std::max(copied, at - std::min(at, reach));
        copied = std::min(at + step + reach, size);
        before.insert(before.end(), bases_.begin() + begin, bases_.begin() + copied);
        after.insert(after.end(), masked.bases.begin() + begin, masked.bases.begin() + copied);
    }
    update(runtime, before, after);
    std::ranges::copy(masked.bases, bases_.begin());
}

void SpacedWords::update(Runtime& runtime, std::span<const std::uint8_t> before,
                         std::span<const std::uint8_t> after) {
    const auto known_before = known_ahead(before), known_after = known_ahead(after);
    const auto words = words_ahead(before, after);
    runtime.for_each(shapes_.size(), [&](std::size_t index, unsigned) {
        const Shape shape = shapes_[index];
        const std::uint8_t span = shape.span();
        // The masks tell the compiler that 16-bit lanes will do.
        const int tail_bits = 2 * (shape.letters - head_letters) & 15;
        const int spare_bits = (2 * most_tail_letters - tail_bits) & 15;
        std::int32_t* table = tables_[index].data();
        for (const Range range : split(after.size(), 1024)) {
            const std::uint16_t *heads = &words[range.begin],
                                *tails = heads + head_letters + shape.gap;
            const std::uint8_t *was = &known_before[range.begin], *is = &known_after[range.begin];
            std::uint16_t cells[1024];
            std::int8_t changes[1024];
            for (std::size_t i = 0; i < range.size(); ++i) {
                cells[i] = heads[i] >> 4 << tail_bits | tails[i] >> spare_bits;
                changes[i] = (is[i] >= span) - (was[i] >= span);
            }
#pragma GCC unroll 8
            for (std::size_t i = 0; i < range.size(); ++i) table[cells[i]] += changes[i];
        }
    });
}
}  // namespace motifsmith
