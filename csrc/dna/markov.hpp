#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "dna/words.hpp"

namespace motifsmith {
inline constexpr int max_markov_order = 5;

/// A Markov chain over bases, with the chains of lower order that start it.
class Markov {
public:
    /// frequencies: a positive weight for each of the 4^(order + 1) words of order + 1 letters.
    explicit Markov(std::span<const double> frequencies);

    int order() const { return static_cast<int>(transitions_.size()) - 1; }

    /// P(last letter | the `context` letters before it), indexed by words of context + 1 letters.
    std::span<const double> transitions(int context) const { return transitions_[context]; }

    /// The probability of the last letter of `word`, given the `known` letters before it.
    double conditional(Word word, std::size_t known) const {
        const int context = static_cast<int>(std::min<std::size_t>(known, order()));
        return transitions_[context][word & word_mask(context + 1)];
    }

    double probability(Word word, int width) const;

private:
    std::vector<std::vector<double>> transitions_;
};

/// `count` random sequences of `length`, each followed by an unknown base.
std::vector<std::uint8_t> sample_sequences(Runtime& runtime, const Markov& model, std::size_t count,
                                           std::size_t length, std::uint64_t seed);
}  // namespace motifsmith
