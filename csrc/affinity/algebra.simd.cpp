#include "affinity/algebra.hpp"

#include "simd/vector.hpp"

namespace motifsmith::affinity {
template <Level>
void add_cross_products(const float* left, std::size_t lefts, Range columns, const float* right,
                        std::size_t rights, std::size_t rows, float* products) {
    constexpr std::size_t together = 8;  // rows, so that each sum is loaded and stored less often
    for (std::size_t first = 0; first < rows; first += together) {
        const float* row[together];
        for (std::size_t k = 0; k < together; ++k)
            row[k] = right + std::min(first + k, rows - 1) * rights;
        for (std::size_t column = columns.begin; column < columns.end; ++column) {
            float by[together] = {};
            for (std::size_t k = 0; k < together && first + k < rows; ++k)
                by[k] = left[(first + k) * lefts + column];
            float* __restrict sums = products + column * rights;
            for (std::size_t i = 0; i < rights; ++i) {
                sums[i] += ((by[0] * row[0][i] + by[1] * row[1][i]) +
                            (by[2] * row[2][i] + by[3] * row[3][i])) +
                           ((by[4] * row[4][i] + by[5] * row[5][i]) +
                            (by[6] * row[6][i] + by[7] * row[7][i]));
            }
        }
    }
}

template <Level>
void eliminate(double* upper, std::size_t size, std::size_t row) {
    const double* __restrict pivots = upper + row * size;
    for (std::size_t later = row + 1; later < size; ++later) {
        double* __restrict values = upper + later * size;
        for (std::size_t column = later; column < size; ++column)
            values[column] -= pivots[later] * pivots[column];
    }
}

MOTIFSMITH_INSTANTIATE(add_cross_products);
MOTIFSMITH_INSTANTIATE(eliminate);
}  // namespace motifsmith::affinity
