#pragma once
#include <functional>
#include <memory>

#include "dna/markov.hpp"
#include "iupac/space.hpp"

namespace motifsmith::iupac {
/// Cutoffs give way by this share, for the rounding of sums in single precision.
inline constexpr double rounding = 1e-3;

/// One measure of over-representation, -ln p, in one set of sequences, with the bounds that let
/// a search skip nearly every pattern. A "bar" is the score that a pattern must reach to matter.
class Scorer {
public:
    /// Returns the score of a candidate, or anything below the bar if the score is. For one thread.
    using Judge = std::function<double(const Candidate&, double bar)>;

    virtual ~Scorer() = default;

    /// What a word adds to the count of a candidate.
    virtual double count(Word word) const = 0;

    /// What it adds to the expectation, per expected match at one position.
    virtual double exposure() const = 0;

    /// How many bit sets hold the sequences with a word; 0 if counts are to be sieved instead.
    virtual int sets() const { return 0; }
    virtual std::uint32_t set(Word, int /*index*/) const { return 0; }

    /// What all candidates that reach the bar have. largest_expected bounds their expectations.
    virtual Cutoff cutoff(double bar, double largest_expected) const = 0;

    virtual Judge judge() const = 0;
};

// The runtime and the model, which must be stationary, have to outlive a scorer.

/// Scores the total number of matches.
std::unique_ptr<Scorer> total_scorer(Runtime& runtime, const Sequences& sequences,
                                     const Markov& model, const Space& space);

/// Scores the number of sequences with a match.
std::unique_ptr<Scorer> sequence_scorer(Runtime& runtime, const Sequences& sequences,
                                        const Markov& model, const Space& space);
}  // namespace motifsmith::iupac
