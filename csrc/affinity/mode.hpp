// One binding mode: a matrix of energies, and its table of triplets.
#pragma once
#include <span>
#include <vector>

#include "affinity/reads.hpp"

namespace motifsmith::affinity {
inline constexpr std::size_t widest_vector = 16;  // floats

constexpr std::size_t whole_vectors(std::size_t floats) {
    return (floats + widest_vector - 1) / widest_vector * widest_vector;
}

/// What a mode's parameters are. They lie in this order:
///
/// its activity; singles[4 * column + base]; if it has them, pairs[16 * column + 4 * base + next];
/// places[2 * window + strand] for each window of a read of the usual length. A window's affinity
/// is the exponential of the sum of those that apply. An unknown base gets its column's mean.
struct Shape {
    std::size_t width;
    std::size_t overhang;  // the bases by which a window may reach into a flank
    bool has_pairs;
    bool both_strands;

    std::size_t windows(std::size_t length) const {
        return std::max(length + 2 * overhang + 1, width) - width;
    }
    std::size_t first_pair() const { return 1 + 4 * width; }
    std::size_t first_place() const { return first_pair() + has_pairs * base_pairs * (width - 1); }
    std::size_t parameters(const Reads& reads) const {
        return first_place() + 2 * windows(reads.usual_length());
    }

    /// A triplet stands for so many bases. With pairs, its last is the next one's first.
    std::size_t stride() const { return has_pairs ? 2 : 3; }

    /// The floats of a triplet's row: both strands of each window that overlaps it, left to right.
    std::size_t row() const { return whole_vectors(2 * (width + stride() - 1)); }
};

/// What each triplet adds to the energy of the windows around it.
struct Table {
    Table(const Shape& shape, std::span<const double> parameters);

    /// There is a vector of zeros on each side of a row.
    const float* row(std::size_t triplet) const { return &rows[widest_vector + triplet * pitch]; }

    Shape shape;
    std::size_t pitch;
    std::vector<float> rows;
    std::vector<float> usual_starts;  // the activity and the place of each window
    std::vector<float> other_starts;  // one vector of the activity alone
};

/// Add derivatives by the cells of the rows, which lie end to end, to those by the parameters.
void add_row_slopes(const Shape& shape, std::span<const double> by_cell,
                    std::span<double> gradient);

/// Add the derivatives of one read's summed affinity, given that of each window and strand.
/// Windows with less than `least` are left out.
void add_read_slopes(const Shape& shape, const Reads& reads, std::size_t read,
                     const float* affinities, float least, float* slopes);
}  // namespace motifsmith::affinity
