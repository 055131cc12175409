#include "simd/wscore.hpp"

#include <bit>
#include <memory>

#include "dips/model.hpp"
#include "simd/vector.hpp"

namespace motifsmith::simd {
namespace {
using dips::triplets;

/// Forward-backward for as many candidates as a register has lanes.
///
/// Z(i) sums the odds of the parses of the first i bases, and N(i) weighs each by its number of
/// the candidate's sites, so the w-score is N(length) / Z(length). `Fixed` is the number of
/// triplets in a window, or 0 if only known at run time.
template <class Real, int Fixed>
class Lanes {
    using Reals = Vector<Real>;
    struct Strands {
        Reals forward, reverse;
    };
    struct State {
        Reals z, n;
    };

public:
    /// `longest`: the greatest length that `backward` will be asked for, or 0.
    Lanes(const WScoreText& text, const double* matrices, std::size_t count, std::size_t longest)
        : text_(text),
          width_(text.widths[0]),
          count_(count),
          odds_(std::get<std::vector<Real>>(text.odds).data()),
          ring_(std::bit_ceil<std::size_t>(text.reach + 1) - 1),
          mask_(longest ? ~std::size_t{0} : ring_),
          table_(new Strands[lookups() * triplets]),
          covariances_(longest ? new Strands[lookups() * triplets]() : nullptr),
          states_(new State[longest + text.reach + ring_ + 1]),
          adjoints_(new State[ring_ + 1]),
          scales_(new State[longest / text.period + 1]) {
        Reals cells[max_word_width][4] = {};
        for (std::size_t lane = 0; lane < count; ++lane) {
            for (int cell = 0; cell < 4 * width_; ++cell) {
                cells[cell / 4][cell % 4][lane] = 4 * matrices[lane * 4 * width_ + cell];
            }
        }
        for (int entry = 0; entry < lookups() * triplets; ++entry) {
            Reals product[2] = {broadcast<Real>(1), broadcast<Real>(text.both_strands)};
            dips::for_each_cell(
                width_, entry / triplets, entry % triplets,
                [&](int k, int column, int base) { product[k] *= cells[column][base]; });
            table_[entry] = {product[0], product[1]};
        }
    }

    /// Return the w-scores of a sequence. State `reach` + i is that after i bases.
    template <bool Known>
    Reals forward(std::size_t sequence) {
        const std::size_t origin = text_.starts[sequence], reach = text_.reach, mask = mask_;
        const std::size_t last = reach + length(sequence), width = width_;
        const std::uint8_t* codes = text_.triplets.data() + origin;
        const Real* odds = odds_ + origin;
        const Strands* table = table_.get();
        State* states = states_.get();

        for (std::size_t i = 0; i < reach; ++i) states[i] = State{};
        State now = states[reach] = State{broadcast<Real>(1), Reals{}};
        for (std::size_t end = reach, period = 0;; ++period) {
            for (const std::size_t stop = std::min(end + text_.period, last); end < stop;) {
                const std::size_t start = ++end - width;
                const Strands site = lookup(table, codes + start);
                const Reals weight = (site.forward + site.reverse) * odds[start];
                const State before = states[start & mask];
                State added{weight * before.z, weight * (before.n + before.z)};
                for (std::size_t j = 1; Known && j < text_.widths.size(); ++j) {
                    const std::size_t from = end - text_.widths[j];
                    const Real known = odds[j * text_.triplets.size() + from];
                    added.z += known * states[from & mask].z;
                    added.n += known * states[from & mask].n;
                }
                states[end & mask] = now = {now.z + added.z, now.n + added.n};
            }
            if (end == last) return now.n / now.z;
            const Reals scale = 1 / now.z;
            if (covariances_) scales_[period].z = scale;
            for (std::size_t i = end - reach + 1; i <= end; ++i) rescale(states[i & mask], scale);
            now = states[end & mask];
        }
    }

    /// After `forward`, add slope * Cov(number of sites, site here) to each window's triplets.
    ///
    /// The adjoints are the derivatives of the w-score by Z(i) and by N(i).
    template <bool Known>
    void backward(std::size_t sequence, Reals slope) {
        const std::size_t origin = text_.starts[sequence], reach = text_.reach, ring = ring_;
        const std::size_t last = reach + length(sequence), width = width_;
        const std::uint8_t* codes = text_.triplets.data() + origin;
        const Real* odds = odds_ + origin;
        const Strands* table = table_.get();
        const State* states = states_.get();
        Strands* covariances = covariances_.get();
        State* adjoints = adjoints_.get();

        for (std::size_t i = 0; i <= ring; ++i) adjoints[i] = State{};
        const Reals by_n = slope / states[last].z;
        State now = adjoints[last & ring] = {-by_n * (states[last].n / states[last].z), by_n};
        // States above `period * text_.period` were scaled by the rescalings up to that one.
        for (std::size_t start = last, period = (last - reach - 1) / text_.period;; --period) {
            for (const std::size_t stop = std::max(period * text_.period + 1, reach);
                 start > stop;) {
                const std::uint8_t* window = codes + --start;
                const Strands site = lookup(table, window);
                const State before = states[start], after = adjoints[(start + width) & ring];
                const Reals by_z = after.z + after.n;
                const Reals shared = (before.z * by_z + before.n * after.n) * odds[start];
                const Strands covariance{site.forward * shared, site.reverse * shared};
                for (int index = 0; index < lookups(); ++index) {
                    Strands& sum = covariances[index * triplets + window[3 * index]];
                    sum = {sum.forward + covariance.forward, sum.reverse + covariance.reverse};
                }
                const Reals weight = (site.forward + site.reverse) * odds[start];
                State added{weight * by_z, weight * after.n};
                for (std::size_t j = 1; Known && j < text_.widths.size(); ++j) {
                    const Real known = odds[j * text_.triplets.size() + start];
                    added.z += known * adjoints[(start + text_.widths[j]) & ring].z;
                    added.n += known * adjoints[(start + text_.widths[j]) & ring].n;
                }
                adjoints[start & ring] = now = {now.z + added.z, now.n + added.n};
            }
            if (period == 0) return;
            const Reals scale = scales_[period - 1].z;
            for (std::size_t i = start; i < start + reach; ++i) rescale(adjoints[i & ring], scale);
            now = adjoints[start & ring];
        }
    }

