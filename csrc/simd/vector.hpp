// Vector types for the files named *.simd.cpp, which are compiled once per Level.
//
// A kernel is a `template <Level>` function, declared in its header, defined in a .simd.cpp
// and followed there by MOTIFSMITH_INSTANTIATE. Callers use MOTIFSMITH_PICK. Keep helpers in an
// anonymous namespace, so that the levels' copies stay apart.
#pragma once
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "simd/level.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#define MOTIFSMITH_INSTANTIATE(kernel) \
    template decltype(kernel<Level::MOTIFSMITH_LEVEL>) kernel<Level::MOTIFSMITH_LEVEL>

namespace motifsmith::simd {
inline namespace MOTIFSMITH_LEVEL {
constexpr std::size_t vector_bytes = 16 << static_cast<int>(Level::MOTIFSMITH_LEVEL);

// An alias template would lose the attribute in GCC where T is deduced.
template <class T>
struct VectorOf {
    typedef T type __attribute__((vector_size(vector_bytes)));
};

/// One register of T, with the arithmetic, comparison and ?: operators of the vector extensions.
template <class T>
using Vector = typename VectorOf<T>::type;

template <class T>
constexpr std::size_t lanes = vector_bytes / sizeof(T);

template <class T>
Vector<T> load(const T* source) {
    Vector<T> vector;
    std::memcpy(&vector, source, sizeof vector);
    return vector;
}

template <class T>
void store(T* target, Vector<T> vector) {
    std::memcpy(target, &vector, sizeof vector);
}

template <class T>
Vector<T> broadcast(T value) {
    return value - Vector<T>{};
}

/// Bit i is set where lane i of a comparison of bytes is true.
inline std::uint64_t true_lanes(Vector<std::int8_t> comparison) {
#if defined(__AVX512BW__)
    return _mm512_movepi8_mask(reinterpret_cast<__m512i>(comparison));
#elif defined(__AVX2__)
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(reinterpret_cast<__m256i>(comparison)));
#elif defined(__SSE2__)
    return _mm_movemask_epi8(reinterpret_cast<__m128i>(comparison));
#else
    std::uint64_t halves[2];
    std::memcpy(halves, &comparison, sizeof halves);
    const auto gather = [](std::uint64_t half) {
        return (half & 0x0101010101010101) * 0x0102040810204080 >> 56;
    };
    return gather(halves[0]) | gather(halves[1]) << 8;
#endif
}
}  // namespace MOTIFSMITH_LEVEL
}  // namespace motifsmith::simd
