#include "index/copies.hpp"

#include <algorithm>

#include "dna/words.hpp"
#include "runtime/random.hpp"

namespace motifsmith {
std::vector<std::uint8_t> mask_copies(Runtime& runtime, const Sequences& sequences) {
    // Only one window in eight is looked up, chosen by its letters so that copies agree. A long
    // copy is then masked but for a few bases at its ends.
    constexpr Word one_in = 8;
    constexpr std::size_t longest_island = 64;  // between two copies it is one too, with mutations
    constexpr int shortest_copy = 16;           // shorter reads coincide by chance
    std::vector<std::uint8_t> bases(sequences.bases.begin(), sequences.bases.end());
    std::vector<Word> seen(std::bit_ceil(2 * (bases.size() / one_in + sequences.size())));
    std::size_t room = seen.size() - seen.size() / 8 - 1;
    const auto was_seen = [&](Word key) {
        std::size_t slot = key / one_in & (seen.size() - 1);
        while (seen[slot] && seen[slot] != key) slot = (slot + 1) & (seen.size() - 1);
        if (seen[slot]) return true;
        if (room) --room, seen[slot] = key;
        return false;
    };

    for (std::size_t index = 0; index < sequences.size(); ++index) {
        if (index % 1024 == 0) runtime.checkpoint();
        const std::size_t length = sequences.length(index);
        const int width = std::min<std::size_t>(length, max_word_width);
        if (width < shortest_copy) continue;
        std::uint8_t* own = &bases[sequences.starts[index]];
        std::size_t copy_end = 0;
        for_each_word(sequences[index], width, [&](std::size_t start, Word word) {
            const Word key = scramble(std::min(word, reverse_complement(word, width)) + width);
            const bool at_an_end = start == 0 || start + width == length;
            if ((at_an_end || key % one_in == 0) && was_seen(key)) {
                const bool bridged = copy_end > 0 && start <= copy_end + longest_island;
                std::fill(own + (bridged ? std::min(copy_end, start) : start), own + start + width,
                          unknown);
                copy_end = start + width;
            }
        });
    }
    return bases;
}
}  // namespace motifsmith
