#include <numeric>

#include "index/word_table.hpp"
#include "iupac/repeats.hpp"
#include "iupac/scorer.hpp"
#include "stats/compound_poisson.hpp"
#include "stats/saddle.hpp"

namespace motifsmith::iupac {
namespace {
/// A count less than about one standard deviation above its mean is not over-represented.
constexpr double smallest_exponent = 0.5;

/// The mean overshoot of a level may be this many matches, or this many of the largest clumps.
constexpr double overshoot_matches = 16, overshoot_clumps = 4;

class TotalScorer final : public Scorer {
public:
    TotalScorer(Runtime& runtime, const Sequences& sequences, const Markov& model,
                const Space& space)
        : runtime_(runtime),
          model_(model),
          space_(space),
          counts_(count_words(runtime, sequences, space.width)),
          windows_(std::accumulate(counts_.begin(), counts_.end(), std::uint64_t{0})),
          overshoot_(std::max(overshoot_matches,
                              overshoot_clumps * largest_mean_clump(runtime, model, space))) {}

    double count(Word word) const override {
        const double forward = counts_[word];
        if (!space_.both_strands) return forward;
        return forward + counts_[reverse_complement(word, space_.width)];
    }

    double exposure() const override { return windows_; }

    Cutoff cutoff(double bar, double) const override {
        Cutoff cutoff;
        for (std::uint32_t octave = 0; octave < octaves; ++octave) {
            const double count = octave + 1 < octaves ? std::exp2(octave) : HUGE_VAL;
            const double exponent = bar - margin(std::min(count, 2 * windows_));
            cutoff.least_exponents[octave] = std::max(exponent, smallest_exponent) * (1 - rounding);
        }
        return cutoff;
    }

    Judge judge() const override {
        RepeatBound repeats(runtime_, model_, space_, windows_, common_repeats());
        return [this, repeats](const Candidate& candidate, double bar) mutable {
            return score(candidate, bar, repeats);
        };
    }

private:
    /// How far a score can exceed the Poisson exponent of its count.
    ///
    /// Clumps spread a count, so the expected overshoot of any level is at least Poisson's. The
    /// tail is that over the mean overshoot.
    double margin(double count) const {
        return std::log(std::max(count, 1.0)) / 2 + 1 + std::log(overshoot_);
    }

    std::vector<Code> common_repeats() const {
        constexpr int longest_unit = 4, fewest_matches = 4;
        auto repeats = tandem_repeats(space_.width, longest_unit);
        std::erase_if(repeats, [&](Code code) { return count_matches(code) < fewest_matches; });
        std::ranges::stable_sort(repeats, std::greater{},
                                 [&](Code code) { return count_matches(code); });
        return repeats;
    }

    double count_matches(Code code) const {
        double matches = 0;
        for_each_match(code, space_.width, [&](Word word) { matches += count(word); });
        return matches;
    }

    double score(const Candidate& candidate, double bar, RepeatBound& repeats) const {
        const double exponent = poisson_exponent(candidate.count, candidate.expected);
        if (exponent < smallest_exponent || exponent + margin(candidate.count) < bar) return 0;
        if (repeats.explains(candidate, bar - margin(candidate.count))) return 0;
        const bool precise = candidate.count + candidate.expected < 1e5;  // to well within 1
        const double observed =
            precise ? std::round(candidate.count) : count_matches(candidate.code);
        Clumps clumps(to_pattern(candidate.code, space_.width), space_.both_strands, model_);
        return total_count_score(runtime_, clumps, windows_, observed, bar);
    }

    Runtime& runtime_;
    const Markov& model_;
    Space space_;
    std::vector<std::uint32_t> counts_;
    double windows_, overshoot_;
};
}  // namespace

std::unique_ptr<Scorer> total_scorer(Runtime& runtime, const Sequences& sequences,
                                     const Markov& model, const Space& space) {
    return std::make_unique<TotalScorer>(runtime, sequences, model, space);
}
}  // namespace motifsmith::iupac