    void add_gradients(double* gradients) const {
        Reals cells[max_word_width][4] = {};
        for (int entry = 0; entry < lookups() * triplets; ++entry) {
            const Strands& sum = covariances_[entry];
            dips::for_each_cell(width_, entry / triplets, entry % triplets,
                                [&](int k, int column, int base) {
                                    cells[column][base] += k ? sum.reverse : sum.forward;
                                });
        }
        for (std::size_t lane = 0; lane < count_; ++lane) {
            for (int cell = 0; cell < 4 * width_; ++cell) {
                gradients[lane * 4 * width_ + cell] += cells[cell / 4][cell % 4][lane];
            }
        }
    }

private:
    int lookups() const { return Fixed ? Fixed : dips::triplets_in(width_); }

    std::size_t length(std::size_t sequence) const {
        return text_.starts[sequence + 1] - text_.starts[sequence] - 1;
    }

    Strands lookup(const Strands* table, const std::uint8_t* window) const {
        Strands product = table[window[0]];
        for (int index = 1; index < lookups(); ++index) {
            const Strands& entry = table[index * triplets + window[3 * index]];
            product = {product.forward * entry.forward, product.reverse * entry.reverse};
        }
        return product;
    }

    static void rescale(State& state, Reals scale) { state = {state.z * scale, state.n * scale}; }

    const WScoreText& text_;
    int width_;
    std::size_t count_;
    const Real* odds_;
    std::size_t ring_, mask_;  // without a backward pass, the states wrap around like the adjoints
    std::unique_ptr<Strands[]> table_, covariances_;
    std::unique_ptr<State[]> states_, adjoints_, scales_;
};

/// Call run<Real, Fixed, Known>(first, count) for each register's worth of candidates.
template <class Run>
void for_each_register(const WScoreText& text, std::span<const double> matrices, Run&& run) {
    const std::size_t candidates = matrices.size() / (4 * text.widths[0]);
    const auto with = [&]<class Real, int Fixed>(Real, std::integral_constant<int, Fixed>) {
        for (std::size_t first = 0; first < candidates; first += lanes<Real>) {
            const std::size_t count = std::min(lanes<Real>, candidates - first);
            if (text.widths.size() > 1) {
                run.template operator()<Real, Fixed, true>(first, count);
            } else {
                run.template operator()<Real, Fixed, false>(first, count);
            }
        }
    };
    if (text.odds.index() == 1) return with(0.0, std::integral_constant<int, 0>{});
    switch (dips::triplets_in(text.widths[0])) {
        case 2:
            return with(0.0f, std::integral_constant<int, 2>{});
        case 3:
            return with(0.0f, std::integral_constant<int, 3>{});
        case 4:
            return with(0.0f, std::integral_constant<int, 4>{});
        default:
            return with(0.0f, std::integral_constant<int, 0>{});
    }
}
}  // namespace

template <Level>
void candidate_wscores(const WScoreText& text, Range sequences, std::span<const double> matrices,
                       double* scores) {
    const std::size_t cells = 4 * text.widths[0], total = text.starts.size() - 1;
    for_each_register(
        text, matrices, [&]<class Real, int Fixed, bool Known>(auto first, auto count) {
            Lanes<Real, Fixed> batch(text, &matrices[first * cells], count, 0);
            for (std::size_t sequence = sequences.begin; sequence < sequences.end; ++sequence) {
                const auto found = batch.template forward<Known>(sequence);
                for (std::size_t lane = 0; lane < count; ++lane) {
                    scores[(first + lane) * total + sequence] = found[lane];
                }
            }
        });
}
MOTIFSMITH_INSTANTIATE(candidate_wscores);

template <Level>
void candidate_gradients(const WScoreText& text, Range sequences, std::span<const double> matrices,
                         const double* slopes, double* gradients) {
    const std::size_t cells = 4 * text.widths[0], total = text.starts.size() - 1;
    std::int64_t longest = 1;
    for (std::size_t sequence = sequences.begin; sequence < sequences.end; ++sequence) {
        longest = std::max(longest, text.starts[sequence + 1] - text.starts[sequence]);
    }
    for_each_register(
        text, matrices, [&]<class Real, int Fixed, bool Known>(auto first, auto count) {
            Lanes<Real, Fixed> batch(text, &matrices[first * cells], count, longest);
            for (std::size_t sequence = sequences.begin; sequence < sequences.end; ++sequence) {
                if (text.starts[sequence + 1] - text.starts[sequence] <= text.widths[0]) continue;
                Vector<Real> slope{};
                for (std::size_t lane = 0; lane < count; ++lane) {
                    slope[lane] = slopes[(first + lane) * total + sequence];
                }
                batch.template forward<Known>(sequence);
                batch.template backward<Known>(sequence, slope);
            }
            batch.add_gradients(gradients + first * cells);
        });
}
MOTIFSMITH_INSTANTIATE(candidate_gradients);
}  // namespace motifsmith::simd
