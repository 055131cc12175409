#include "scan/prefilter.hpp"

#include <bit>

#include "simd/bytes.hpp"

namespace motifsmith {
namespace {
using namespace simd;
std::uint64_t survivors(Bytes sums) {
#if defined(__AVX512BW__)
    return _mm512_cmpneq_epu8_mask(__m512i(sums), _mm512_set1_epi8(-1));
#else
    return true_lanes(Vector<std::int8_t>(sums != std::uint8_t{fatal_loss}));
#endif
}
}  // namespace

template <Level>
void prefilter(const std::uint8_t* pairs, std::size_t windows, std::span<const PairLosses> losses,
               std::vector<std::uint32_t>& passed) {
    constexpr std::size_t unroll = prefilter_step / 64, step = unroll * vector_bytes;
    for (std::size_t start = 0; start < windows; start += step) {
        Bytes sums[2 * unroll] = {};  // forward and reverse in turn
        const std::uint8_t* next = pairs + start;
        for (const PairLosses& loss : losses) {
#pragma GCC unroll 4
            for (std::size_t i = 0; i < unroll; ++i) {
                const Bytes codes = load(next + i * vector_bytes);
                sums[2 * i] = add_entries(sums[2 * i], loss.forward, codes);
                sums[2 * i + 1] = add_entries(sums[2 * i + 1], loss.reverse, codes);
            }
            next += 2;
        }

        Bytes least = sums[0];
#pragma GCC unroll 8
        for (const Bytes sum : sums) least = sum < least ? sum : least;
        if (!survivors(least)) [[likely]]
            continue;

        // A set of the vectors with survivors costs fewer mispredicted branches than a test each.
        std::uint64_t alive[2 * unroll];
        unsigned vectors = 0;
#pragma GCC unroll 8
        for (std::size_t i = 0; i < 2 * unroll; ++i) {
            alive[i] = survivors(sums[i]);
            vectors |= unsigned{alive[i] != 0} << i;
        }
        for (; vectors; vectors &= vectors - 1) {
            const unsigned i = std::countr_zero(vectors);
            for (auto hits = alive[i]; hits; hits &= hits - 1) {
                passed.push_back(2 * (start + i / 2 * vector_bytes + std::countr_zero(hits)) +
                                 i % 2);
            }
        }
    }
}
MOTIFSMITH_INSTANTIATE(prefilter);
}  // namespace motifsmith
