#include <algorithm>
#include <cmath>
#include <numeric>

#include "index/hamming_scan.hpp"
#include "seme/phases.hpp"
#include "seme/preferences.hpp"
#include "stats/chi_square.hpp"

namespace motifsmith::seme {
namespace {
constexpr double column_level = 0.01;       // of the test, over all the columns tried
constexpr double least_column_bits = 0.03;  // thousands of sites make any trace significant
// A few dozen sites pass no test over all columns. But a column beside a short motif is likely to
// belong to it, so that one needs only a weak test and a strong preference.
constexpr int short_motif = 8;
constexpr double neighbour_level = 0.1, least_neighbour_bits = 0.1;
constexpr double least_start_share = 0.1;  // of the seed's occurrences taken for sites
constexpr double pseudocount = 0.25;
constexpr double tolerance = 0.005;
constexpr int max_rounds = 100;

double divergence(const Row& shares, const Row& background) {
    double bits = 0;
    for (int base = 0; base < 4; ++base) {
        if (shares[base] > 0) bits += shares[base] * std::log2(shares[base] / background[base]);
    }
    return bits;
}

/// The seed's letters share `mass` among their own bases, and the rest among the others.
Row seed_column(const Pattern& seed, int column, double mass) {
    const int allowed = std::popcount(seed.letters()[column]);
    Row row;
    for (int base = 0; base < 4; ++base) {
        row[base] = seed.allows(column, base) ? mass / allowed : (1 - mass) / (4 - allowed);
    }
    return normalised(row);
}

class Extension {
public:
    Extension(Runtime& runtime, const em::Foreground& foreground, const Pattern& seed,
              int max_width, const Row& composition)
        : runtime_(runtime),
          seed_(seed),
          max_width_(max_width),
          composition_(composition),
          sample_(runtime, foreground,
                  hamming_scan(runtime, foreground.sequences(), seed, 0, foreground.both_strands(),
                               SIZE_MAX),
                  {}, seed.width(), max_width - seed.width()),
          learned_(sample_.frame_width()) {
        model_.first = sample_.margin();
        for (int j = 0; j < seed.width(); ++j) model_.matrix.push_back(seed_column(seed, j, 1));
        sample_.share_overlaps(std::vector<float>(sample_.size(), 1e6), seed.width());
        model_.sites = std::max(excess_occurrences(), least_start_share * sample_.size());
    }

    Candidate run() {
        for (int round = 0; round < max_rounds && sample_.size(); ++round) {
            const auto expectation = em::expect(runtime_, sample_, model_);
            const CountMatrix counts =
                sample_.counts(runtime_, expectation.shares, 0, sample_.frame_width());
            const CountMatrix own(counts.begin() + model_.first, counts.begin() + end());
            std::vector<bool> fixed(learned_.begin() + model_.first, learned_.begin() + end());
            fixed.flip();
            const double change = em::maximise(model_, own, expectation, sample_.possible_sites(),
                                               pseudocount, fixed);
            if (add_preferences(model_, expectation, sample_.possible_sites())) {
                em::maximise(model_, own, expectation, sample_.possible_sites(), pseudocount,
                             fixed);
            } else if (const auto column = next_column(counts, expectation)) {
                add_column(*column, counts[*column]);
                sample_.share_overlaps(expectation.odds, model_.matrix.size());
            } else if (change < tolerance) {
                break;
            }
        }
        Candidate candidate{
            model_, model_.matrix, {}, em::log_likelihood(runtime_, sample_, model_), {}};
        for (int column = model_.first; column < end(); ++column)
            candidate.gaps.push_back(is_free(column));
        for (int j = 0; j < seed_.width(); ++j) {
            const double allowed = std::popcount(seed_.letters()[j]);
            candidate.diluted[sample_.margin() + j - model_.first] =
                seed_column(seed_, j, 0.5 + (allowed - 1) / 6);
        }
        return candidate;
    }

private:
    int end() const { return model_.first + model_.matrix.size(); }

    bool is_free(int column) const {
        const int in_seed = column - sample_.margin();
        return !learned_[column] && (in_seed < 0 || in_seed >= seed_.width());
    }

    /// How many more occurrences there are than the background explains.
    double excess_occurrences() {
        const auto odds = sample_.odds(runtime_, log_odds(model_.matrix), model_.first, true);
        double occurrences = 0, total_odds = 0;
        for (std::size_t i = 0; i < sample_.size(); ++i) {
            occurrences += sample_.weights()[i];
            total_odds += sample_.weights()[i] * odds[i];
        }
        return total_odds > 0 ? occurrences * (1 - sample_.possible_sites().total / total_odds) : 0;
    }

    /// The free column of the largest gain G(j) in equation 5, if it passes the test.
    ///
    /// It is compared with the other free columns, not with the whole input: sites often lie in
    /// stretches of unusual composition, and that is no part of the motif.
    std::optional<int> next_column(const CountMatrix& counts,
                                   const em::Expectation& expectation) const {
        Row surroundings = composition_;
        int tried = 0;
        for (int column = 0; column < sample_.frame_width(); ++column) {
            if (!is_free(column)) continue;
            ++tried;
            for (int base = 0; base < 4; ++base) surroundings[base] += counts[column][base];
        }
        surroundings = tried >= 8 ? normalised(surroundings) : composition_;

        // A sum of posteriors varies as a count of (sum)^2 / (sum of squares) whole sites does.
        const auto& shares = expectation.shares;
        const double worth = expectation.sites /
                             std::inner_product(shares.begin(), shares.end(), shares.begin(), 1e-9);
        const auto best_within = [&](int width, double least_bits,
                                     double level) -> std::optional<int> {
            int best = -1;
            double best_gain = 0;
            const int last = std::min(sample_.frame_width(), model_.first + width);
            for (int column = std::max(0, end() - width); column < last; ++column) {
                if (!is_free(column)) continue;
                const double bits = divergence(normalised(counts[column]), surroundings);
                if (bits >= least_bits && bits * sum(counts[column]) > best_gain) {
                    best = column;
                    best_gain = bits * sum(counts[column]);
                }
            }
            if (best < 0) return {};
            Row effective = counts[best];
            for (double& count : effective) count *= worth;
            if (chi_square_pvalue(effective, surroundings) > level) return {};
            return best;
        };

        // At first most occurrences are chance ones, and they dilute every column.
        const bool few_columns = std::ranges::count(learned_, true) < 2;
        const auto column = best_within(max_width_, few_columns ? 0 : least_column_bits,
                                        column_level / std::max(tried, 1));
        const int width = model_.matrix.size();
        if (column || width >= std::min(short_motif, max_width_)) return column;
        return best_within(width + 1, least_neighbour_bits, neighbour_level);
    }

    void add_column(int column, const Row& counts) {
        auto& matrix = model_.matrix;
        matrix.insert(matrix.end(), std::max(column + 1 - end(), 0), composition_);
        matrix.insert(matrix.begin(), std::max(model_.first - column, 0), composition_);
        model_.first = std::min(model_.first, column);
        matrix[column - model_.first] = normalised(counts, composition_);
        learned_[column] = true;
    }

    Runtime& runtime_;
    const Pattern& seed_;
    int max_width_;
    Row composition_;
    em::Sample sample_;
    em::Model model_;
    std::vector<bool> learned_;  // by column of the frame
};
}  // namespace

Candidate extend(Runtime& runtime, const em::Foreground& foreground, const Pattern& seed,
                 int max_width, const Row& composition) {
    require(max_width >= seed.width(), "the seed is wider than the motif may be");
    return Extension(runtime, foreground, seed, max_width, composition).run();
}
}  // namespace motifsmith::seme
