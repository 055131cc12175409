// The sequences that hold a pattern are the union of those that hold its words. No pattern of a
// table has more than all its cells together, nor a lower expectation than its least cell.
#include <cmath>

#include "iupac/descent.simd.hpp"

namespace motifsmith::iupac {
namespace {
/// The number of set bits in each byte.
Bits count_by_byte(Bits bits) {
#if defined(__AVX2__)
    const Bits low = bits & 0x0f0f0f0f, high = bits >> 4 & 0x0f0f0f0f;
    Bits table;
    for (std::size_t i = 0; i < step; ++i) {
        table[i] = 0x02010100 + 0x01010101 * std::popcount(i % 4);
    }
    const auto look_up = [&](Bits nibbles) {
#if defined(__AVX512BW__)
        return reinterpret_cast<Bits>(_mm512_shuffle_epi8(reinterpret_cast<__m512i>(table),
                                                          reinterpret_cast<__m512i>(nibbles)));
#else
        return reinterpret_cast<Bits>(_mm256_shuffle_epi8(reinterpret_cast<__m256i>(table),
                                                          reinterpret_cast<__m256i>(nibbles)));
#endif
    };
    return look_up(low) + look_up(high);
#else
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return (bits + (bits >> 4)) & 0x0f0f0f0f;
#endif
}

template <int sets>
struct SetTest {
    struct Cell {
        Floats planes[1 + sets];

        Floats expected() const { return planes[0]; }
        Floats count() const { return __builtin_convertvector(sequences(), Floats); }

        [[gnu::always_inline]] Integers sequences() const {
            Bits bytes{};
            for (int i = 1; i <= sets; ++i) bytes += count_by_byte(bits_of(planes[i]));
            return reinterpret_cast<Integers>(bytes * 0x01010101 >> 24);
        }

        /// The sequences of both, with a new expectation.
        Cell united(const Cell& other, Floats expectation) const {
            Cell both{expectation};
            for (int i = 1; i <= sets; ++i) {
                both.planes[i] =
                    reinterpret_cast<Floats>(bits_of(planes[i]) | bits_of(other.planes[i]));
            }
            return both;
        }

        Cell operator+(const Cell& other) const {
            return united(other, expected() + other.expected());
        }
    };

    struct Bound {
        std::uint64_t sequences;
        Floats least_expected;

        Bound operator+(const Bound& other) const {
            return {sequences | other.sequences, smaller(least_expected, other.least_expected)};
        }
        Bound tightened(const Bound& other) const { return {sequences, other.least_expected}; }
    };

    struct Summary {
        Cell best{broadcast(HUGE_VALF)};

        /// A pattern needs a cell that is not empty.
        void operator+=(const Cell& cell) {
            const auto held = (bits_of(cell.planes[1]) | bits_of(cell.planes[sets])) != 0;
            const Floats least = best.expected();
            best = best.united(cell, held ? smaller(least, cell.expected()) : least);
        }

        Bound bound() const {
            std::uint64_t sequences = 0;
            for (int i = 1; i <= sets; ++i) {
                const Bits bits = bits_of(best.planes[i]);
                std::uint32_t all = 0;
                for (std::size_t lane = 0; lane < step; ++lane) all |= bits[lane];
                sequences = sequences << 32 | all;
            }
            return {sequences, best.expected()};
        }
    };

    bool may_hold(const Bound& table) const {
        return where(table.least_expected <= cutoff.most_expected[std::popcount(table.sequences)]);
    }

    [[gnu::always_inline]] bool may_hold(const Cell* cells, Limits) const {
        Summary table;
        for (int i = 0; i < 4; ++i) table += cells[i];
        return where(passes(table.best));
    }

    Integers passes(const Cell& cell) const {
        return cell.expected() <= look_up<32 * sets>(cutoff.most_expected, cell.sequences());
    }

    Cutoff cutoff;
};
}  // namespace

template <Level>
void sieve_by_sets(const SieveTask& task, int sets, const SieveSink& sink) {
    if (sets == 1) return Descent<SetTest<1>>(sink).search(task);
    Descent<SetTest<2>>(sink).search(task);
}
MOTIFSMITH_INSTANTIATE(sieve_by_sets);
}  // namespace motifsmith::iupac
