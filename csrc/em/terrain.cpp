#include "em/terrain.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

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

Terrain::Terrain(Runtime& runtime, const Sequences& sequences, std::span<const Markov> models,
                 std::span<const std::uint8_t> classes, bool both_strands, Occupancy occupancy,
                 std::uint64_t seed)
    : sequences_(sequences),
      both_strands_(both_strands),
      occupancy_(occupancy),
      seed_(seed),
      log_draws_(shuffled_log_draws(seed)) {
    require(sequences.size() > 0 && !models.empty(), "EM needs sequences and a background");
    require(classes.empty() ||
                (classes.size() == sequences.size() && std::ranges::max(classes) < models.size()),
            "each sequence needs the class of a model");
    sum_background(runtime, models, classes);
    find_runs();
    place_edges();
}

void Terrain::sum_background(Runtime& runtime, std::span<const Markov> models,
                             std::span<const std::uint8_t> classes) {
    std::vector<std::vector<std::vector<std::int32_t>>> tables;  // by model, context and word
    for (const Markov& model : models) {
        auto& by_context = tables.emplace_back(model.order() + 1);
        for (int context = 0; context <= model.order(); ++context) {
            for (const double chance : model.transitions(context)) {
                by_context[context].push_back(std::lround(std::log2(4 * chance) * fixed_point));
            }
        }
    }
    cumulative_.resize(sequences_.bases.size());
    const auto blocks = sequences_.blocks(1 << 17);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t index = blocks[block].begin; index < blocks[block].end; ++index) {
            const auto& table = tables[classes.empty() ? 0 : classes[index]];
            std::uint32_t* next = &cumulative_[sequences_.starts[index]];
            std::uint32_t total = 0;
            std::size_t context = 0, word = 0;
            for (const std::uint8_t base : sequences_[index]) {
                if (base == unknown) {
                    context = 0;
                } else {
                    word = word << 2 | base;
                    total += table[context][word & ((4u << 2 * context) - 1)];
                    context += context + 1 < table.size();
                }
                *++next = total;
            }
        }
    });
}

void Terrain::find_runs() {
    std::map<std::tuple<std::int64_t, std::int64_t, std::int64_t, int>, double> copies;
    for (std::size_t index = 0; index < sequences_.size(); ++index) {
        const auto bases = sequences_[index];
        for (auto begin = bases.begin(); begin < bases.end(); ++begin) {
            const auto end = std::find(begin, bases.end(), unknown);
            if (end > begin) {
                ++copies[{begin - bases.begin(), end - bases.begin(), bases.size(),
                          rank_bin(index)}];
            }
            begin = end;
        }
    }
    for (const auto& [run, count] : copies) {
        runs_.push_back({get<0>(run), get<1>(run), get<2>(run), get<3>(run), count});
    }
}

void Terrain::place_edges() {
    std::map<std::int64_t, double> lengths;
    for (std::size_t index = 0; index < sequences_.size(); ++index)
        ++lengths[sequences_.length(index)];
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

std::vector<double> Terrain::position_edges() const {
    std::vector<double> edges;
    for (const auto edge : edges_) edges.push_back((edge - 0.5) / 2);
    return edges;
}

Room Terrain::room(int width) const {
    Room room;
    double total = 0;
    for (const Run& run : runs_) {
        const std::int64_t end = run.end - width + 1;  // of the starts of windows
        if (end <= run.begin) continue;
        const double weight = occupancy_ == Occupancy::any ? run.copies * (1 + both_strands_)
                                                           : run.copies / (run.length - width + 1);
        std::int64_t begin = run.begin;
        for (int bin = 0; bin < position_bins; ++bin) {
            const std::int64_t next =
                bin + 1 == position_bins
                    ? end
                    : std::clamp((edges_[bin] + run.length - width + 1) >> 1, begin, end);
            room.position[bin] += weight * (next - begin);
            begin = next;
        }
        room.rank[run.rank_bin] += weight * (end - run.begin);
        total += weight * (end - run.begin);
    }
    if (total == 0) return room;
    for (double& share : room.position) share /= total;
    for (double& share : room.rank) share /= total;
    room.total = total;
    if (occupancy_ == Occupancy::at_most_one) {
        room.total = sequences_.size();
        room.rank = {};
        for (std::size_t index = 0; index < sequences_.size(); ++index) {
            room.rank[rank_bin(index)] += 1 / room.total;
        }
    }
    return room;
}
}  // namespace motifsmith::em
