#pragma once
#include <array>
#include <vector>

#include "scan/scoring.hpp"

namespace motifsmith {
/// A row per position, in the order A, C, G, T. Each kind of matrix is named for what it holds.
using Row = std::array<double, 4>;
using Matrix = std::vector<Row>;
using CountMatrix = Matrix;
using Pwm = Matrix;            // probabilities
using LogOddsMatrix = Matrix;  // in bits

inline double sum(const Row& row) { return row[0] + row[1] + row[2] + row[3]; }

/// (counts + pseudocounts), scaled to sum to 1. Uniform if there is nothing to scale.
Row normalised(Row counts, const Row& pseudocounts = {});

Matrix reverse_complement(const Matrix& matrix);

/// Log2 odds against uniform bases.
LogOddsMatrix log_odds(const Pwm& probabilities);

/// Log2 odds in the form that the kernels take.
std::vector<ColumnScores> column_scores(const LogOddsMatrix& weights, float unknown_score);

/// How two matrices of probabilities line up best.
struct Alignment {
    double cosine;   // of the two, each less 1/4, overhanging columns included
    double overlap;  // the same product over the smaller squared norm: 1 if one holds the other
    int offset;      // of the first column of b, in the columns of a
    bool reverse;    // whether b is reverse complemented first
};
Alignment align(const Pwm& a, const Pwm& b, bool both_strands);
}  // namespace motifsmith
