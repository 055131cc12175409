#include <limits>
#include <numeric>
#include <utility>

#include "iupac/overlaps.hpp"
#include "iupac/repeats.hpp"
#include "iupac/scorer.hpp"
#include "stats/clumps.hpp"
#include "stats/sequence_count.hpp"

namespace motifsmith::iupac {
namespace {
/// Room above the largest mean clump size that was found, in case a climb missed the peak.
constexpr double clump_margin = 1.25;

/// Scratch space to count each sequence once: the last round in which it was seen.
struct Marks {
    std::vector<std::uint64_t> seen;
    std::uint64_t round = 0;
};

/// For each word, the sequences that hold it on a searched strand.
class Holders {
public:
    Holders(Runtime& runtime, const Sequences& sequences, const Space& space)
        : ends_(word_mask(space.width) + 2) {
        require(sequences.bases.size() <= INT32_MAX, "too many bases to index");
        const auto for_each_pair = [&](auto visit) {
            std::vector<std::uint32_t> last(ends_.size(), UINT32_MAX);
            std::size_t seen = 0;
            for (std::uint32_t index = 0; index < sequences.size(); ++index) {
                const auto note = [&](Word word) {
                    if (std::exchange(last[word], index) != index) visit(word, index);
                };
                for_each_word(sequences[index], space.width, [&](std::size_t, Word word) {
                    if (++seen % (1 << 18) == 0) runtime.checkpoint();
                    note(word);
                    if (space.both_strands) note(reverse_complement(word, space.width));
                });
            }
        };
        for_each_pair([&](Word word, std::uint32_t) { ++ends_[word + 1]; });
        indices_.resize(std::accumulate(ends_.begin(), ends_.end(), std::size_t{0}));
        std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), 0u);
        for_each_pair([&](Word word, std::uint32_t index) { indices_[ends_[word + 1]++] = index; });
    }

    std::span<const std::uint32_t> operator[](Word word) const {
        return std::span(indices_).subspan(ends_[word], ends_[word + 1] - ends_[word]);
    }

    std::int64_t count_distinct(Code code, int width, Marks& marks) const {
        const std::uint64_t round = ++marks.round;
        std::int64_t distinct = 0;
        for_each_match(code, width, [&](Word word) {
            for (const auto index : (*this)[word]) {
                distinct += std::exchange(marks.seen[index], round) != round;
            }
        });
        return distinct;
    }

private:
    std::vector<std::uint32_t> ends_, indices_;
};

/// Lemma 3, remembered: whether a count can reach the bar if clumps have at least some rate.
class Lemma3Bound {
public:
    explicit Lemma3Bound(const SequenceCount& count) : count_(count) {}

    bool operator()(double rate, std::int64_t observed, double bar) {
        if (rate < std::numeric_limits<float>::min()) return true;
        // Rates are rounded down to 128 steps an octave.
        const std::uint32_t bits = std::bit_cast<std::uint32_t>(static_cast<float>(rate)) >> 16;
        Known& known = known_[bits];
        if (observed <= known.too_few) return false;
        if (observed >= known.enough && bar <= known.bar) return true;
        if (count_.score_bound(std::bit_cast<float>(bits << 16), observed) < bar) {
            known.too_few = observed;
            return false;
        }
        known.enough = observed;
        known.bar = bar + 0.1;
        return true;
    }

private:
    struct Known {
        std::int32_t too_few = 0, enough = INT32_MAX;
        double bar = 0;  // up to which `enough` is not worth a second look
    };
    const SequenceCount& count_;
    std::vector<Known> known_ = std::vector<Known>(1 << 15);
};

class SequenceScorer final : public Scorer {
public:
    SequenceScorer(Runtime& runtime, const Sequences& sequences, const Markov& model,
                   const Space& space, const std::vector<std::int64_t>& windows)
        : model_(model),
          space_(space),
          holders_(runtime, sequences, space),
          overlaps_(model, space),
          count_(windows),
          sequences_(sequences.size()),
          windows_(std::accumulate(windows.begin(), windows.end(), 0.0)),
          largest_clump_(clump_margin * largest_mean_clump(runtime, model, space)) {}

