#include "index/word_table.hpp"

namespace motifsmith {
namespace {
/// In a table of four cells, each increment would wait for the last.
std::vector<std::uint32_t> count_bases(Runtime& runtime, std::span<const std::uint8_t> bases) {
    require(bases.size() <= UINT32_MAX, "too many bases for 32-bit counts");
    const auto blocks = split(bases.size(), 1 << 18);
    std::atomic<std::uint32_t> counts[4] = {};
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        const auto part = bases.subspan(blocks[block].begin, blocks[block].size());
        for (std::uint8_t base = 0; base < 4; ++base) counts[base] += count_of(base, part);
    });
    return {counts[0], counts[1], counts[2], counts[3]};
}
}  // namespace

std::vector<std::uint32_t> count_words(Runtime& runtime, const Sequences& sequences, int width) {
    require(width >= 1 && width <= max_table_width, "a word table has a width of 1 to 12");
    if (width == 1) return count_bases(runtime, sequences.bases);
    return tally_words(runtime, sequences, width, word_mask(width) + 1,
                       [](Word word) { return word; });
}
}  // namespace motifsmith
