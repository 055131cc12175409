#include "simd/scoring.hpp"

#include <algorithm>
#include <limits>

#include "dna/sequences.hpp"
#include "simd/vector.hpp"

namespace motifsmith::simd {
namespace {
using Floats = Vector<float>;
using Codes = Vector<std::int32_t>;
constexpr std::size_t step = lanes<float>;

/// One column's scores, looked up by the low three bits of each lane.
class Column {
public:
#if defined(__AVX512F__)
    explicit Column(const ColumnScores& scores)
        : table_(_mm512_maskz_broadcast_f32x8(0xffff, _mm256_loadu_ps(scores.data()))) {}
    Floats operator[](Codes codes) const {
        return _mm512_maskz_permutexvar_ps(0xffff, reinterpret_cast<__m512i>(codes), table_);
    }
#elif defined(__AVX2__)
    explicit Column(const ColumnScores& scores) : table_(load(scores.data())) {}
    Floats operator[](Codes codes) const {
        return _mm256_permutevar8x32_ps(table_, reinterpret_cast<__m256i>(codes));
    }
#else
    explicit Column(const ColumnScores& scores) : table_(scores) {}
    Floats operator[](Codes codes) const {
        codes &= 7;
        return Floats{table_[codes[0]], table_[codes[1]], table_[codes[2]], table_[codes[3]]};
    }
#endif

private:
#ifdef __AVX2__
    Floats table_;
#else
    const ColumnScores& table_;
#endif
};

/// Right for known bases only. On AMD, a lookup among four is much quicker than among eight.
Floats look_up_known(const ColumnScores& scores, Codes codes) {
#if defined(__AVX2__) && !defined(__AVX512F__)
    const __m128 bases = _mm_loadu_ps(scores.data());
    return _mm256_permutevar_ps(_mm256_set_m128(bases, bases), reinterpret_cast<__m256i>(codes));
#else
    return Column(scores)[codes];
#endif
}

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

template <bool both_strands>
void score_codes(const std::int32_t* codes, std::size_t windows,
                 std::span<const ColumnScores> columns, float* scores,
                 const ColumnScores* reverse_columns, float* reverse_scores) {
    constexpr std::size_t parts =
        step == 16 ? 4 : 2;  // independent sums hide the latency of addition
    for (std::size_t start = 0; start < windows; start += parts * step) {
        Floats forward[parts] = {}, reverse[parts] = {};
        Codes seen[parts] = {};
        for (std::size_t j = 0; j < columns.size(); ++j) {
            for (std::size_t part = 0; part < parts; ++part) {
                const Codes window = load(codes + start + part * step + j);
                seen[part] |= window;
                forward[part] += look_up_known(columns[j], window);
                if (both_strands) reverse[part] += look_up_known(reverse_columns[j], window);
            }
        }
        for (std::size_t part = 0; part < parts; ++part) {
            const Codes known = seen[part] < std::int32_t{unknown};
            const Floats never = broadcast(-std::numeric_limits<float>::infinity());
            const std::size_t at = start + part * step;
            store(scores + at, known ? forward[part] : never);
            if (both_strands) store(reverse_scores + at, known ? reverse[part] : never);
        }
    }
}
}  // namespace

template <Level>
void score_windows(std::span<const std::uint8_t> bases, std::size_t windows,
                   std::span<const ColumnScores> columns, float* scores,
                   std::span<const ColumnScores> reverse_columns, float* reverse_scores) {
    alignas(64) std::int32_t codes[max_scored_windows + max_scored_width + 4 * group];
    const std::size_t needed = windows + columns.size() + 4 * group;
    const std::size_t known = std::min(bases.size(), needed);
    std::copy_n(bases.data(), known, codes);
    std::fill(codes + known, codes + needed, unknown);
    (reverse_columns.empty() ? score_codes<false>
                             : score_codes<true>)(codes, windows, columns, scores,
                                                  reverse_columns.data(), reverse_scores);
}
MOTIFSMITH_INSTANTIATE(score_windows);

template <Level>
std::size_t find_largest(const float* first, const float* second, std::size_t size) {
    Codes places;
    for (std::size_t i = 0; i < step; ++i) places[i] = i;
    Floats best = broadcast(-std::numeric_limits<float>::infinity());
    Codes best_places{};
    for (std::size_t start = 0; start < size; start += step, places += std::int32_t{step}) {
        const Floats a = load(first + start), b = load(second + start), next = a > b ? a : b;
        const Codes better = (places < static_cast<std::int32_t>(size)) & (next > best);
        best = better ? next : best;
        best_places = better ? places : best_places;
    }
    float largest = best[0];
    for (std::size_t i = 1; i < step; ++i) largest = std::max(largest, best[i]);
    best_places = best == largest ? best_places : places;
    std::int32_t place = best_places[0];
    for (std::size_t i = 1; i < step; ++i) place = std::min<std::int32_t>(place, best_places[i]);
    return place;
}
MOTIFSMITH_INSTANTIATE(find_largest);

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
}  // namespace motifsmith::simd
