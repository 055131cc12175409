// The Poisson exponents of a table's cells, summed, bound every pattern below it.
#include "simd/descent.hpp"

namespace motifsmith::simd {
namespace {
float sum_lanes(Floats vector) {
    using Four = float __attribute__((vector_size(16)));
    Four parts[step / 4], sum{};
    std::memcpy(parts, &vector, sizeof vector);
    for (const Four part : parts) sum += part;
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

struct ExponentTest {
    struct Cell {
        Floats planes[2];

        Floats expected() const { return planes[0]; }
        Floats excess() const { return planes[1]; }
        Floats count() const { return excess() + expected(); }

        Cell operator+(const Cell& other) const {
            return {expected() + other.expected(), excess() + other.excess()};
        }

        /// At least the Poisson exponent. That is the integral of ln(x / expected) up to the count,
        /// which the midpoint rule overestimates; and a float's bits are its log2 to within 0.0861.
        Floats exponent_bound() const {
            const Floats gain = larger(excess(), Floats{});
            const Floats rise = 0.5f * gain / expected();
            const auto bits = __builtin_convertvector(reinterpret_cast<Integers>(1 + rise), Floats);
            constexpr float ln2 = 0.6931472f;
            return gain * smaller(rise, bits * (ln2 * 0x1p-23f) - (127 - 0.0862f) * ln2);
        }
    };

    struct Summary {
        Floats exponents{};
        void operator+=(const Cell& cell) { exponents += cell.exponent_bound(); }
    };

    bool may_hold(const Summary& table) const {
        return sum_lanes(table.exponents) >= cutoff.least_exponent;
    }

    /// The exponent is at most excess^2 / (2 expected), which is quicker to test.
    bool may_hold(const Cell* cells, Limits left) const {
        Cell scaled[4];
        for (int i = 0; i < 4; ++i) {
            scaled[i] = {cells[i].expected() * (2 * cutoff.least_exponent), cells[i].excess()};
        }
        Floats best{};
        for_each_letter(left, [&](auto last) {
            const Cell cell = add_bases<last()>(scaled, 0, 1);
            best = larger(best, cell.excess() * larger(cell.excess(), Floats{}) - cell.expected());
        });
        return where(best > 0);
    }

    Integers passes(const Cell& cell) const {
        return cell.exponent_bound() >= cutoff.least_exponent;
    }

    Cutoff cutoff;
};
}  // namespace

template <Level>
void sieve_by_exponent(const SieveTask& task, const SieveSink& sink) {
    Descent<ExponentTest>(sink).search(task);
}
MOTIFSMITH_INSTANTIATE(sieve_by_exponent);
}  // namespace motifsmith::simd
