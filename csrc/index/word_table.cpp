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

std::vector<std::uint32_t> count_words_by_offset(const Sequences& sequences, int width,
                                                 std::span<const std::uint8_t> bins) {
    require(width >= 1 && width <= 8 && bins.size() % 2,
            "give 1 to 8 letters and an odd number of offsets");
    std::vector<std::uint32_t> counts((std::ranges::max(bins) + 1) << 2 * width);
    const std::int64_t last = bins.size() - 1;
    for (std::size_t index = 0; index < sequences.size(); ++index) {
        const std::int64_t first = last / 2 + ((width - std::ssize(sequences[index])) >> 1);
        for_each_word(sequences[index], width, [&](std::int64_t start, Word word) {
            ++counts[bins[std::clamp<std::int64_t>(first + start, 0, last)] << 2 * width | word];
        });
    }
    return counts;
}
}  // namespace motifsmith
