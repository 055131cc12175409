#include "scan/best.hpp"

#include "simd/bytes.hpp"

namespace motifsmith {
template <Level>
LeastLosses least_losses(const std::uint8_t* pairs, const std::uint8_t* known, std::size_t rows,
                         const DigitLosses& losses) {
    using namespace simd;
    using Words = Vector<std::uint16_t>;
    constexpr std::size_t together = 4;  // rows, which share the loads of the tables
    const std::uint16_t radix = 1 << losses.low_bits;
    const std::uint8_t width = losses.width;
    LeastLosses least;
    for (std::size_t lane = 0; lane < best_lanes; lane += vector_bytes) {
        // The digits are joined in 16 bits, so the even lanes and the odd ones go apart.
        const Words none = broadcast<std::uint16_t>(fatal_loss * radix);
        Words best[2] = {none, none}, place[2] = {};
        const auto joined = [&](Bytes high, Bytes low, int odd) {
            return odd ? (Words(high) >> 8) * radix + (Words(low) >> 8)
                       : (Words(high) & 0xff) * radix + (Words(low) & 0xff);
        };
        for (std::size_t first = 0; first < rows; first += together) {
            Bytes high[together][2] = {}, low[together][2] = {};
            std::size_t row[together];
            for (std::size_t k = 0; k < together; ++k) row[k] = std::min(first + k, rows - 1);
            for (std::size_t j = 0; j < losses.high.size(); ++j) {
#pragma GCC unroll 4
                for (std::size_t k = 0; k < together; ++k) {
                    const Bytes codes = load(pairs + (row[k] + 2 * j) * best_lanes + lane);
                    high[k][0] = add_entries(high[k][0], losses.high[j].forward, codes);
                    high[k][1] = add_entries(high[k][1], losses.high[j].reverse, codes);
                    low[k][0] = add_entries(low[k][0], losses.low[j].forward, codes);
                    low[k][1] = add_entries(low[k][1], losses.low[j].reverse, codes);
                }
            }
#pragma GCC unroll 4
            for (std::size_t k = 0; k < together; ++k) {
                const Bytes broken = Bytes(load(known + row[k] * best_lanes + lane) < width);
                for (int odd = 0; odd < 2; ++odd) {
                    Words loss = joined(high[k][0] | broken, low[k][0], odd);
                    const Words reverse = joined(high[k][1] | broken, low[k][1], odd);
                    if (losses.both_strands) loss = reverse < loss ? reverse : loss;
                    place[odd] = loss < best[odd] ? broadcast<std::uint16_t>(row[k]) : place[odd];
                    best[odd] = loss < best[odd] ? loss : best[odd];
                }
            }
        }
        for (std::size_t i = 0; i < vector_bytes; ++i) least.losses[lane + i] = best[i % 2][i / 2];
        store(&least.rows[lane], Bytes(place[0] | place[1] << 8));
    }
    return least;
}
MOTIFSMITH_INSTANTIATE(least_losses);
}  // namespace motifsmith
