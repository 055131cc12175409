#pragma once
#include <vector>

#include "dna/words.hpp"
#include "index/spaced_words.hpp"

namespace motifsmith::discover {
/// A word's count in one set of negatives, and the size of the input over that set's.
struct NegativeCount {
    int count;
    float scale;
};

struct Seed {
    std::size_t shape;
    Word word;
    int count;
    std::vector<NegativeCount> negatives;
    float gain;  // the log likelihood ratio against the set that comes nearest
};

/// Ranks spaced words by how much commoner they are in the input than in every set of negatives.
class SeedRanker {
public:
    SeedRanker(Runtime& runtime, const std::vector<Sequences>& negatives,
               const std::vector<Shape>& shapes, bool both_strands);

    /// How many words of a shape differ, on the strands in use.
    std::size_t words(std::size_t shape) const { return distinct(shapes_.at(shape)).size(); }

    /// The `wanted` best by their gain less the cost of their shape, best first.
    std::vector<Seed> best(const SpacedWords& input, const std::vector<float>& costs,
                           std::size_t wanted) const;

private:
    /// A word, and the other under which its sites are counted on the forward strand.
    struct Strands {
        std::uint16_t word, opposite;
    };
    struct Table {
        std::vector<float> counts;  // of the distinct words
        float windows;
    };

    const std::vector<Strands>& distinct(Shape shape) const { return distinct_[shape.letters]; }
    Table fold(const SpacedWords& words, std::size_t shape) const;

    std::vector<Shape> shapes_;
    std::vector<Strands> distinct_[9];           // by the number of letters
    std::vector<std::vector<Table>> negatives_;  // [set][shape]
};
}  // namespace motifsmith::discover
