// Scoring in bytes, for the files named *.simd.cpp.
#pragma once
#include <array>

#include "simd/vector.hpp"

#ifdef __aarch64__
#include <arm_neon.h>
#endif

namespace motifsmith::simd {
inline namespace MOTIFSMITH_LEVEL {
using Bytes = Vector<std::uint8_t>;

/// sums + table[codes], stopping at 255. The vector extensions have neither operation.
inline Bytes add_entries(Bytes sums, const std::array<std::uint8_t, 16>& table, Bytes codes) {
#if defined(__AVX512BW__)
    const __m128i row = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.data()));
    const __m512i rows = _mm512_maskz_broadcast_i32x4(0xffff, row);
    return Bytes(_mm512_adds_epu8(__m512i(sums), _mm512_shuffle_epi8(rows, __m512i(codes))));
#elif defined(__AVX2__)
    const __m128i row = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table.data()));
    const __m256i rows = _mm256_broadcastsi128_si256(row);
    return Bytes(_mm256_adds_epu8(__m256i(sums), _mm256_shuffle_epi8(rows, __m256i(codes))));
#elif defined(__aarch64__)
    return Bytes(
        vqaddq_u8(uint8x16_t(sums), vqtbl1q_u8(vld1q_u8(table.data()), uint8x16_t(codes))));
#else
    Bytes entries{};
    for (std::size_t lane = 0; lane < vector_bytes; ++lane) entries[lane] = table[codes[lane]];
    const Bytes total = sums + entries;
    return total | Bytes(total < sums);
#endif
}

}  // namespace MOTIFSMITH_LEVEL
}  // namespace motifsmith::simd
