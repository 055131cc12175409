#pragma once
#include <span>
#include <vector>

#include "dips/lattice.hpp"

namespace motifsmith::dips {
/// Scores many candidate matrices of one width, each competing alone with the known motifs.
///
/// `matrices` holds probabilities: [(candidate * width + column) * 4 + base].
class Scorer {
public:
    /// Works in single precision unless `precise`, or unless the odds could overflow it.
    /// Throws std::overflow_error if they could overflow double precision too.
    Scorer(Runtime& runtime, const Sequences& sequences, const Model& known, int width,
           double density, bool precise);

    /// A scorer of only the windows in which a site of `matrix`, or a known one, has odds of at
    /// least `least`. It is nearly exact for candidates like `matrix`.
    Scorer near(Runtime& runtime, std::span<const double> matrix, double least) const;

    /// How many possible sites it weighs.
    std::size_t links() const;

    /// The w-scores: [candidate * sequences + sequence].
    std::vector<double> wscores(Runtime& runtime, std::span<const double> matrices) const;

    /// The derivative of sum(slope * w-score) by the logarithm of each cell of `matrices`.
    /// `slopes` is laid out like the w-scores.
    std::vector<double> gradients(Runtime& runtime, std::span<const double> matrices,
                                  std::span<const double> slopes) const;

private:
    Scorer(int width, std::vector<Range> blocks)
        : cells_(4 * width), blocks_(std::move(blocks)), lattices_(blocks_.size()) {}

    std::size_t sequences() const { return blocks_.back().end; }
    std::size_t count(std::span<const double> matrices) const;

    /// Call task(block, first candidate, matrices) for each block and each batch of candidates.
    template <class Task>
    void for_each_task(Runtime& runtime, std::span<const double> matrices, Task task) const;

    std::size_t cells_;
    std::vector<Range> blocks_;  // of sequences
    std::vector<Lattice> lattices_;
};
}  // namespace motifsmith::dips
