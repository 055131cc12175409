#include "em/steps.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace motifsmith::em {
namespace {
constexpr double max_share = 0.999;  // of the possible sites, that may be true ones

template <std::size_t bins>
std::array<double, bins> preference(const std::optional<std::array<double, bins>>& shares,
                                    const std::array<double, bins>& possible) {
    std::array<double, bins> ratios;
    for (std::size_t bin = 0; bin < bins; ++bin) {
        ratios[bin] = shares && possible[bin] > 0 ? (*shares)[bin] / possible[bin] : 1;
    }
    return ratios;
}

template <std::size_t bins>
void learn(std::optional<std::array<double, bins>>& shares, const std::array<double, bins>& counts,
           const std::array<double, bins>& possible, double pseudocount) {
    const double prior = pseudocount * bins;
    const double total = std::accumulate(counts.begin(), counts.end(), prior);
    if (!shares || total == 0) return;
    for (std::size_t bin = 0; bin < bins; ++bin)
        (*shares)[bin] = (counts[bin] + prior * possible[bin]) / total;
}

/// The windows' posterior odds of being a site against there being none.
struct PosteriorOdds {
    std::vector<float> odds;
    double log_empty = 0;  // the log prior of no site anywhere

    PosteriorOdds(Runtime& runtime, Sample& sample, const Model& model)
        : odds(sample.odds(runtime, log_odds(model.matrix), model.first, true)) {
        const Foreground& foreground = sample.foreground();
        const PossibleSites& possible = sample.possible_sites();
        if (possible.total == 0) return;
        const bool per_sequence = foreground.distribution() == SiteDistribution::zoops;
        const auto by_position = preference(model.position, possible.position);
        auto by_rank = preference(model.rank, possible.rank);
        for (int bin = 0; bin < rank_bins; ++bin) {
            const double share = std::min(
                model.sites / possible.total * (per_sequence ? by_rank[bin] : 1), max_share);
            by_rank[bin] = share / (1 - share) * (per_sequence ? 1 : by_rank[bin]);
            log_empty += possible.total * possible.rank[bin] * std::log1p(-share);
        }
        const auto bins = sample.position_bins();
        const auto factors = sample.odds_factors();
        sample.for_each_rank([&](int rank, Range range) {
            float priors[position_bins];
            for (int bin = 0; bin < position_bins; ++bin)
                priors[bin] = by_rank[rank] * by_position[bin];
            for (std::size_t i = range.begin; i < range.end; ++i)
                odds[i] *= priors[bins[i]] * factors[i];
        });
    }
};

/// For each window, the total weighted odds of its sequence's windows.
std::vector<float> sequence_totals(const Sample& sample, std::span<const float> odds) {
    const auto indices = sample.indices();
    const auto weights = sample.weights();
    // A sequence has only a few sampled windows, so a loop over each would be mispredicted.
    std::vector<std::uint32_t> slots(sample.size());
    std::vector<float> sums(sample.size()), totals(odds.size());
    for (std::uint32_t i = 0, slot = 0; i < sample.size(); ++i) {
        slots[i] = slot += indices[i] != indices[i - (i > 0)];
        sums[slot] += weights[i] * odds[i];
    }
    for (std::size_t i = 0; i < sample.size(); ++i) totals[i] = sums[slots[i]];
    return totals;
}
}  // namespace

Expectation expect(Runtime& runtime, Sample& sample, const Model& model) {
    Expectation result;
    result.odds = PosteriorOdds(runtime, sample, model).odds;
    const auto& odds = result.odds;
    const auto weights = sample.weights();
    const bool alone = sample.foreground().distribution() == SiteDistribution::anr;
    result.shares = alone ? odds : sequence_totals(sample, odds);
    for (std::size_t i = 0; i < sample.size(); ++i) {
        result.shares[i] = odds[i] / (1 + result.shares[i]) * weights[i];
    }

    const auto bins = sample.position_bins();
    sample.for_each_rank([&](int rank, Range range) {
        PositionShares sums{};
        for (std::size_t i = range.begin; i < range.end; ++i) sums[bins[i]] += result.shares[i];
        for (int bin = 0; bin < position_bins; ++bin) {
            result.position[bin] += sums[bin];
            result.rank[rank] += sums[bin];
            result.sites += sums[bin];
        }
    });
    return result;
}

