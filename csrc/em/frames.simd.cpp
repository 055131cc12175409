#include "em/frames.hpp"

#include <algorithm>

#include "scan/column.simd.hpp"

namespace motifsmith::em {
namespace {
/// 2^x to a relative error of 2e-7. It is 0 below -80, which keeps products clear of denormals.
Floats exp2(Floats x) {
    const Codes negligible = x < -80.0f;
    x = negligible ? broadcast(0.0f) : x > 100.0f ? broadcast(100.0f) : x;
    constexpr float rounder = 0x1.8p23f;  // adding it leaves the nearest integer in the low bits
    const Floats shifted = x + rounder, rest = (x - (shifted - rounder)) * 0.69314718f;
    Floats series = broadcast(1.0f / 720);
    for (const float term : {1.0f / 120, 1.0f / 24, 1.0f / 6, 0.5f, 1.0f, 1.0f}) {
        series = series * rest + term;
    }
    using Bits = Vector<std::uint32_t>;
    const Bits power = reinterpret_cast<Bits>(series) + (reinterpret_cast<Bits>(shifted) << 23);
    return negligible ? broadcast(0.0f) : reinterpret_cast<Floats>(power);
}

Codes frame_word(FrameView view, std::size_t column, std::size_t i) {
    return reinterpret_cast<Codes>(load(view.frames + column / 8 * view.stride + i));
}
}  // namespace

template <Level>
void frame_odds(FrameView view, std::size_t first, std::span<const ColumnScores> columns,
                const float* offsets, float* odds) {
    for (std::size_t i = 0; i < view.size; i += step) {
        Floats score = load(offsets + i);
        for (std::size_t j = 0; j < columns.size();) {
            Codes codes = frame_word(view, first + j, i) >> 4 * ((first + j) % 8);
            const std::size_t end = std::min(columns.size(), j + 8 - (first + j) % 8);
            for (; j < end; ++j, codes >>= 4) score += Column(columns[j])[codes];
        }
        store(odds + i, exp2(score));
    }
}
MOTIFSMITH_INSTANTIATE(frame_odds);

template <Level>
void frame_counts(FrameView view, std::size_t first, const float* weights,
                  std::span<std::array<double, 4>> counts) {
    for (std::size_t j = 0; j < counts.size(); ++j) {
        const int shift = 4 * ((first + j) % 8);
        float sums[4][group];
        for (std::size_t part = 0; part < group; part += step) {
            Floats totals[4] = {};
            for (std::size_t i = part; i < view.size; i += group) {
                const Codes codes = frame_word(view, first + j, i) & 7 << shift;
                const Floats weight = load(weights + i);
                for (int base = 0; base < 4; ++base) {
                    totals[base] = codes == base << shift ? totals[base] + weight : totals[base];
                }
            }
            for (int base = 0; base < 4; ++base) store(sums[base] + part, totals[base]);
        }
        for (std::size_t i = 0; i < group; ++i) {
            for (int base = 0; base < 4; ++base) counts[j][base] += sums[base][i];
        }
    }
}
MOTIFSMITH_INSTANTIATE(frame_counts);
}  // namespace motifsmith::em
