// When a preference of position or rank enters a model.
#pragma once
#include "em/steps.hpp"
#include "stats/chi_square.hpp"

namespace motifsmith::seme {
inline constexpr double preference_level = 0.001;

/// The counts are sums of posteriors, which vary less than whole counts: the test is conservative.
template <class Shares>
bool add_if_supported(std::optional<Shares>& preference, const Shares& counts,
                      const Shares& possible) {
    if (preference || chi_square_pvalue(counts, possible) > preference_level) return false;
    preference = possible;  // the next M step learns it
    return true;
}

/// Returns whether the model has gained a preference.
inline bool add_preferences(em::Model& model, const em::Expectation& expectation,
                            const em::PossibleSites& possible) {
    const bool positioned =
        add_if_supported(model.position, expectation.position, possible.position);
    return add_if_supported(model.rank, expectation.rank, possible.rank) || positioned;
}
}  // namespace motifsmith::seme