double maximise(Model& model, const CountMatrix& counts, const Expectation& expectation,
                const PossibleSites& possible, double pseudocount, const std::vector<bool>& fixed) {
    const Row pseudocounts{pseudocount, pseudocount, pseudocount, pseudocount};
    double change = 0;
    for (std::size_t j = 0; j < model.matrix.size(); ++j) {
        if (j < fixed.size() && fixed[j]) continue;
        const Row row = normalised(counts[j], pseudocounts);
        for (int base = 0; base < 4; ++base) {
            change = std::max(change, std::abs(row[base] - model.matrix[j][base]));
        }
        model.matrix[j] = row;
    }
    model.sites = expectation.sites;
    learn(model.position, expectation.position, possible.position, 4 * pseudocount);
    learn(model.rank, expectation.rank, possible.rank, 4 * pseudocount);
    return change;
}

Expectation converge(Runtime& runtime, Sample& sample, Model& model, int rounds, double tolerance,
                     double pseudocount, const std::vector<bool>& fixed) {
    for (int round = 1;; ++round) {
        const double sites_before = model.sites;
        Expectation expectation = expect(runtime, sample, model);
        const CountMatrix counts =
            sample.counts(runtime, expectation.shares, model.first, model.matrix.size());
        const double change =
            maximise(model, counts, expectation, sample.possible_sites(), pseudocount, fixed);
        const bool settled = change <= tolerance &&
                             std::abs(model.sites - sites_before) <= 4 * tolerance * sites_before;
        if (round >= rounds || settled) return expectation;
    }
}

double log_likelihood(Runtime& runtime, Sample& sample, const Model& model) {
    const PosteriorOdds posterior(runtime, sample, model);
    double total = posterior.log_empty;
    if (sample.foreground().distribution() == SiteDistribution::anr) {
        for (std::size_t i = 0; i < sample.size(); ++i) {
            total += sample.weights()[i] * std::log1p(static_cast<double>(posterior.odds[i]));
        }
    } else {
        const auto totals = sequence_totals(sample, posterior.odds);
        const auto indices = sample.indices();
        for (std::size_t i = 0; i < sample.size(); ++i) {
            if (i == 0 || indices[i] != indices[i - 1]) total += std::log1p(double{totals[i]});
        }
    }
    return total;
}

std::vector<Site> likeliest_sites(Runtime& runtime, Sample& sample, const Model& model) {
    const Sequences& sequences = sample.foreground().sequences();
    Expectation expectation = expect(runtime, sample, model);
    auto& odds = expectation.odds;
    for (std::size_t i = 0; i < sample.size(); ++i) odds[i] /= sample.excess(i);
    const int width = model.matrix.size();
    std::vector<std::uint32_t> order(sample.size());
    std::iota(order.begin(), order.end(), 0);
    const auto less_likely = [&](auto a, auto b) {
        return std::pair(odds[a], b) < std::pair(odds[b], a);
    };
    std::ranges::make_heap(order, less_likely);

    std::vector<bool> taken(sequences.bases.size());
    std::vector<Site> sites;
    for (; !order.empty() && sites.size() + 0.5 < expectation.sites; order.pop_back()) {
        std::ranges::pop_heap(order, less_likely);
        const std::size_t i = order.back(), index = sample.indices()[i];
        const std::int64_t left = sample.position(i, model.first, width);
        if (left < sequences.starts[index] || left + width >= sequences.starts[index + 1]) continue;
        const auto window = sequences.bases.subspan(left, width);
        if (taken[left] || taken[left + width - 1] || std::ranges::count(window, unknown)) continue;
        std::fill_n(taken.begin() + left, width, true);
        sites.push_back(make_site(left, is_reverse(sample.sites()[i])));
    }
    std::ranges::sort(sites);
    return sites;
}
}  // namespace motifsmith::em
