#include <cmath>

#include "seme/phases.hpp"
#include "seme/preferences.hpp"

namespace motifsmith::seme {
namespace {
constexpr double pseudocount = 0.25;
constexpr double tolerance = 0.001;
constexpr int rounds_per_model = 5;    // then the overlaps and the preferences are looked at again
constexpr double stale_sample = 0.15;  // the change in a probability that calls for a new sample
constexpr int max_models = 12;

double largest_difference(const Pwm& a, const Pwm& b) {
    double largest = 0;
    for (std::size_t j = 0; j < a.size(); ++j) {
        for (int base = 0; base < 4; ++base)
            largest = std::max(largest, std::abs(a[j][base] - b[j][base]));
    }
    return largest;
}
}  // namespace

Candidate refine(Runtime& runtime, const em::Foreground& foreground, Candidate candidate,
                 double rate) {
    em::Model& model = candidate.model;
    model.first = 0;
    model.matrix = candidate.diluted;
    // They were learned on the seed's occurrences alone, and must pass their test again.
    model.position.reset();
    model.rank.reset();
    Pwm sampled_by = model.matrix;
    const auto draw = [&] {
        return em::Sample::draw(runtime, foreground, sampled_by, rate < 1 ? rate : INFINITY, 0);
    };
    auto sample = draw();
    for (int round = 0; round < max_models; ++round) {
        const Pwm before = model.matrix;
        if (rate < 1 && largest_difference(sampled_by, before) > stale_sample) {
            sampled_by = before;
            sample = draw();
        }
        sample.share_overlaps(em::expect(runtime, sample, model).odds, before.size());
        const auto expectation = em::converge(runtime, sample, model, rounds_per_model, tolerance,
                                              pseudocount, candidate.gaps);
        if (!add_preferences(model, expectation, sample.possible_sites()) &&
            largest_difference(before, model.matrix) < rounds_per_model * tolerance)
            break;
    }
    em::converge(runtime, sample, model, 1, 0, pseudocount, candidate.gaps);
    candidate.log_likelihood = em::log_likelihood(runtime, sample, model);
    candidate.sites = em::likeliest_sites(runtime, sample, model);
    return candidate;
}
}  // namespace motifsmith::seme
