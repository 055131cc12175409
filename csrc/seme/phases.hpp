// The two EM procedures of SEME (Zhang et al. 2012).
#pragma once
#include <vector>

#include "dna/pattern.hpp"
#include "em/steps.hpp"

namespace motifsmith::seme {
struct Candidate {
    em::Model model;
    Pwm diluted;             // its matrix with the seed made vague: where re-sampling starts
    std::vector<bool> gaps;  // the columns that hold the background's composition
    double log_likelihood = 0;
    std::vector<Site> sites;  // after re-sampling only
};

/// Extending EM (Figure 2): grow a seed on its own occurrences, a significant column or
/// preference at a time.
/// composition: the background's.
Candidate extend(Runtime& runtime, const em::Foreground& foreground, const Pattern& seed,
                 int max_width, const Row& composition);

/// Re-sampling EM (Figure 3): refine a candidate on windows sampled by their likeness to it, and
/// add each preference that a test supports. A rate of 1 or more takes every window.
Candidate refine(Runtime& runtime, const em::Foreground& foreground, Candidate candidate,
                 double rate);
}  // namespace motifsmith::seme
