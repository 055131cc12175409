#include "compare/similarity.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

namespace motifsmith {
namespace {
using Floats = float __attribute__((vector_size(16)));
constexpr std::size_t lanes = 4;
constexpr std::size_t targets_per_block = 4096;
constexpr Row uniform{0.25, 0.25, 0.25, 0.25};

double squared_distance(const Row& a, const Row& b) {
    double total = 0;
    for (int base = 0; base < 4; ++base) total += (a[base] - b[base]) * (a[base] - b[base]);
    return total;
}

double squared_norm(std::span<const Row> columns) {
    double total = 1e-12;
    for (const Row& column : columns) total += squared_distance(column, uniform);
    return total;
}

/// A query less 1/4, laid out so that one load gives a base's values at consecutive offsets.
class SlidingQuery {
public:
    SlidingQuery(const Pwm& query, std::size_t margin) : width_(query.size()), margin_(margin) {
        for (int base = 0; base < 4; ++base) {
            values_[base].resize(width_ + 2 * margin + lanes);
            for (std::size_t i = 0; i < width_; ++i)
                values_[base][margin + i] = static_cast<float>(query[i][base] - 0.25);
        }
    }

    /// `target` is less 1/4 too, each value in every lane. Never below 0.
    float best_product(std::span<const std::array<Floats, 4>> target) const {
        Floats best = {};
        for (std::size_t at = margin_ + 1 - target.size(); at < margin_ + width_; at += lanes) {
            Floats sums[4] = {};
            for (std::size_t j = 0; j < target.size(); ++j) {
                for (int base = 0; base < 4; ++base) {
                    Floats values;
                    std::memcpy(&values, &values_[base][at + j], sizeof values);
                    sums[base] += values * target[j][base];
                }
            }
            const Floats products = (sums[0] + sums[1]) + (sums[2] + sums[3]);
            best = products > best ? products : best;
        }
        return std::max({best[0], best[1], best[2], best[3]});
    }

private:
    std::size_t width_, margin_;
    std::vector<float> values_[4];
};

/// Only the lower tail matters, so the steps divide the distance asked about and no more.
constexpr int steps = 128;
using Tail = std::array<double, steps + 1>;

Tail convolve(const Tail& a, const Tail& b) {
    Tail total{};
    for (int i = 0; i <= steps; ++i) {
        if (a[i] == 0) continue;
        for (int j = 0; i + j <= steps; ++j) total[i + j] += a[i] * b[j];
    }
    return total;
}

Tail distances_to_pool(const Row& column, std::span<const Row> pool, double scale,
                       bool both_strands) {
    Tail tail{};
    const Row strands[2] = {column, {column[3], column[2], column[1], column[0]}};
    const double share = 1.0 / (pool.size() << both_strands);
    for (int reverse = 0; reverse <= both_strands; ++reverse) {
        for (const Row& other : pool) {
            const double step = squared_distance(strands[reverse], other) * scale;
            if (step < steps + 1) tail[static_cast<int>(step)] += share;
        }
    }
    return tail;
}
}  // namespace

std::vector<float> similarities(Runtime& runtime, const Pwm& query, std::span<const Row> columns,
                                std::span<const std::int64_t> starts, bool both_strands) {
    require(!starts.empty() && starts.front() == 0 && starts.back() == std::ssize(columns),
            "the starts must span the columns");
    std::int64_t widest = 0;
    for (std::size_t k = 1; k < starts.size(); ++k) {
        require(starts[k] > starts[k - 1], "the starts must rise");
        widest = std::max(widest, starts[k] - starts[k - 1]);
    }
    const SlidingQuery forward(query, widest), reverse(reverse_complement(query), widest);
    const double norm = squared_norm(query);

    std::vector<float> cosines(starts.size() - 1);
    const auto blocks = split(cosines.size(), targets_per_block);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        std::vector<std::array<Floats, 4>> spread(widest);
        for (std::size_t k = blocks[block].begin; k < blocks[block].end; ++k) {
            const auto target = columns.subspan(starts[k], starts[k + 1] - starts[k]);
            for (std::size_t j = 0; j < target.size(); ++j) {
                for (int base = 0; base < 4; ++base)
                    spread[j][base] = static_cast<float>(target[j][base] - 0.25) - Floats{};
            }
            float product = forward.best_product({spread.data(), target.size()});
            if (both_strands)
                product = std::max(product, reverse.best_product({spread.data(), target.size()}));
            cosines[k] = static_cast<float>(product / std::sqrt(norm * squared_norm(target)));
        }
    });
    return cosines;
}

double chance_within(Runtime& runtime, const Pwm& query, std::span<const Row> pool, int width,
                     double distance, bool both_strands) {
    require(!pool.empty() && width > 0 && distance >= 0, "give a pool, a width and a distance");
    // Each column's distance is rounded down to a step, which can only raise the chance.
    const double scale = steps / (distance + 1e-9);
    const int size = static_cast<int>(query.size());
    std::vector<Tail> tails;
    std::vector<double> bare_before{0};  // the distance of columns that have none opposite
    for (const Row& column : query) {
        runtime.checkpoint();
        tails.push_back(distances_to_pool(column, pool, scale, both_strands));
        bare_before.push_back(bare_before.back() + squared_distance(column, uniform));
    }

    double chance = 0;
    for (int offset = 1 - width; offset < size; ++offset) {
        const int begin = std::max(offset, 0), end = std::min(offset + width, size);
        const double bare = bare_before[begin] + bare_before[size] - bare_before[end];
        const double allowed = steps - bare * scale;
        if (!(allowed >= 0)) continue;
        runtime.checkpoint();
        Tail total = tails[begin];
        for (int i = begin + 1; i < end; ++i) total = convolve(total, tails[i]);
        const int last = std::min(static_cast<int>(allowed), steps);
        chance += std::accumulate(total.begin(), total.begin() + last + 1, 0.0);
    }
    return std::min(chance * (1 + both_strands), 1.0);
}
}  // namespace motifsmith
