#pragma once
#include <cstdint>
#include <utility>
#include <vector>

#include "dna/words.hpp"

namespace motifsmith {
inline constexpr int max_table_width = 12;

/// Add one to cells[cell_of(word)] for each window of the forward strand.
///
/// Each worker has a table of its own, so large tables get few workers.
template <class CellOf>
std::vector<std::uint32_t> tally_words(Runtime& runtime, const Sequences& sequences, int width,
                                       std::size_t cells, CellOf cell_of) {
    constexpr std::size_t cached_cells = 1 << 17;
    require(sequences.bases.size() <= UINT32_MAX, "too many bases for 32-bit counts");
    const auto blocks = split(sequences.bases.size(), std::max<std::size_t>(cells / 4, 1 << 18));
    const unsigned workers = std::min<std::size_t>(runtime.workers(blocks.size()),
                                                   std::max<std::size_t>((1 << 25) / cells, 1));
    std::vector<std::vector<std::uint32_t>> tables(workers);
    for (auto& table : tables) table = zeros<std::uint32_t>(cells);
    runtime.for_each(
        blocks.size(),
        [&](std::size_t block, unsigned worker) {
            std::uint32_t* table = tables[worker].data();
            const auto bases = sequences.windows_from(blocks[block], width);
            if (cells <= cached_cells) {
                return for_each_word(bases, width,
                                     [=](std::size_t, Word word) { ++table[cell_of(word)]; });
            }
            // Each cell is fetched some words before it is raised, so that many misses overlap.
            std::uint32_t spare = 0, *waiting[64];
            std::ranges::fill(waiting, &spare);
            std::size_t turn = 0;
            for_each_word(bases, width, [&, table, cell_of](std::size_t, Word word) {
                std::uint32_t* cell = table + cell_of(word);
                __builtin_prefetch(cell);
                ++*std::exchange(waiting[turn++ % std::size(waiting)], cell);
            });
            for (std::uint32_t* cell : waiting) ++*cell;
        },
        workers);
    for (unsigned worker = 1; worker < workers; ++worker) {
        for (std::size_t cell = 0; cell < cells; ++cell) tables[0][cell] += tables[worker][cell];
    }
    return std::move(tables[0]);
}

/// The number of forward-strand occurrences of each of the 4^width words.
std::vector<std::uint32_t> count_words(Runtime& runtime, const Sequences& sequences, int width);

/// The same by place: counts[bin * 4^width + word].
///
/// A window's offset is that of its middle from its sequence's middle, rounded down. `bins` has an
/// odd size, and gives the bin of each offset; its middle entry is that of offset 0, and its end
/// entries serve all that lie further out.
std::vector<std::uint32_t> count_words_by_offset(const Sequences& sequences, int width,
                                                 std::span<const std::uint8_t> bins);
}  // namespace motifsmith
