// EM for a mixture of a motif and the background, with preferences of position and rank.
#pragma once
#include <optional>

#include "em/sample.hpp"

namespace motifsmith::em {
struct Model {
    Pwm matrix;
    int first = 0;  // its first column, in the frames of the sample
    double sites = 1;
    std::optional<PositionShares> position;  // of the sites; none for no preference
    std::optional<RankShares> rank;
};

/// The expected numbers of sites.
struct Expectation {
    std::vector<float> odds;    // that each window is a site, were it the only one
    std::vector<float> shares;  // its posterior probability, times its weight
    double sites = 0;
    PositionShares position{};
    RankShares rank{};
};

/// The E step.
Expectation expect(Runtime& runtime, Sample& sample, const Model& model);

/// The M step. It keeps the columns marked `fixed`, and the absence of a preference.
/// counts: of the model's columns. Returns the largest change of a probability in the matrix.
double maximise(Model& model, const CountMatrix& counts, const Expectation& expectation,
                const PossibleSites& possible, double pseudocount,
                const std::vector<bool>& fixed = {});

/// Up to `rounds` of E and M steps, until no probability changes by more than `tolerance`.
/// Returns the last expectation.
Expectation converge(Runtime& runtime, Sample& sample, Model& model, int rounds, double tolerance,
                     double pseudocount, const std::vector<bool>& fixed = {});

/// The natural log of the likelihood of the model over that of the background alone. With no
/// pseudocount, no round lowers it.
double log_likelihood(Runtime& runtime, Sample& sample, const Model& model);

/// The model's sites: the likeliest windows that do not overlap, as many as it expects. In order.
std::vector<Site> likeliest_sites(Runtime& runtime, Sample& sample, const Model& model);
}  // namespace motifsmith::em
