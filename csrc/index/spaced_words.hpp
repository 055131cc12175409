#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "dna/sequences.hpp"

namespace motifsmith {
/// Words of 6 to 8 letters, with `gap` bases of any kind after the third.
struct Shape {
    int letters, gap;
    int span() const { return letters + gap; }
};

/// The forward-strand counts of the words of several shapes, kept current as bases are masked.
/// A window counts if all its bases are known, those of the gap too.
class SpacedWords {
public:
    static constexpr int max_span = 64;

    SpacedWords(Runtime& runtime, const Sequences& sequences, std::vector<Shape> shapes);

    /// masked: the sequences last counted, with more bases unknown.
    void recount(Runtime& runtime, const Sequences& masked);

    std::span<const Shape> shapes() const { return shapes_; }

    /// Indexed by the letters as a Word.
    std::span<const std::int32_t> counts(std::size_t shape) const { return tables_.at(shape); }

private:
    /// Take off the windows that are whole in `before`, and add those that are whole in `after`.
    /// Where both know a base, they agree.
    void update(Runtime& runtime, std::span<const std::uint8_t> before,
                std::span<const std::uint8_t> after);

    std::vector<Shape> shapes_;
    std::vector<std::vector<std::int32_t>> tables_;
    std::vector<std::uint8_t> bases_;
};
}  // namespace motifsmith
