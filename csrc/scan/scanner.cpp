#include "scan/scanner.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/random.hpp"
#include "scan/losses.hpp"

namespace motifsmith {
namespace {
constexpr std::size_t stretch = max_scored_windows;  // small enough for the L1 cache
static_assert(stretch == loss_windows);
constexpr std::size_t block_bases = 32 * stretch;
constexpr int most_lost = lost - 1;

using Columns = std::span<const ColumnScores>;

double best_score(Columns columns) {
    double total = 0;
    for (const auto& column : columns) total += std::ranges::max(column);
    return total;
}

/// Losses in whole `unit`s, after adding `rounding`. With no `reverse`, that strand is lost.
std::vector<ColumnLosses> losses_of(Columns forward, Columns reverse, double unit,
                                    double rounding) {
    const auto in_units = [&](Columns columns, std::size_t j) {
        std::array<std::uint8_t, 16> losses;
        losses.fill(lost);
        for (int base = 0; base < 4 && j < columns.size(); ++base) {
            const double units =
                (std::ranges::max(columns[j]) - columns[j][base]) / unit + rounding;
            if (units < lost) losses[base] = units;
        }
        return losses;
    };
    std::vector<ColumnLosses> losses;
    for (std::size_t j = 0; j < forward.size(); ++j) {
        losses.push_back({in_units(forward, j), in_units(reverse, j)});
    }
    return losses;
}

/// Call score(site, loss) for each window within its limit, and keep those that reach `least`.
template <class Score>
ScoredSites sites_within(Runtime& runtime, std::span<const std::uint8_t> bases,
                         std::span<const ColumnLosses> losses, std::span<const std::uint8_t> limits,
                         std::uint64_t seed, float least, Score score) {
    const auto find = MOTIFSMITH_PICK(runtime.level(), find_within_limits);
    const auto blocks = split(bases.size(), block_bases);
    std::vector<std::vector<Site>> sites(blocks.size());
    std::vector<std::vector<float>> scores(blocks.size());
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        std::uint32_t found[2 * stretch + 1];
        std::uint8_t padded[stretch + max_scored_width];
        for (auto begin = blocks[block].begin; begin < blocks[block].end; begin += stretch) {
            const auto rest = bases.subspan(begin);
            if (rest.size() < sizeof padded) {
                std::fill(std::ranges::copy(rest, padded).out, std::end(padded), unknown);
            }
            Random random(seed, begin);
            const auto place = [&] { return &limits[random.below(limits.size() - stretch + 1)]; };
            const std::size_t count =
                find(rest.size() < sizeof padded ? padded : rest.data(),
                     std::min(rest.size(), stretch), losses, {place(), place()}, found);

            std::size_t kept = sites[block].size();
            sites[block].resize(kept + count);
            scores[block].resize(kept + count);
            for (const std::uint32_t hit : std::span(found, count)) {
                const Site site = sites[block][kept] = make_site(begin, false) + hit / 256;
                kept += (scores[block][kept] = score(site, hit % 256)) >= least;
            }
            sites[block].resize(kept);
            scores[block].resize(kept);
        }
    });
    return {concatenate(std::move(sites)), concatenate(std::move(scores))};
}
}  // namespace

Scanner::Scanner(Runtime& runtime, const Sequences& sequences, const LogOddsMatrix& weights,
                 bool both_strands)
    : runtime_(runtime), sequences_(sequences), columns_(column_scores(weights, -INFINITY)) {
    require(!weights.empty() && weights.size() <= max_scored_width,
            "a matrix has 1 to 256 columns");
    if (both_strands) reverse_columns_ = column_scores(reverse_complement(weights), -INFINITY);
}

