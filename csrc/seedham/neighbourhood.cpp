#include "seedham/neighbourhood.hpp"

namespace motifsmith::seedham {
namespace {
void extend_ball(const Pattern& seed, int column, Word prefix, int budget, std::size_t max_words,
                 std::vector<Word>& ball) {
    if (column == seed.width()) {
        if (ball.size() == max_words) throw std::length_error("too many words");
        return ball.push_back(prefix);
    }
    for (int base = 0; base < 4; ++base) {
        const int left = budget - !seed.allows(column, base);
        if (left >= 0) extend_ball(seed, column + 1, prefix << 2 | base, left, max_words, ball);
    }
}
}  // namespace

std::vector<Site> dominant_sites(Runtime& runtime, const Sequences& sequences,
                                 std::span<const Site> sites, const Pattern& seed,
                                 bool both_strands, int gap) {
    const int width = seed.width();
    require_inside(sequences, sites, width);
    require(gap >= 0, "the gap is not negative");
    const SeedDistance distance(seed, both_strands);
    const auto dominates = [&](std::size_t position) {
        const std::size_t index = sequences.index_at(position);
        const std::size_t first =
            position - std::min<std::size_t>(gap, position - sequences.starts[index]);
        const std::size_t last =
            std::min<std::size_t>(position + gap + 1, sequences.starts[index + 1]);
        int own = width + 1, rival = width + 1;
        for_each_word(sequences.windows_from({first, last}, width), width,
                      [&](std::size_t start, Word word) {
                          int& nearest = first + start == position ? own : rival;
                          nearest = std::min(nearest, distance(word));
                      });
        return own < rival;
    };

    const auto blocks = split(sites.size(), 1 << 14);
    std::vector<std::vector<Site>> kept(blocks.size());
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (const Site site : sites.subspan(blocks[block].begin, blocks[block].size())) {
            if (dominates(position_of(site))) kept[block].push_back(site);
        }
    });
    return concatenate(std::move(kept));
}

std::vector<Word> hamming_ball(const Pattern& seed, int radius, std::size_t max_words) {
    std::vector<Word> ball;
    extend_ball(seed, 0, 0, std::max(radius, 0), max_words, ball);
    return ball;
}

std::vector<double> multinomial_counts(const Pattern& seed, int radius, std::span<const Word> words,
                                       std::span<const double> weights) {
    require(words.size() == weights.size(), "each word needs a weight");
    const int width = seed.width();
    std::vector<double> counts(4 * width);
    for (std::size_t i = 0; i < words.size(); ++i) {
        const int distance = seed.distance(words[i]);
        if (distance > radius) continue;
        const bool on_rim = distance == radius && radius > 0;
        for (int column = 0; column < width; ++column) {
            const int base = base_at(words[i], width, column);
            if (!on_rim || !seed.allows(column, base)) counts[4 * column + base] += weights[i];
        }
    }
    return counts;
}
}  // namespace motifsmith::seedham
