#include "dna/markov.hpp"

#include <cmath>

#include "runtime/random.hpp"

namespace motifsmith {
Markov::Markov(std::span<const double> frequencies) {
    const int width = std::countr_zero(frequencies.size()) / 2;
    require(
        width >= 1 && width <= max_markov_order + 1 && frequencies.size() == Word{1} << 2 * width,
        "a Markov model needs 4^(order + 1) frequencies, for an order of 0 to 5");
    for (const double frequency : frequencies) {
        require(frequency > 0 && std::isfinite(frequency), "frequencies must be positive");
    }
    transitions_.resize(width);
    std::vector<double> words(frequencies.begin(), frequencies.end());
    for (int context = width - 1; context >= 0; --context) {
        std::vector<double> prefixes(words.size() / 4);
        for (std::size_t word = 0; word < words.size(); ++word) prefixes[word / 4] += words[word];
        for (std::size_t word = 0; word < words.size(); ++word) words[word] /= prefixes[word / 4];
        transitions_[context] = std::move(words);
        words = std::move(prefixes);
    }
}

double Markov::probability(Word word, int width) const {
    double product = 1;
    for (int column = 0; column < width; ++column) {
        product *= conditional(word >> 2 * (width - 1 - column), column);
    }
    return product;
}

std::vector<std::uint8_t> sample_sequences(Runtime& runtime, const Markov& model, std::size_t count,
                                           std::size_t length, std::uint64_t seed) {
    require(length < Word{1} << 32 && count < Word{1} << 32, "too many bases");
    std::vector<std::uint8_t> bases;
    runtime.fill(bases, count * (length + 1), unknown);
    const auto blocks = split(count, 1 + (1 << 16) / (length + 1));
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t index = blocks[block].begin; index < blocks[block].end; ++index) {
            Random random(seed, index);
            Word word = 0;
            for (std::size_t i = 0; i < length; ++i) {
                if (i % (1 << 20) == (1 << 20) - 1) runtime.checkpoint();
                word <<= 2;
                double rest = random.uniform();
                int base = 0;
                for (int below = 0; below < 3; ++below) {
                    rest -= model.conditional(word + below, i);
                    base += rest >= 0;
                }
                word += bases[index * (length + 1) + i] = base;
            }
        }
    });
    return bases;
}
}  // namespace motifsmith
