// How well binding modes explain the rounds of a SELEX experiment, or measured values.
//
// A read's affinity A is 1, for non-specific binding, plus that of each window of each mode. Its
// selection is x = log(A / (1 + A / K)), and its bias is linear in its traits. It comes from round
// r with a chance that is proportional to exp(depth[r] + steps[r] x + bias[r]). A value is expected
// to be floor + scale exp(x + bias), with errors that follow Student's t.
#pragma once
#include "affinity/mode.hpp"

namespace motifsmith::affinity {
inline constexpr std::size_t max_rounds = 32;
inline constexpr float degrees_of_freedom = 4;

/// Columns that each have an entry for every read, and then zeros up to a whole group.
struct Observations {
    std::span<const float> columns;  // each round's count; or the value, then 1 / its error
    std::size_t rounds;              // 0 for values

    const float* column(std::size_t index) const {
        return &columns[index * (columns.size() / (rounds ? rounds : 2))];
    }
};

/// The parameters are each mode's, then log K, then the depths and the steps, or the floor and the
/// scale, and last each round's bias for each trait.
struct Problem {
    Problem(const Reads& reads, Observations observed, const std::vector<Shape>& shapes,
            std::span<const double> parameters);

    const Reads& reads;
    Observations observed;
    std::vector<Table> tables;
    std::vector<float> shared;  // the parameters that follow the modes'
};

/// Minus the log likelihood of the first `count` reads, followed by its gradient.
std::vector<double> loss_and_gradient(Runtime& runtime, const Problem& problem, std::size_t count);

enum Detail { loss, selection, slope, curvature, first_mode };

/// details[Detail * count + read]. The slope and the expected curvature are the loss's by x. Each
/// mode's affinity comes last.
std::vector<float> read_details(Runtime& runtime, const Problem& problem, std::size_t count);

/// A row for each chosen read: the derivatives of its affinity by the modes' parameters, roughly,
/// and then its traits.
std::vector<float> jacobian(Runtime& runtime, const Problem& problem,
                            std::span<const std::int64_t> chosen);

/// One mode's summed affinity for each read, of any length.
std::vector<double> affinities(Runtime& runtime, const Reads& reads, const Shape& shape,
                               std::span<const double> parameters);

/// The sums of one block of reads.
struct Sums {
    std::vector<float> lanes;               // the loss, then each shared parameter's slope, by lane
    std::vector<std::vector<float>> modes;  // slopes by the rows' cells, the activity, the places
};

/// Adds to `sums` if that is given, and writes `details` with a pitch of `count` if that is.
template <Level>
void weigh_block(const Problem& problem, Range reads, Sums* sums, float* details,
                 std::size_t count);

/// Returns a read's summed affinity. If `windows` is given, it gets each one's, in whole vectors.
template <Level>
float sum_windows(const Table& table, const Reads& reads, std::size_t read, float* windows);
}  // namespace motifsmith::affinity
