#include "em/foreground.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>
#include <numeric>
#include <utility>

#include "runtime/random.hpp"

namespace motifsmith::em {
namespace {
constexpr std::size_t draws = 1 << 14;

/// Evenly spaced draws in random order. Any stretch of them is then a fair sample.
std::vector<float> shuffled_log_draws(std::uint64_t seed) {
    Random random(seed, 0);
    std::vector<float> logs(draws);
    for (std::size_t i = 0; i < draws; ++i) {
        logs[i] = std::log2((i + 0.5f) / draws);
        std::swap(logs[i], logs[random.below(i + 1)]);
    }
    return logs;
}
}  // namespace

Foreground::Foreground(Runtime& runtime, const Sequences& sequences, std::span<const Markov> models,
                       std::span<const std::uint8_t> classes, bool both_strands,
                       SiteDistribution distribution, std::uint64_t seed)
    : sequences_(sequences),
      both_strands_(both_strands),
      distribution_(distribution),
      seed_(seed),
      log_draws_(shuffled_log_draws(seed)) {
    require(sequences.size() > 0 && !models.empty(), "EM needs sequences and a background");
    require(classes.empty() ||
                (classes.size() == sequences.size() && std::ranges::max(classes) < models.size()),
            "each sequence needs the class of a model");
    find_runs();
    sum_background(runtime, models, classes);
    place_edges();
}

void Foreground::sum_background(Runtime& runtime, std::span<const Markov> models,
                                std::span<const std::uint8_t> classes) {
    // Each word is stored below a marker bit, which tells how long it is.
    std::vector<std::vector<std::int32_t>> tables;
    for (const Markov& model : models) {
        auto& table = tables.emplace_back(8 << 2 * model.order());
        for (int context = 0; context <= model.order(); ++context) {
            std::size_t marked = 4 << 2 * context;
            for (const double chance : model.transitions(context)) {
                table[marked++] = std::lround(std::log2(4 * chance) * fixed_point);
            }
        }
    }
    runtime.fill(cumulative_, sequences_.bases.size());
    const auto blocks = sequences_.blocks(1 << 16);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        auto run = std::ranges::lower_bound(runs_, blocks[block].begin, {}, &Run::index);
        for (std::size_t index = blocks[block].begin; index < blocks[block].end; ++index) {
            const auto& table = tables[classes.empty() ? 0 : classes[index]];
            const std::size_t marker = table.size() / 2;  // of the longest words
            const std::int32_t* longest = &table[marker];
            const auto bases = sequences_[index];
            std::uint32_t* totals = &cumulative_[sequences_.starts[index]] + 1;
            std::uint32_t total = 0;
            std::size_t i = 0;
            for (; run != runs_.end() && run->index == index; ++run) {
                const std::size_t end = run->end;
                for (; i < run->begin; ++i) totals[i] = total;
                std::size_t word = 1;
                for (; i < end && 4 * word < marker; ++i)
                    totals[i] = total += table[word = 4 * word + bases[i]];
#pragma GCC unroll 4
                for (; i < end; ++i) {
                    word = 4 * word + bases[i];
                    totals[i] = total += longest[word & (marker - 1)];
                }
            }
            std::fill(totals + i, totals + bases.size(), total);
        }
    });
}

void Foreground::find_runs() {
    for (std::uint32_t index = 0; index < sequences_.size(); ++index) {
        const auto bases = sequences_[index];
        for (std::uint32_t begin = 0; begin < bases.size(); ++begin) {
            if (bases[begin] == unknown) continue;
            const void* stop = std::memchr(&bases[begin], unknown, bases.size() + 1 - begin);
            const std::uint32_t end = static_cast<const std::uint8_t*>(stop) - bases.data();
            runs_.push_back({index, begin, end});
            begin = end;
        }
    }
}

void Foreground::place_edges() {
    std::map<std::int64_t, double> lengths;
    for (std::size_t begin = 0, end = 0; begin < sequences_.size(); begin = end) {
        const std::size_t length = sequences_.length(begin);
        while (end < sequences_.size() && sequences_.length(end) == length) ++end;
        lengths[length] += end - begin;
    }
    const auto bases_within = [&](std::int64_t span) {
        double bases = 0;
        for (const auto& [length, copies] : lengths) bases += copies * std::min(length, span);
        return bases;
    };
    const std::int64_t longest = lengths.rbegin()->first;
    constexpr int middle = position_bins / 2;
    for (int ring = 0; ring < middle; ++ring) {
        const double wanted = bases_within(longest) * (2 * ring + 1) / position_bins;
        std::int64_t low = 0, high = longest;
        while (low < high) {
            const std::int64_t span = (low + high) / 2;
            bases_within(span) < wanted ? low = span + 1 : high = span;
        }
        edges_[middle + ring] = low;
        edges_[middle - 1 - ring] = 1 - low;
    }
}

std::vector<double> Foreground::position_edges() const {
    std::vector<double> edges;
    for (const auto edge : edges_) edges.push_back((edge - 0.5) / 2);
    return edges;
}

PossibleSites Foreground::possible_sites(int width) const {
    const double strands = 1 + both_strands_;
    const auto windows_in = [&](const Run& run) {
        return std::max<std::int64_t>(std::int64_t{run.end} - run.begin - width + 1, 0);
    };
    PossibleSites possible;
    if (distribution_ == SiteDistribution::zoops) {
        possible.windows.resize(sequences_.size());
        for (const Run& run : runs_) possible.windows[run.index] += strands * windows_in(run);
    }
    // Sums over the windows that start before each edge, and over all. No step waits for another.
    std::array<double, position_bins> before{}, firsts{};
    std::int64_t length = -1;
    const auto add = [&](const Run& run, double weight) {
        if (const std::int64_t own = sequences_.length(run.index); own != length) {
            length = own;
            for (std::size_t i = 0; i < edges_.size(); ++i)
                firsts[i] = (edges_[i] + length - width + 1) >> 1;
            firsts.back() = length;
        }
        const double windows = windows_in(run), begin = run.begin;
        for (int bin = 0; bin < position_bins; ++bin) {
            before[bin] += weight * std::min(std::max(firsts[bin], begin) - begin, windows);
        }
        possible.rank[rank_bin(run.index)] += weight * windows;
    };
    // Whole sequences of one length come in long rows, and each row is added once.
    const auto alike = [&](const Run& a, const Run& b) {
        return a.begin == b.begin && a.end == b.end && rank_bin(a.index) == rank_bin(b.index) &&
               sequences_.length(a.index) == sequences_.length(b.index);
    };
    double weight = 0;
    for (auto run = runs_.begin(); run != runs_.end(); ++run) {
        if (windows_in(*run) == 0) continue;
        weight += possible.windows.empty() ? strands : strands / possible.windows[run->index];
        if (run + 1 == runs_.end() || !alike(*run, run[1])) add(*run, std::exchange(weight, 0));
    }
    std::adjacent_difference(before.begin(), before.end(), possible.position.begin());
    for (const double part : possible.rank) possible.total += part;
    if (possible.total == 0) return possible;
    for (double& share : possible.position) share /= possible.total;
    for (double& share : possible.rank) share /= possible.total;
    return possible;
}
}  // namespace motifsmith::em
