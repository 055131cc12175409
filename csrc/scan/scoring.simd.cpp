#include "scan/scoring.hpp"

#include <algorithm>
#include <limits>

#include "dna/sequences.hpp"
#include "scan/column.simd.hpp"

namespace motifsmith {
namespace {
/// Right for known bases only. On AMD, a lookup among four is much quicker than among eight.
Floats look_up_known(const ColumnScores& scores, Codes codes) {
#if defined(__AVX2__) && !defined(__AVX512F__)
    const __m128 bases = _mm_loadu_ps(scores.data());
    return _mm256_permutevar_ps(_mm256_set_m128(bases, bases), reinterpret_cast<__m256i>(codes));
#else
    return Column(scores)[codes];
#endif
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
}  // namespace motifsmith