    // A candidate's count is thus at least its sequences, and its expectation at most its clumps.
    double count(Word word) const override { return holders_[word].size(); }
    double exposure() const override { return windows_ / largest_clump_; }

    int sets() const override {
        const std::size_t needed = (sequences_ + sequences_per_set - 1) / sequences_per_set;
        return needed <= max_sets ? needed : 0;
    }

    std::uint32_t set(Word word, int index) const override {
        std::uint32_t bits = 0;
        for (const int holder : holders_[word]) {
            if (holder / sequences_per_set == index) bits |= 1u << holder % sequences_per_set;
        }
        return bits;
    }

    Cutoff cutoff(double bar, double largest_expected) const override {
        const auto too_many_expected = [&](std::int64_t observed) {
            double high = std::min(largest_expected / windows_, 1.0), low = 1e-12 * high;
            for (int round = 0; round < 12; ++round) {
                const double rate = std::sqrt(low * high);
                (count_.score_bound(rate, observed) < bar ? high : low) = rate;
            }
            return high * windows_ * (1 + rounding);
        };
        Cutoff cutoff;
        if (sets()) {
            for (int observed = 1; observed <= count_.sequences(); ++observed) {
                cutoff.most_expected[observed] = std::max<float>(
                    too_many_expected(observed), cutoff.most_expected[observed - 1]);
            }
            return cutoff;
        }
        std::ranges::fill(cutoff.least_exponents, HUGE_VALF);
        for (std::int64_t fewest = 1, most; fewest <= count_.sequences(); fewest = most + 1) {
            most = std::min(fewest + fewest / 16, count_.sequences());
            const float exponent =
                poisson_exponent(fewest, too_many_expected(most)) * (1 - rounding);
            // A count is at least its sequences, so all larger counts may have this many.
            const int digits = std::bit_width<std::uint64_t>(fewest - 1);
            for (float& least : std::span(cutoff.least_exponents).subspan(digits)) {
                least = std::min(least, exponent);
            }
        }
        return cutoff;
    }

    Judge judge() const override {
        return [this, may_reach = Lemma3Bound(count_),
                marks = Marks{std::vector<std::uint64_t>(sequences_)}](const Candidate& candidate,
                                                                       double bar) mutable {
            return score(candidate, bar, may_reach, marks);
        };
    }

private:
    /// Each step costs more than the one before, and knows the count or the clumps better.
    double score(const Candidate& candidate, double bar, Lemma3Bound& may_reach,
                 Marks& marks) const {
        const Code code = candidate.code;
        const double least_rate = candidate.expected / windows_ * (1 - 1e-5);
        std::int64_t observed = std::min<std::int64_t>(
            candidate.count + 0.5 + 1e-5 * (candidate.count + candidate.expected),
            count_.sequences());
        const auto reaches = [&](double share) {
            return may_reach(least_rate * std::max(share * largest_clump_, 1.0), observed, bar);
        };
        const double match_rate = least_rate * largest_clump_;
        if (!reaches(0) || !reaches(overlaps_.rough_share(code, match_rate))) return 0;
        const double share = overlaps_.close_share(code, match_rate);
        if (!reaches(share)) return 0;
        observed = holders_.count_distinct(code, space_.width, marks);
        if (!reaches(share)) return 0;

        const Clumps clumps(to_pattern(code, space_.width), space_.both_strands, model_);
        if (clumps.endless() || !may_reach(clumps.start_rate(), observed, bar)) return 0;
        return count_.score(clumps.start_rate(), observed);
    }

    const Markov& model_;
    Space space_;
    Holders holders_;
    Overlaps overlaps_;
    SequenceCount count_;
    std::size_t sequences_;
    double windows_, largest_clump_;
};
}  // namespace

std::unique_ptr<Scorer> sequence_scorer(Runtime& runtime, const Sequences& sequences,
                                        const Markov& model, const Space& space) {
    return std::make_unique<SequenceScorer>(runtime, sequences, model, space,
                                            count_windows(sequences, space.width));
}
}  // namespace motifsmith::iupac
