#include "scan/matrix.hpp"

#include <algorithm>
#include <cmath>

namespace motifsmith {
namespace {
double centred_product(const Pwm& a, const Pwm& b, int offset) {
    double product = 0;
    const int end = std::min<int>(a.size(), offset + b.size());
    for (int i = std::max(offset, 0); i < end; ++i) {
        for (int base = 0; base < 4; ++base) {
            product += (a[i][base] - 0.25) * (b[i - offset][base] - 0.25);
        }
    }
    return product;
}
}  // namespace

Row normalised(Row counts, const Row& pseudocounts) {
    for (int base = 0; base < 4; ++base) counts[base] += pseudocounts[base];
    const double total = sum(counts);
    for (double& count : counts) count = total > 0 ? count / total : 0.25;
    return counts;
}

Matrix reverse_complement(const Matrix& matrix) {
    Matrix opposite(matrix.rbegin(), matrix.rend());
    for (Row& row : opposite) std::ranges::reverse(row);
    return opposite;
}

LogOddsMatrix log_odds(const Pwm& probabilities) {
    LogOddsMatrix weights = probabilities;
    for (Row& row : weights) {
        for (double& value : row) value = std::log2(4 * value);
    }
    return weights;
}

std::vector<ColumnScores> column_scores(const LogOddsMatrix& weights, float unknown_score) {
    std::vector<ColumnScores> columns(weights.size());
    for (std::size_t j = 0; j < weights.size(); ++j) {
        columns[j].fill(unknown_score);
        std::ranges::copy(weights[j], columns[j].begin());
    }
    return columns;
}

Alignment align(const Pwm& a, const Pwm& b, bool both_strands) {
    Alignment best{-INFINITY, 0, 0, false};
    for (int reverse = 0; reverse <= both_strands; ++reverse) {
        const Pwm strand = reverse ? reverse_complement(b) : b;
        for (int offset = 1 - static_cast<int>(b.size()); offset < std::ssize(a); ++offset) {
            const double product = centred_product(a, strand, offset);
            if (product > best.cosine) best = {product, product, offset, reverse == 1};
        }
    }
    const double norm_a = centred_product(a, a, 0) + 1e-12,
                 norm_b = centred_product(b, b, 0) + 1e-12;
    best.cosine /= std::sqrt(norm_a * norm_b);
    best.overlap /= std::min(norm_a, norm_b);
    return best;
}
}  // namespace motifsmith
