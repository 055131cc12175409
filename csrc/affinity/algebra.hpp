// The linear algebra of the fit. BLAS would round differently with each number of threads.
#pragma once
#include <span>
#include <vector>

#include "runtime/runtime.hpp"

namespace motifsmith::affinity {
/// The transpose of `left` times `right`. Both have `rows` rows, one after another.
std::vector<float> cross_products(Runtime& runtime, std::span<const float> left,
                                  std::span<const float> right, std::size_t rows);

/// The upper triangle U of a positive definite matrix, which is U' U.
std::vector<double> cholesky(Runtime& runtime, std::span<const double> matrix, std::size_t size);

/// Solve U' U x = values.
std::vector<double> solve(std::span<const double> upper, std::span<const double> values);

/// Add the products of some columns of `left`, which has a pitch of `lefts`, to `products`.
template <Level>
void add_cross_products(const float* left, std::size_t lefts, Range columns, const float* right,
                        std::size_t rights, std::size_t rows, float* products);

/// Subtract from each row after `row` its multiple of that row.
template <Level>
void eliminate(double* upper, std::size_t size, std::size_t row);
}  // namespace motifsmith::affinity
