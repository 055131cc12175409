#include "dips/scorer.hpp"

#include <algorithm>
#include <cmath>

namespace motifsmith::dips {
namespace {
constexpr std::size_t block_bases = 1 << 16;
constexpr std::size_t batch_size = 16;  // candidates in a task: the lanes of the widest register

/// How many bases the forward variables may go without growing by more than `limit`.
///
/// largest[j] bounds the odds of a site of widths[j]. The variables grow by at most `rate` a
/// base if one step of the recurrence does, and a site may reach back before the period.
int safe_period(const simd::WScoreText& text, std::span<const double> largest, double limit) {
    double rate = 1, step = 2;
    while (!(step <= 1) && rate < limit) {
        rate *= 1.05;
        step = 1 / rate;
        for (std::size_t j = 0; j < largest.size(); ++j) {
            step += largest[j] * std::pow(rate, -text.widths[j]);
        }
    }
    return static_cast<int>(std::log(limit) / std::log(rate)) - text.reach;
}
}  // namespace

Scorer::Scorer(Runtime& runtime, const Sequences& sequences, const Model& known, int width,
               double density, bool precise)
    : blocks_(sequences.blocks(block_bases)) {
    require_word_width(width);
    require(density > 0, "the density must be positive");
    known.validate(sequences, density);
    auto& widths = text_.widths = {width};
    std::vector<std::size_t> array_of;  // each known motif
    for (const Matrix& motif : known.motifs) {
        const int own = motif.width();
        array_of.push_back(std::find(widths.begin() + 1, widths.end(), own) - widths.begin());
        if (array_of.back() == widths.size()) widths.push_back(own);
    }
    text_.starts = sequences.starts;
    text_.reach = std::ranges::max(widths);
    text_.both_strands = known.both_strands;

    const std::size_t size = sequences.bases.size() + 2 * text_.reach;
    std::vector<double> odds(widths.size() * size);
    text_.triplets.resize(size);
    const auto prepare = [&](std::size_t index) {
        const Text text(sequences[index], known.background,
                        known.background_share(index) - density);
        const std::size_t origin = text_.reach + sequences.starts[index];
        const auto densities = known.densities_in(index);
        std::ranges::copy(text.triplets, text_.triplets.begin() + origin);
        std::array<double, max_motif_width + 1> surprises{1};  // of the windows from `start`
        for (std::size_t start = 0, length = text.surprise.size(); start < length; ++start) {
            if (start % 1024 == 0) runtime.checkpoint();
            for (int i = 0; i < text_.reach; ++i) {
                surprises[i + 1] = start + i < length ? surprises[i] * text.surprise[start + i] : 0;
            }
            odds[origin + start] = surprises[width] * density / (known.both_strands ? 2 : 1);
            for (std::size_t m = 0; m < densities.size(); ++m) {
                const Matrix& motif = known.motifs[m];
                if (start + motif.width() > length) continue;
                const auto [forward, reverse] = motif.odds(&text.triplets[start]);
                odds[array_of[m] * size + origin + start] +=
                    surprises[motif.width()] * densities[m] * (forward + reverse);
            }
        }
    };
    runtime.for_each(blocks_.size(), [&](std::size_t block, unsigned) {
        for (std::size_t index = blocks_[block].begin; index < blocks_[block].end; ++index) {
            prepare(index);
        }
    });

    std::vector<double> largest;
    for (const Range array : split(odds.size(), size)) {
        largest.push_back(std::ranges::max(std::span(odds).subspan(array.begin, size)));
    }
    largest[0] *= 2 * std::pow(4.0, width);
    text_.period = safe_period(text_, largest, 1e30);
    if (precise || text_.period < text_.reach) {
        text_.period = safe_period(text_, largest, 1e290);
        if (text_.period < text_.reach) throw std::overflow_error("the odds of a site overflow");
        text_.odds = std::move(odds);
    } else {
        text_.odds = std::vector<float>(odds.begin(), odds.end());
    }
}

std::size_t Scorer::count(std::span<const double> matrices) const {
    require(matrices.size() % cells() == 0, "the matrices are not of the scorer's width");
    for (const double cell : matrices) require(cell >= 0 && cell <= 1, "not a probability");
    return matrices.size() / cells();
}

std::vector<double> Scorer::wscores(Runtime& runtime, std::span<const double> matrices) const {
    const auto batches = split(count(matrices), batch_size);
    std::vector<double> scores(matrices.size() / cells() * sequences());
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), simd::candidate_wscores);
    runtime.for_each(batches.size() * blocks_.size(), [&](std::size_t task, unsigned) {
        const Range batch = batches[task % batches.size()];
        kernel(text_, blocks_[task / batches.size()],
               matrices.subspan(batch.begin * cells(), batch.size() * cells()),
               &scores[batch.begin * sequences()]);
    });
    return scores;
}

std::vector<double> Scorer::gradients(Runtime& runtime, std::span<const double> matrices,
                                      std::span<const double> slopes) const {
    const auto batches = split(count(matrices), batch_size);
    require(slopes.size() == matrices.size() / cells() * sequences(),
            "give a slope per matrix and sequence");
    std::vector<double> parts(blocks_.size() * matrices.size());
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), simd::candidate_gradients);
    runtime.for_each(batches.size() * blocks_.size(), [&](std::size_t task, unsigned) {
        const Range batch = batches[task % batches.size()];
        const std::size_t block = task / batches.size();
        kernel(text_, blocks_[block],
               matrices.subspan(batch.begin * cells(), batch.size() * cells()),
               &slopes[batch.begin * sequences()],
               &parts[block * matrices.size() + batch.begin * cells()]);
    });
    std::vector<double> sums(matrices.size());
    for (std::size_t i = 0; i < parts.size(); ++i) sums[i % sums.size()] += parts[i];
    return sums;
}
}  // namespace motifsmith::dips
