#include "scan/losses.hpp"

#include <bit>

#include "simd/bytes.hpp"

namespace motifsmith {
namespace {
using namespace simd;
/// Bit i is set where the loss of window i is within its limit.
std::uint64_t within(const std::uint8_t* losses, const std::uint8_t* limits) {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < 64; i += vector_bytes) {
        bits |= true_lanes(Vector<std::int8_t>(load(losses + i) <= load(limits + i))) << i;
    }
    return bits;
}
}  // namespace

template <Level>
std::size_t find_within_limits(const std::uint8_t* bases, std::size_t windows,
                               std::span<const ColumnLosses> columns, LossLimits limits,
                               std::uint32_t* found) {
    alignas(64) std::uint8_t forward[loss_windows], reverse[loss_windows];
    constexpr std::size_t parts = 4;
    for (std::size_t start = 0; start < windows; start += parts * vector_bytes) {
        Bytes sums[2][parts] = {};
        for (std::size_t j = 0; j < columns.size(); ++j) {
#pragma GCC unroll 4
            for (std::size_t part = 0; part < parts; ++part) {
                const Bytes codes = load(bases + start + part * vector_bytes + j);
                sums[0][part] = add_entries(sums[0][part], columns[j].forward, codes);
                sums[1][part] = add_entries(sums[1][part], columns[j].reverse, codes);
            }
        }
#pragma GCC unroll 4
        for (std::size_t part = 0; part < parts; ++part) {
            store(forward + start + part * vector_bytes, sums[0][part]);
            store(reverse + start + part * vector_bytes, sums[1][part]);
        }
    }

    // A branch on whether a window passes is unpredictable, so a few slots are always written.
    std::uint16_t starts[loss_windows + 4];
    std::size_t passed = 0;
    for (std::size_t start = 0; start < windows; start += 64) {
        std::uint64_t either = within(forward + start, limits.forward + start) |
                               within(reverse + start, limits.reverse + start);
        std::uint16_t* next = starts + passed;
        passed += std::popcount(either);
        do {
#pragma GCC unroll 4
            for (int i = 0; i < 4; ++i, either &= either - 1) {
                *next++ = start + std::countr_zero(either);
            }
        } while (either);
    }
    std::size_t count = 0;
    for (const std::uint32_t start : std::span(starts, passed)) {
        found[count] = 512 * start + forward[start];
        count += forward[start] <= limits.forward[start];
        found[count] = 512 * start + 256 + reverse[start];
        count += reverse[start] <= limits.reverse[start];
    }
    return count;
}
MOTIFSMITH_INSTANTIATE(find_within_limits);
}  // namespace motifsmith
