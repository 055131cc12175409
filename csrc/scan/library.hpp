// Many matrices of whole-number scores, searched for together.
#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "dna/sequences.hpp"
#include "scan/prefilter.hpp"

namespace motifsmith {
/// The chance of each total score, from 0 up.
///
/// steps:   scores of 0 or more, steps[4 * column + base].
/// chances: of each base in each column, laid out alike.
std::vector<double> score_distribution(std::span<const std::int32_t> steps,
                                       std::span<const double> chances);

/// Sites by position, then strand, then matrix.
struct Hits {
    std::vector<Site> sites;
    std::vector<std::int32_t> matrices, scores;
    std::vector<std::uint8_t> bases;  // of each site in turn, as read on its strand
};

class Library {
public:
    Library(Level level, bool both_strands) : level_(level), both_strands_(both_strands) {}

    /// steps: as for score_distribution. A site scores `threshold` or more.
    void add(std::span<const std::int32_t> steps, std::int32_t threshold);

    /// The sites whose leftmost base lies in `positions`. Many threads may search at once.
    Hits search(const Sequences& sequences, Range positions) const;

private:
    using Column = std::array<std::int32_t, 5>;  // an unknown base sinks any window
    struct Entry {
        std::array<std::vector<Column>, 2> strands;
        std::int32_t threshold;
        std::vector<PairLosses> losses;
    };
    struct Hit;

    std::vector<Hit> search_block(std::span<const std::uint8_t> bases, Range block) const;

    Level level_;
    bool both_strands_;
    std::size_t widest_ = 0;
    std::vector<Entry> entries_;
};
}  // namespace motifsmith
