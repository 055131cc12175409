// Each sequence's best window, for many matrices in turn. A vector lane holds a sequence.
#pragma once
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "dna/sequences.hpp"
#include "scan/prefilter.hpp"

namespace motifsmith {
inline constexpr std::size_t best_lanes = 64;
inline constexpr std::size_t best_rows = 128;  // a window's start fits in a byte
inline constexpr std::size_t best_width = 32;  // wider matrices would be rounded too coarsely

/// A matrix's losses against its best word. Each is two digits, so that bytes can add them.
struct DigitLosses {
    std::size_t width;
    int low_bits;
    bool both_strands;
    std::vector<PairLosses> high, low;
};

/// Sequences in pieces of up to best_rows windows, with 64 pieces side by side.
class BestWindows {
public:
    BestWindows(Runtime& runtime, const Sequences& sequences);

    /// The whole steps of loss that a matrix of that width may have in all.
    static int steps(std::size_t width);

    /// losses: the matrices end to end, losses[4 * column + base], in steps.
    ///
    /// Returns two rows for each matrix, with an entry for each sequence. The first has its best
    /// window's steps(width) + 1 less the loss, or 0 if it has no window. The second has its start.
    /// Of equals, the leftmost is taken.
    std::vector<std::int32_t> search(Runtime& runtime, std::span<const double> losses,
                                     std::span<const std::int64_t> widths, bool both_strands) const;

private:
    struct Piece {
        std::uint32_t sequence, start;
    };
    struct Group {
        std::size_t first_row, rows;
        bool is_whole;  // it holds 64 sequences of one piece each
    };

    std::size_t sequences_;
    std::vector<Piece> pieces_;
    std::vector<Group> groups_;
    std::vector<std::size_t> block_groups_{0};  // where blocks of whole sequences start
    std::vector<std::uint8_t> pairs_, known_;   // [row][lane]: as in prefilter; known bases ahead
};

/// How many of `marks` reach each value from 0 to `top`.
std::vector<std::int64_t> count_reaching(std::span<const std::int32_t> marks, std::size_t top);

/// For each lane, the least loss and its row. With no window, the loss has a fatal high digit.
struct LeastLosses {
    std::array<std::uint16_t, best_lanes> losses;
    std::array<std::uint8_t, best_lanes> rows;
};

template <Level>
LeastLosses least_losses(const std::uint8_t* pairs, const std::uint8_t* known, std::size_t rows,
                         const DigitLosses& losses);
}  // namespace motifsmith
