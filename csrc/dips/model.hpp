// The hidden Markov model of the w-score. At each step it plants a site of one of the motifs, or
// else one background base. Everything is kept as odds against the parse without sites.
#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "dna/markov.hpp"

namespace motifsmith::dips {
inline constexpr int max_motif_width = 100;

/// A matrix is looked up three columns at a time, by the triplet that starts there.
inline constexpr int triplets = 64;
constexpr int triplets_in(int width) { return (width + 2) / 3; }

/// Call visit(k, column, base) for the cells of a matrix that triplet `index` of a window meets.
/// k is 0 for a forward site and 1 for a reverse one.
template <class Visit>
[[gnu::always_inline]] inline void for_each_cell(int width, int index, int triplet, Visit&& visit) {
    for (int offset = 3 * index; offset < width && offset < 3 * index + 3; ++offset) {
        const int base = base_at(triplet, 3, offset % 3);
        visit(0, offset, base);
        visit(1, width - 1 - offset, 3 - base);
    }
}

/// One sequence, prepared for scoring.
struct Text {
    std::vector<std::uint8_t> triplets;  // that starts at each base
    std::vector<double> surprise;        // 1 / (4 P(background step emits this base)); 0 if unknown

    Text(std::span<const std::uint8_t> bases, const Markov& background, double background_share);
};

/// A matrix's odds against uniform bases.
class MotifOdds {
public:
    /// probabilities[4 * column + base]. Two strands share the odds equally.
    MotifOdds(std::span<const double> probabilities, bool both_strands);

    std::size_t width() const { return width_; }

    /// The odds of a forward and of a reverse site, for the window whose triplets start here.
    std::array<double, 2> odds(const std::uint8_t* window) const {
        Strands product = shares_;
        for (const auto& entries : table_) {
            product *= entries[*window];
            window += 3;
        }
        return {product[0], product[1]};
    }

private:
    using Strands = double __attribute__((vector_size(16)));  // forward and reverse

    std::size_t width_;
    Strands shares_;
    std::vector<std::array<Strands, triplets>> table_;
};

/// The motifs that compete for the bases of some sequences.
struct Model {
    Markov background;
    std::vector<MotifOdds> motifs;
    std::vector<double> densities;  // transition probabilities: a row for all, or one per sequence
    bool both_strands;

    std::span<const double> densities_in(std::size_t sequence) const {
        const std::size_t row = densities.size() == motifs.size() ? 0 : sequence;
        return std::span(densities).subspan(row * motifs.size(), motifs.size());
    }
    double background_share(std::size_t sequence) const;
    std::size_t widest() const;

    /// Throws std::invalid_argument unless the densities fit the sequences and leave `spare` over.
    void validate(const Sequences& sequences, double spare = 0) const;
};
}  // namespace motifsmith::dips
