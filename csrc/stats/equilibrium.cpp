#include "stats/equilibrium.hpp"

#include <cmath>

#include "dna/markov.hpp"

namespace motifsmith {
namespace {
constexpr int max_steps = 2000;
constexpr double tolerance = 1e-13;
constexpr double rest = 0.1;  // a chain that can stay where it is cannot oscillate
}  // namespace

std::vector<double> equilibrium(std::span<const double> frequencies) {
    const Markov model(frequencies);
    const auto transitions = model.transitions(model.order());
    const Word last_context = word_mask(model.order());
    std::vector<double> words(frequencies.begin(), frequencies.end()), contexts(last_context + 1);
    for (Word word = 0; word < words.size(); ++word) contexts[word >> 2] += words[word];

    bool settled = false;
    for (int step = 0; step < max_steps && !settled; ++step) {
        std::vector<double> following(contexts.size());
        for (Word word = 0; word < words.size(); ++word) {
            words[word] = contexts[word >> 2] * transitions[word];
            following[word & last_context] += words[word];
        }
        settled = true;
        for (Word context = 0; context <= last_context; ++context) {
            settled &=
                std::abs(following[context] - contexts[context]) < tolerance * contexts[context];
            contexts[context] = rest * contexts[context] + (1 - rest) * following[context];
        }
    }
    return words;
}
}  // namespace motifsmith
