#include "dips/wscore.hpp"

#include <bit>
#include <memory>

#include "simd/vector.hpp"

namespace motifsmith::dips {
namespace {
using namespace simd;

/// Forward-backward for as many candidates as a register has lanes.
///
/// A state's z sums the odds of its parses, and its n weighs each by its number of the
/// candidate's sites, so the w-score is the last n / z. `Fixed` is the number of triplets in a
/// window, or 0 if only known at run time.
template <class Real, int Fixed>
class Lanes {
    using Reals = Vector<Real>;
    // The hot loops copy these a member at a time: GCC copies a whole one through the stack.
    struct Strands {
        Reals forward, reverse;
    };
    struct State {
        Reals z, n;
    };

public:
    Lanes(const Lattice& lattice, std::span<const double> matrices)
        : lattice_(lattice),
          cells_(4 * lattice.width),
          count_(matrices.size() / cells_),
          mask_(std::bit_ceil(lattice.reach + 1) - 1),
          table_(new Strands[lookups() * triplets]),
          ring_(new State[mask_ + 1]()) {
        Reals cells[max_word_width][4] = {};
        for (std::size_t lane = 0; lane < count_; ++lane) {
            for (std::size_t cell = 0; cell < cells_; ++cell) {
                cells[cell / 4][cell % 4][lane] = 4 * matrices[lane * cells_ + cell];
            }
        }
        for (int entry = 0; entry < lookups() * triplets; ++entry) {
            Reals product[2] = {broadcast<Real>(1), broadcast<Real>(lattice.both_strands)};
            for_each_cell(lattice.width, entry / triplets, entry % triplets,
                          [&](int k, int column, int base) { product[k] *= cells[column][base]; });
            table_[entry] = {product[0], product[1]};
        }
    }

    void write_wscores(double* scores, std::size_t stride) {
        for (std::size_t sequence = 0; sequence < lattice_.size(); ++sequence) {
            const State last = forward<false>(sequence);
            const Reals found = last.n / last.z;
            for (std::size_t lane = 0; lane < count_; ++lane) {
                scores[lane * stride + sequence] = found[lane];
            }
        }
    }

    void add_gradients(const double* slopes, std::size_t stride, double* gradients) {
        std::size_t longest = 0;
        for (std::size_t sequence = 0; sequence < lattice_.size(); ++sequence) {
            longest = std::max(longest, lattice_.links_of(sequence).size());
        }
        tape_.reset(new State[longest]);
        scales_.reset(new Reals[lattice_.periods.size()]);
        covariances_.reset(new Strands[lookups() * triplets]());
        adjoints_.reset(new State[mask_ + 1]());
        for (std::size_t sequence = 0; sequence < lattice_.size(); ++sequence) {
            Reals slope{};
            for (std::size_t lane = 0; lane < count_; ++lane) {
                slope[lane] = slopes[lane * stride + sequence];
            }
            const State last = forward<true>(sequence);
            const Reals by_n = slope / last.z;
            backward(sequence, {-by_n * (last.n / last.z), by_n});
        }

        Reals cells[max_word_width][4] = {};
        for (int entry = 0; entry < lookups() * triplets; ++entry) {
            const Strands& sum = covariances_[entry];
            for_each_cell(lattice_.width, entry / triplets, entry % triplets,
                          [&](int k, int column, int base) {
                              cells[column][base] += k ? sum.reverse : sum.forward;
                          });
        }
        for (std::size_t lane = 0; lane < count_; ++lane) {
            for (std::size_t cell = 0; cell < cells_; ++cell) {
                gradients[lane * cells_ + cell] += cells[cell / 4][cell % 4][lane];
            }
        }
    }

private:
    /// Return the last state. If `Taped`, keep the state that each link adds to, and the scales.
    template <bool Taped>
    State forward(std::size_t sequence) {
        const std::size_t first = lattice_.links_of(sequence).begin, mask = mask_;
        const Link* links = lattice_.links.data();
        const std::uint8_t* codes = lattice_.triplets->data();
        const Strands* table = table_.get();
        State *ring = ring_.get(), *tape = tape_.get();

        ring[first & mask] = {broadcast<Real>(1), Reals{}};
        for (std::size_t k = first, period = lattice_.sequences[sequence] + 1;; ++period) {
            Reals z = ring[k & mask].z, n = ring[k & mask].n;
            for (const std::size_t stop = lattice_.periods[period]; k < stop;) {
                const Link& link = links[k++];
                const State& before = ring[(k - link.back) & mask];
                if (Taped) tape[k - 1 - first] = {before.z, before.n};
                Reals weight = broadcast<Real>(link.odds), sites = before.n;
                if (!link.known) [[likely]] {
                    const Strands site = lookup(table, codes + link.start);
                    weight *= site.forward + site.reverse;
                    sites += before.z;
                }
                z += weight * before.z;
                n += weight * sites;
                ring[k & mask] = {z, n};
            }
            if (period == lattice_.sequences[sequence + 1]) return {z, n};
            if (Taped) scales_[period] = 1 / z;
            rescale(ring, first, k, 1 / z);
        }
    }

