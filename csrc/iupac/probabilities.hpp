#pragma once
#include "dna/markov.hpp"

namespace motifsmith::iupac {
/// Write the probability of every word of `width` after the `known` bases of `context`, times
/// `scale`.
inline void word_probabilities(const Markov& model, int width, double scale, float* words,
                               Word context, int known) {
    words[0] = scale;
    for (int column = 0; column < width; ++column) {
        const Word before = context << 2 * (column + 1);
        for (Word word = word_mask(column + 1) + 1; word-- > 0;) {
            words[word] = words[word >> 2] * model.conditional(before | word, known + column);
        }
    }
}
}  // namespace motifsmith::iupac
