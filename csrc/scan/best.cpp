#include "scan/best.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace motifsmith {
namespace {
constexpr std::uint32_t no_sequence = ~0u;
constexpr std::size_t groups_per_block = 32;

/// The low digits of all pairs of columns must add up within a byte.
int low_bits(std::size_t width) { return std::min(5, 8 - int(std::bit_width((width - 1) / 2))); }

DigitLosses digits_of(std::span<const double> losses, bool both_strands) {
    const std::size_t width = losses.size() / 4;
    DigitLosses digits{width, low_bits(width), both_strands, {}, {}};
    const auto loss = [&](std::size_t column, int base, bool reverse) {
        if (column == width) return 0.0;
        return reverse ? losses[4 * (width - 1 - column) + 3 - base] : losses[4 * column + base];
    };
    double worst = 0;
    for (std::size_t column = 0; column < width; ++column) {
        const auto row = losses.subspan(4 * column, 4);
        require(std::ranges::all_of(row, [](double value) { return value >= 0; }),
                "a loss is negative");
        worst += std::ranges::max(row);
    }
    require(worst + width <= BestWindows::steps(width), "the losses are too large");
    for (std::size_t first = 0; first < width; first += 2) {
        PairLosses &high = digits.high.emplace_back(), &low = digits.low.emplace_back();
        for (int pair = 0; pair < 16; ++pair) {
            for (const bool reverse : {false, true}) {
                // Columns are rounded one by one, so that both strands of a word lose the same.
                const long steps = std::lround(loss(first, pair / 4, reverse)) +
                                   std::lround(loss(first + 1, pair % 4, reverse));
                (reverse ? high.reverse : high.forward)[pair] = steps >> digits.low_bits;
                (reverse ? low.reverse : low.forward)[pair] = steps & ((1 << digits.low_bits) - 1);
            }
        }
    }
    return digits;
}
}  // namespace

std::vector<std::int64_t> count_reaching(std::span<const std::int32_t> marks, std::size_t top) {
    std::vector<std::int64_t> counts(top + 1);
    for (const std::size_t mark : marks) ++counts[std::min(mark, top)];
    std::partial_sum(counts.rbegin(), counts.rend(), counts.rbegin());
    return counts;
}

int BestWindows::steps(std::size_t width) {
    require(width >= 1 && width <= best_width, "a matrix has 1 to 32 columns");
    return (fatal_loss << low_bits(width)) - 1;
}

BestWindows::BestWindows(Runtime& runtime, const Sequences& sequences)
    : sequences_(sequences.size()) {
    const auto close_block = [&] {
        pieces_.resize((pieces_.size() + best_lanes - 1) / best_lanes * best_lanes,
                       {no_sequence, 0});
        block_groups_.push_back(pieces_.size() / best_lanes);
    };
    for (std::uint32_t index = 0; index < sequences.size(); ++index) {
        for (std::size_t start = 0; start < sequences.length(index); start += best_rows) {
            pieces_.push_back({index, std::uint32_t(start)});
        }
        if (pieces_.size() >= (block_groups_.back() + groups_per_block) * best_lanes) close_block();
    }
    close_block();

    const auto bases_of = [&](Piece piece) {
        if (piece.sequence == no_sequence) return std::span<const std::uint8_t>();
        const auto rest = sequences[piece.sequence].subspan(piece.start);
        return rest.first(std::min(rest.size(), best_rows + best_width));
    };
    std::size_t rows = 0;
    for (std::size_t first = 0; first < pieces_.size(); first += best_lanes) {
        std::size_t longest = 0;
        for (std::size_t i = first; i < first + best_lanes; ++i)
            longest = std::max(longest, bases_of(pieces_[i]).size());
        const Piece one = pieces_[first], last = pieces_[first + best_lanes - 1];
        groups_.push_back({rows, longest,
                           one.start == 0 && last.sequence == one.sequence + best_lanes - 1 &&
                               longest <= best_rows});
        rows += longest + 1;  // an odd width reads one more
    }
    runtime.fill(pairs_, rows * best_lanes);
    runtime.fill(known_, rows * best_lanes);
    runtime.for_each(groups_.size(), [&](std::size_t group, unsigned) {
        for (std::size_t lane = 0; lane < best_lanes; ++lane) {
            const auto bases = bases_of(pieces_[group * best_lanes + lane]);
            std::uint8_t *pairs = &pairs_[groups_[group].first_row * best_lanes + lane],
                         *known = &known_[pairs - pairs_.data()];
            std::uint8_t next = 0, ahead = 0;
            for (std::size_t row = bases.size(); row-- > 0;) {
                const std::uint8_t base = bases[row];
                known[row * best_lanes] = ahead = base == unknown ? 0 : ahead + 1;
                pairs[row * best_lanes] = 4 * (base & 3) + next;
                next = base & 3;
            }
        }
    });
}

std::vector<std::int32_t> BestWindows::search(Runtime& runtime, std::span<const double> losses,
                                              std::span<const std::int64_t> widths,
                                              bool both_strands) const {
    std::vector<DigitLosses> matrices;
    for (const std::size_t width : widths) {
        require(width >= 1 && width <= best_width && 4 * width <= losses.size(),
                "each width needs its losses");
        matrices.push_back(digits_of(losses.first(4 * width), both_strands));
        losses = losses.subspan(4 * width);
    }
    auto found = zeros<std::int32_t>(2 * matrices.size() * sequences_);
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), least_losses);
    runtime.for_each(block_groups_.size() - 1, [&](std::size_t block, unsigned) {
        for (std::size_t group = block_groups_[block]; group < block_groups_[block + 1]; ++group) {
            if (group % groups_per_block == 0) runtime.checkpoint();
            const auto [first_row, rows, is_whole] = groups_[group];
            std::int32_t* marks = found.data();
            for (const DigitLosses& matrix : matrices) {
                const std::size_t windows =
                    std::min(std::max(rows + 1, matrix.width) - matrix.width, best_rows);
                const LeastLosses least = kernel(&pairs_[first_row * best_lanes],
                                                 &known_[first_row * best_lanes], windows, matrix);
                const int top = fatal_loss << matrix.low_bits;
                std::int32_t* const starts = marks + sequences_;
                const std::size_t first = pieces_[group * best_lanes].sequence;
                for (std::size_t lane = 0; is_whole && lane < best_lanes; ++lane) {
                    marks[first + lane] = top - least.losses[lane];
                    starts[first + lane] = least.rows[lane];
                }
                for (std::size_t lane = 0; !is_whole && lane < best_lanes; ++lane) {
                    const Piece piece = pieces_[group * best_lanes + lane];
                    const std::int32_t mark = top - least.losses[lane];
                    if (piece.sequence == no_sequence || mark <= marks[piece.sequence]) continue;
                    marks[piece.sequence] = mark;
                    starts[piece.sequence] = piece.start + least.rows[lane];
                }
                marks += 2 * sequences_;
            }
        }
    });
    return found;
}
}  // namespace motifsmith
