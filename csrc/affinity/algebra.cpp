#include "affinity/algebra.hpp"

#include <cmath>

namespace motifsmith::affinity {
std::vector<float> cross_products(Runtime& runtime, std::span<const float> left,
                                  std::span<const float> right, std::size_t rows) {
    require(rows > 0 && left.size() % rows == 0 && right.size() % rows == 0, "the rows differ");
    const std::size_t lefts = left.size() / rows, rights = right.size() / rows;
    std::vector<float> products(lefts * rights);
    const auto blocks = split(lefts, 32);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        MOTIFSMITH_PICK(runtime.level(), add_cross_products)(
            left.data(), lefts, blocks[block], right.data(), rights, rows, products.data());
    });
    return products;
}

std::vector<double> cholesky(Runtime& runtime, std::span<const double> matrix, std::size_t size) {
    require(matrix.size() == size * size, "the matrix is not square");
    std::vector<double> upper(matrix.begin(), matrix.end());
    for (std::size_t row = 0; row < size; ++row) {
        double* const values = &upper[row * size];
        // Rounding may leave a pivot of a nearly singular matrix under zero.
        const double pivot = std::sqrt(std::max(values[row], 1e-6 * matrix[row * size + row]));
        std::fill_n(values, row, 0);
        for (std::size_t column = row + 1; column < size; ++column) values[column] /= pivot;
        values[row] = pivot;
        MOTIFSMITH_PICK(runtime.level(), eliminate)(upper.data(), size, row);
    }
    return upper;
}

std::vector<double> solve(std::span<const double> upper, std::span<const double> values) {
    const std::size_t size = values.size();
    require(upper.size() == size * size, "the sizes differ");
    std::vector<double> x(values.begin(), values.end());
    for (std::size_t row = 0; row < size; ++row) {
        const double solved = x[row] /= upper[row * size + row];
        for (std::size_t later = row + 1; later < size; ++later)
            x[later] -= upper[row * size + later] * solved;
    }
    for (std::size_t row = size; row-- > 0;) {
        double rest = x[row];
        for (std::size_t later = row + 1; later < size; ++later)
            rest -= upper[row * size + later] * x[later];
        x[row] = rest / upper[row * size + row];
    }
    return x;
}
}  // namespace motifsmith::affinity
