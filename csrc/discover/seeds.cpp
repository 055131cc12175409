#include "discover/seeds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace motifsmith::discover {
namespace {
/// Compare two Poisson counts whose sets' sizes are in the ratio `scale`.
float log_likelihood_ratio(float ours, float theirs, float scale) {
    const float theirs_expected = (ours + theirs) / (1 + scale);
    return ours * std::log(ours / (scale * theirs_expected)) +
           theirs * std::log(std::max(theirs, 1.0f) / theirs_expected);
}

/// Logarithms are slow, so only the words that are two deviations ahead get one.
bool well_ahead(float ours, float theirs, float scale) {
    const float excess = ours - scale * theirs;
    return excess * std::abs(excess) > 4 * scale * (ours + theirs);
}
}  // namespace

SeedRanker::SeedRanker(Runtime& runtime, const std::vector<Sequences>& negatives,
                       const std::vector<Shape>& shapes, bool both_strands)
    : shapes_(shapes) {
    require(!negatives.empty(), "seeds need negatives");
    for (int letters = 6; letters <= 8; ++letters) {
        for (Word word = 0; word <= word_mask(letters); ++word) {
            const Word opposite = both_strands ? reverse_complement(word, letters) : word;
            if (word > opposite) continue;
            distinct_[letters].push_back({std::uint16_t(word), std::uint16_t(opposite)});
        }
    }
    for (const Sequences& sequences : negatives) {
        const SpacedWords counted(runtime, sequences, shapes);
        auto& tables = negatives_.emplace_back();
        for (const Shape shape : shapes) {
            require(shape.gap == 0 || shape.letters == 6, "a gap must lie in the middle");
            tables.push_back(fold(counted, tables.size()));
        }
    }
}

SeedRanker::Table SeedRanker::fold(const SpacedWords& words, std::size_t shape) const {
    const auto forward = words.counts(shape);
    const auto& listed = distinct(shapes_[shape]);
    require(forward.size() == word_mask(shapes_[shape].letters) + 1, "the shapes differ");
    Table table{std::vector<float>(listed.size()),
                std::max<float>(std::accumulate(forward.begin(), forward.end(), 0), 1)};
    for (std::size_t i = 0; i < listed.size(); ++i) {
        const auto [word, opposite] = listed[i];
        table.counts[i] = forward[word] + (word != opposite) * forward[opposite];
    }
    return table;
}

std::vector<Seed> SeedRanker::best(const SpacedWords& input, const std::vector<float>& costs,
                                   std::size_t wanted) const {
    require(input.shapes().size() == shapes_.size() && costs.size() == shapes_.size(),
            "each shape needs counts and a cost");
    struct Entry {
        float loss;
        std::uint32_t shape, index;
        float count, gain;
    };
    std::vector<Entry> entries;
    std::vector<float> windows;
    for (std::uint32_t shape = 0; shape < shapes_.size(); ++shape) {
        const Table ours = fold(input, shape);
        windows.push_back(ours.windows);
        std::vector<std::uint8_t> ahead(ours.counts.size(), true);
        for (const auto& set : negatives_) {
            const float scale = ours.windows / set[shape].windows;
            const float *own = ours.counts.data(), *other = set[shape].counts.data();
            std::uint8_t* flags = ahead.data();
            for (std::size_t i = 0, size = ahead.size(); i < size; ++i) {
                flags[i] &= (own[i] > 1) & well_ahead(own[i], other[i], scale);
            }
        }
        for (auto at = ahead.begin(); (at = std::find(at, ahead.end(), 1)) != ahead.end(); ++at) {
            const std::uint32_t i = at - ahead.begin();
            float gain = INFINITY;
            for (const auto& set : negatives_) {
                gain = std::min(gain, log_likelihood_ratio(ours.counts[i], set[shape].counts[i],
                                                           ours.windows / set[shape].windows));
            }
            if (gain > 0) entries.push_back({costs[shape] - gain, shape, i, ours.counts[i], gain});
        }
    }

    const auto last = entries.begin() + std::min(wanted, entries.size());
    std::ranges::partial_sort(entries, last, {}, [](const Entry& entry) {
        return std::tuple(entry.loss, entry.shape, entry.index);
    });
    std::vector<Seed> seeds;
    for (auto entry = entries.begin(); entry != last; ++entry) {
        const std::size_t shape = entry->shape;
        std::vector<NegativeCount> negatives;
        for (const auto& set : negatives_) {
            negatives.push_back({static_cast<int>(set[shape].counts[entry->index]),
                                 windows[shape] / set[shape].windows});
        }
        seeds.push_back({shape, distinct(shapes_[shape])[entry->index].word,
                         static_cast<int>(entry->count), std::move(negatives), entry->gain});
    }
    return seeds;
}
}  // namespace motifsmith::discover