ScoredSites Scanner::best_sites() const {
    const auto score = MOTIFSMITH_PICK(runtime_.level(), score_windows);
    const auto largest = MOTIFSMITH_PICK(runtime_.level(), find_largest);
    const auto starts = sequences_.starts;
    ScoredSites best{{}, std::vector<float>(sequences_.size(), -INFINITY)};
    for (const auto start : starts.first(sequences_.size()))
        best.sites.push_back(make_site(start, false));

    const auto blocks = sequences_.blocks(block_bases);
    runtime_.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        alignas(64) float scores[2][stretch + group] = {};
        const float *forward = scores[0], *reverse = scores[!reverse_columns_.empty()];
        std::size_t index = blocks[block].begin;
        const std::size_t last = starts[blocks[block].end];
        for (std::size_t first = starts[index]; first < last; first += stretch) {
            if (first % block_bases < stretch) runtime_.checkpoint();
            const std::size_t size = std::min(stretch, last - first);
            score(sequences_.bases.subspan(first), size, columns_, scores[0], reverse_columns_,
                  scores[1]);
            for (std::size_t begin = 0; begin < size;) {
                const std::size_t sequence_end = starts[index + 1] - first;
                const std::size_t end = std::min(sequence_end, size);
                const std::size_t top =
                    begin + largest(forward + begin, reverse + begin, end - begin);
                const float either = std::max(forward[top], reverse[top]);
                if (either > best.scores[index]) {
                    best.scores[index] = either;
                    best.sites[index] = make_site(first + top, reverse[top] > forward[top]);
                }
                index += end == sequence_end;
                begin = end;
            }
        }
    });
    return best;
}

ScoredSites Scanner::sites_above(float threshold) const {
    // Losses are rounded down, and the slack covers the rounding of floats, so no site is missed.
    double slack = 1e-6;
    for (const auto& column : columns_) {
        for (const float weight : column)
            slack += std::isfinite(weight) ? 1e-4 * std::abs(weight) : 0;
    }
    const double range = best_score(columns_) - threshold + slack;
    if (!(range > 0)) return {};
    const auto losses = losses_of(columns_, reverse_columns_, range / most_lost, 0);
    const std::vector<std::uint8_t> limits(stretch, most_lost);
    return sites_within(
        runtime_, sequences_.bases, losses, limits, 0, threshold, [&](Site site, int) {
            const std::uint8_t* base = &sequences_.bases[position_of(site)];
            float score = 0;
            for (const auto& column : is_reverse(site) ? reverse_columns_ : columns_)
                score += column[*base++];
            return score;
        });
}

ScoredSites Scanner::separate_sites_above(float threshold) const {
    auto [sites, scores] = sites_above(threshold);
    std::size_t runs = 0, run_end = 0;
    for (std::size_t i = 0; i < sites.size(); ++i) {
        const bool opens_run = position_of(sites[i]) >= run_end;
        run_end = position_of(sites[i]) + columns_.size();
        runs += opens_run;
        if (opens_run || scores[i] > scores[runs - 1]) {
            sites[runs - 1] = sites[i];
            scores[runs - 1] = scores[i];
        }
    }
    sites.resize(runs);
    scores.resize(runs);
    return {std::move(sites), std::move(scores)};
}

ScoredSites Scanner::draw(double rate, std::span<const float> log_draws, std::uint64_t seed) const {
    require(rate > 0, "the sampling rate must be positive");
    require(log_draws.size() >= stretch, "too few draws");
    // A window is taken if top - its loss reaches its draw. An infinite rate makes every loss 0.
    const double lowest_draw = -std::log2(2.0 * log_draws.size()) - 0.01;
    const double top = best_score(columns_) + std::log2(rate);
    const double unit = (top - lowest_draw) / (most_lost - 1);
    if (!(unit > 0)) return {};
    std::vector<std::uint8_t> limits(log_draws.size(), 1);
    std::array<float, 256> weights;
    weights.fill(1);
    if (std::isfinite(unit)) {
        const float first = 1 + top / unit, per_bit = 1 / unit;
        std::ranges::transform(log_draws, limits.begin(), [=](float draw) {
            return static_cast<int>(std::max(first - draw * per_bit, 0.0f));
        });
        for (int loss = 1; loss < 256; ++loss) {
            weights[loss] = std::exp2(std::max((loss - 1) * unit - top, 0.0));
        }
    }
    // Even the best window loses one unit, so that a limit of 0 lets none pass.
    auto losses = losses_of(columns_, reverse_columns_, unit, 0.5);
    for (auto* strand : {&losses[0].forward, &losses[0].reverse}) {
        for (auto& loss : *strand) loss += loss < lost;
    }
    return sites_within(runtime_, sequences_.bases, losses, limits, seed, 0,
                        [&](Site, int loss) { return weights[loss]; });
}
}  // namespace motifsmith