    /// Add slope * Cov(number of sites, site here) to each window's triplets.
    ///
    /// `now` holds the derivatives by the last state, and the adjoints those by earlier ones
    /// through the links already passed.
    void backward(std::size_t sequence, State now) {
        const auto [first, last] = lattice_.links_of(sequence);
        const std::size_t mask = mask_;
        const Link* links = lattice_.links.data();
        const std::uint8_t* codes = lattice_.triplets->data();
        const Strands* table = table_.get();
        const State* tape = tape_.get();
        Strands* covariances = covariances_.get();
        State* adjoints = adjoints_.get();

        for (std::size_t k = last, period = lattice_.sequences[sequence + 1] - 1;; --period) {
            for (const std::size_t stop = lattice_.periods[period]; k > stop; --k) {
                const Link& link = links[k - 1];
                State& own = adjoints[k & mask];
                now = {now.z + own.z, now.n + own.n};
                own = State{};
                Reals weight = broadcast<Real>(link.odds), by_z = now.z;
                if (!link.known) [[likely]] {
                    const std::uint8_t* window = codes + link.start;
                    const Strands site = lookup(table, window);
                    const State& before = tape[k - 1 - first];
                    by_z += now.n;
                    const Reals shared = (before.z * by_z + before.n * now.n) * weight;
                    const Strands covariance{site.forward * shared, site.reverse * shared};
                    for (int index = 0; index < lookups(); ++index) {
                        Strands& sum = covariances[index * triplets + window[3 * index]];
                        sum = {sum.forward + covariance.forward, sum.reverse + covariance.reverse};
                    }
                    weight *= site.forward + site.reverse;
                }
                State& earlier = adjoints[(k - link.back) & mask];
                earlier = {earlier.z + weight * by_z, earlier.n + weight * now.n};
            }
            if (period == lattice_.sequences[sequence]) break;
            const Reals scale = scales_[period];
            rescale(adjoints, first, k, scale);
            now = {now.z * scale, now.n * scale};
        }
        adjoints[first & mask] = State{};
    }

    int lookups() const { return Fixed ? Fixed : triplets_in(lattice_.width); }

    Strands lookup(const Strands* table, const std::uint8_t* window) const {
        Reals forward = table[window[0]].forward, reverse = table[window[0]].reverse;
        for (int index = 1; index < lookups(); ++index) {
            const Strands& entry = table[index * triplets + window[3 * index]];
            forward *= entry.forward;
            reverse *= entry.reverse;
        }
        return {forward, reverse};
    }

    /// Scale the states from `first` to `last` that later links can reach.
    void rescale(State* ring, std::size_t first, std::size_t last, Reals scale) const {
        for (std::size_t k = last - std::min(last - first, lattice_.reach - 1); k <= last; ++k) {
            ring[k & mask_] = {ring[k & mask_].z * scale, ring[k & mask_].n * scale};
        }
    }

    const Lattice& lattice_;
    std::size_t cells_, count_, mask_;
    std::unique_ptr<Strands[]> table_, covariances_;
    std::unique_ptr<State[]> ring_, adjoints_, tape_;
    std::unique_ptr<Reals[]> scales_;  // by the period that follows
};

/// Call run(lanes, first candidate) for each register's worth of candidates.
template <class Real, int Fixed, class Run>
void for_each_register(const Lattice& lattice, std::span<const double> matrices, Run run) {
    const std::size_t cells = 4 * lattice.width, candidates = matrices.size() / cells;
    for (std::size_t first = 0; first < candidates; first += lanes<Real>) {
        const std::size_t count = std::min(lanes<Real>, candidates - first);
        run(Lanes<Real, Fixed>(lattice, matrices.subspan(first * cells, count * cells)), first);
    }
}

template <class Run>
void in_lanes(const Lattice& lattice, std::span<const double> matrices, Run run) {
    if (lattice.precise) return for_each_register<double, 0>(lattice, matrices, run);
    switch (triplets_in(lattice.width)) {
        case 2:
            return for_each_register<float, 2>(lattice, matrices, run);
        case 3:
            return for_each_register<float, 3>(lattice, matrices, run);
        case 4:
            return for_each_register<float, 4>(lattice, matrices, run);
        default:
            return for_each_register<float, 0>(lattice, matrices, run);
    }
}
}  // namespace

template <Level>
void candidate_wscores(const Lattice& lattice, std::span<const double> matrices, double* scores,
                       std::size_t stride) {
    in_lanes(lattice, matrices, [&](auto batch, std::size_t first) {
        batch.write_wscores(scores + first * stride, stride);
    });
}
MOTIFSMITH_INSTANTIATE(candidate_wscores);

template <Level>
void candidate_gradients(const Lattice& lattice, std::span<const double> matrices,
                         const double* slopes, std::size_t stride, double* gradients) {
    in_lanes(lattice, matrices, [&](auto batch, std::size_t first) {
        batch.add_gradients(slopes + first * stride, stride, gradients + first * 4 * lattice.width);
    });
}
MOTIFSMITH_INSTANTIATE(candidate_gradients);
}  // namespace motifsmith::dips
