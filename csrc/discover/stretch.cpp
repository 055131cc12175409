#include "discover/stretch.hpp"

#include <algorithm>
#include <cmath>

namespace motifsmith::discover {
namespace {
constexpr double gap_cost = 0.25;  // of a column's cost, for a blank one inside the motif
constexpr double vague_bits = 0.5;
constexpr Row uniform{0.25, 0.25, 0.25, 0.25};

Row smoothed(const Row& counts, double pseudocount) {
    return normalised(counts, {pseudocount, pseudocount, pseudocount, pseudocount});
}

/// The log2 likelihood ratio of the counts under two distributions.
double gain(const Row& counts, const Row& shares, const Row& other) {
    double bits = 0;
    for (int base = 0; base < 4; ++base)
        bits += counts[base] * std::log2(shares[base] / other[base]);
    return bits;
}

/// The composition of the frame's vague columns, or of its vaguer half.
Row surroundings(const CountMatrix& counts) {
    std::vector<double> bits;
    for (const Row& column : counts) {
        const Row shares = smoothed(column, 1);
        bits.push_back(gain(shares, shares, uniform));
    }
    auto ordered = bits;
    const auto median = ordered.begin() + ordered.size() / 2;
    std::ranges::nth_element(ordered, median);
    Row total{};
    for (std::size_t j = 0; j < counts.size(); ++j) {
        if (bits[j] > std::max(*median, vague_bits)) continue;
        for (int base = 0; base < 4; ++base) total[base] += counts[j][base];
    }
    return smoothed(total, 5);
}
}  // namespace

Range best_stretch(const CountMatrix& counts, double pseudocount, double cost, Range widths) {
    require(widths.begin > 0 && widths.begin < widths.end && widths.begin <= counts.size(),
            "no width fits in the frame");
    const Row around = surroundings(counts);
    std::vector<double> totals{0};
    for (const Row& column : counts) {
        // A column must stand out from its surroundings, and be one that a reader would see.
        const Row shares = smoothed(column, pseudocount);
        const double bits =
            std::min(gain(column, shares, around), gain(column, shares, uniform) + cost / 2);
        totals.push_back(totals.back() + std::max(bits - cost, -gap_cost * cost));
    }
    Range best{0, widths.begin};
    for (std::size_t begin = 0; begin < counts.size(); ++begin) {
        for (auto end = begin + widths.begin; end < totals.size() && end - begin < widths.end;
             ++end) {
            if (totals[end] - totals[begin] > totals[best.end] - totals[best.begin]) {
                best = {begin, end};
            }
        }
    }
    return best;
}
}  // namespace motifsmith::discover
