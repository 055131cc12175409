#include "index/word_table.hpp"

namespace motifsmith {
std::vector<std::uint32_t> count_words(Runtime& runtime, const Sequences& sequences, int width) {
    require(width >= 1 && width <= max_table_width, "a word table has a width of 1 to 12");
    return tally_words(runtime, sequences, width, word_mask(width) + 1,
                       [](Word word) { return word; });
}
}  // namespace motifsmith
