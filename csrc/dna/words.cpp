#include "dna/words.hpp"

namespace motifsmith {
std::vector<Word> site_words(const Sequences& sequences, std::span<const Site> sites, int width) {
    require_word_width(width);
    require_inside(sequences, sites, width);
    std::vector<Word> words;
    words.reserve(sites.size());
    for (const Site site : sites) {
        Word word = 0;
        for (const auto base : sequences.bases.subspan(position_of(site), width)) {
            word = word << 2 | (base & 3);
        }
        words.push_back(is_reverse(site) ? reverse_complement(word, width) : word);
    }
    return words;
}
}  // namespace motifsmith
