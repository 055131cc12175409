#pragma once
#include <span>
#include <vector>

#include "dips/model.hpp"
#include "simd/wscore.hpp"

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

    /// The w-scores: [candidate * sequences + sequence].
    std::vector<double> wscores(Runtime& runtime, std::span<const double> matrices) const;

    /// The derivative of sum(slope * w-score) by the logarithm of each cell of `matrices`.
    /// `slopes` is laid out like the w-scores.
    std::vector<double> gradients(Runtime& runtime, std::span<const double> matrices,
                                  std::span<const double> slopes) const;

private:
    std::size_t cells() const { return 4 * text_.widths[0]; }
    std::size_t sequences() const { return text_.starts.size() - 1; }
    std::size_t count(std::span<const double> matrices) const;

    simd::WScoreText text_;
    std::vector<Range> blocks_;
};
}  // namespace motifsmith::dips
