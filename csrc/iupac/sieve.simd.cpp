// The Poisson exponents of a table's cells, summed, bound every pattern below it.
#include "iupac/descent.simd.hpp"

namespace motifsmith::iupac {
namespace {
float sum_lanes(Floats vector) {
    using Four = float __attribute__((vector_size(16)));
    Four parts[step / 4], sum{};
    std::memcpy(parts, &vector, sizeof vector);
    for (const Four part : parts) sum += part;
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/// At least 1 / (2 x), and within 0.1% of it. A division would be most of the sieve's work.
Floats half_reciprocal(Floats x) {
#if defined(__AVX512F__)
    return 0.5002f * _mm512_maskz_rcp14_ps(-1, x);
#elif defined(__AVX2__)
    return 0.5002f * _mm256_rcp_ps(x);
#else
    return 0.5f / x;
#endif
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
            const Floats rise = gain * half_reciprocal(expected());
            const auto bits = __builtin_convertvector(reinterpret_cast<Integers>(1 + rise), Floats);
            constexpr float ln2 = 0.6931472f;
            return gain * smaller(rise, bits * (ln2 * 0x1p-23f) - (127 - 0.0862f) * ln2);
        }
    };

    struct Bound {
        float exponent, count;

        Bound operator+(Bound other) const {
            return {exponent + other.exponent, count + other.count};
        }
        Bound tightened(Bound other) const { return {other.exponent, count}; }
    };

    struct Summary {
        Floats exponents{}, counts{};

        void operator+=(const Cell& cell) {
            exponents += cell.exponent_bound();
            counts += cell.count();
        }
        Bound bound() const { return {sum_lanes(exponents), sum_lanes(counts)}; }
    };

    /// The cutoff's entry for a count, as a float's bits give it. The 1 covers rounding.
    static auto octave(auto count) {
        using Index = std::conditional_t<sizeof count == sizeof(float), std::uint32_t, Bits>;
        const Index digits = (std::bit_cast<Index>(1.01f * count + 1) >> 23) - 126;
        return digits < octaves ? digits : octaves - 1;
    }

    Floats least_exponents(Floats counts) const {
        return look_up<octaves>(cutoff.least_exponents, reinterpret_cast<Integers>(octave(counts)));
    }

    bool may_hold(Bound table) const {
        return table.exponent >= cutoff.least_exponents[octave(table.count)];
    }

    /// The exponent is at most excess^2 / (2 expected), which is quicker to test.
    [[gnu::always_inline, gnu::flatten]] bool may_hold(const Cell* cells, Limits left) const {
        const Floats factor = 2 * least_exponents(add_bases<15>(cells, 0, 1).count());
        Cell scaled[4];
        for (int i = 0; i < 4; ++i) {
            scaled[i] = {cells[i].expected() * factor, cells[i].excess()};
        }
        Floats best{};
        for_each_letter(left, [&](auto last) {
            const Cell cell = add_bases<last()>(scaled, 0, 1);
            best = larger(best, cell.excess() * larger(cell.excess(), Floats{}) - cell.expected());
        });
        return where(best > 0);
    }

    Integers passes(const Cell& cell) const {
        return cell.exponent_bound() >= least_exponents(cell.count());
    }

    Cutoff cutoff;
};
}  // namespace

template <Level>
void sieve_by_exponent(const SieveTask& task, const SieveSink& sink) {
    Descent<ExponentTest>(sink).search(task);
}
MOTIFSMITH_INSTANTIATE(sieve_by_exponent);
}  // namespace motifsmith::iupac
