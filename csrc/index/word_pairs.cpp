#include "index/word_pairs.hpp"

#include "dna/words.hpp"

namespace motifsmith {
std::vector<std::uint32_t> count_word_pairs(Runtime& runtime, const Sequences& sequences,
                                            int max_gap) {
    require(max_gap >= 1 && max_gap <= max_word_width - 6, "the gap must be 1 to 26");
    constexpr std::size_t pairs = 4096;
    const auto blocks = split(sequences.bases.size(), 1 << 16);
    std::vector tables(runtime.workers(blocks.size()), std::vector<std::uint32_t>(pairs * max_gap));
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned worker) {
        const auto bases = sequences.windows_from(blocks[block], max_gap + 6);
        std::vector<std::uint8_t> words(bases.size());
        std::vector<Range> runs;  // of the starts of 3-letter words with no unknown base between
        for_each_word(bases, 3, [&](std::size_t start, Word word) {
            words[start] = word;
            if (runs.empty() || runs.back().end != start) runs.push_back({start, start});
            ++runs.back().end;
        });
        for (int gap = 1; gap <= max_gap; ++gap) {
            std::uint32_t* table = &tables[worker][pairs * (gap - 1)];
            const std::uint8_t* left = words.data();
            const std::size_t step = 3 + gap;
            for (const Range run : runs) {
                if (run.size() <= step) continue;
                const std::size_t end = std::min(run.end - step, blocks[block].size());
                for (std::size_t i = run.begin; i < end; ++i)
                    ++table[64 * left[i] + left[i + step]];
            }
        }
    });
    for (std::size_t worker = 1; worker < tables.size(); ++worker) {
        for (std::size_t cell = 0; cell < tables[0].size(); ++cell)
            tables[0][cell] += tables[worker][cell];
    }
    return std::move(tables[0]);
}
}  // namespace motifsmith
