// The exponential and the logarithm of floats, to within 2 parts in 10 million. They use only
// additions, products and quotients, so they round alike at every level.
#pragma once
#include "simd/vector.hpp"

namespace motifsmith::simd {
inline namespace MOTIFSMITH_LEVEL {
/// 0 below -80, which keeps clear of denormal numbers, and e^70 above 70, so that sums stay finite.
inline Vector<float> exp(Vector<float> x) {
    using Floats = Vector<float>;
    constexpr float rounder = 0x1.8p23f;  // adding it leaves a whole number in the low bits
    const auto is_tiny = x < -80;
    x = x < 70 ? x : broadcast(70.0f);
    const Floats rounded = x * 1.44269504f + rounder, twos = rounded - rounder;
    const Floats r = x - twos * 0.693359375f + twos * 2.12194440e-4f;
    const Floats r2 = r * r;
    const Floats series =
        (1 + r) + r2 * ((0.49999994f + r * 0.16666521f) +
                        r2 * ((0.04166839f + r * 0.00836871f) + r2 * 0.00138146f));
    const auto bits = Vector<std::uint32_t>(series) + (Vector<std::uint32_t>(rounded) << 23);
    return is_tiny ? Floats{} : Floats(bits);
}

/// Of positive, normal numbers.
inline Vector<float> log(Vector<float> x) {
    using Floats = Vector<float>;
    using Whole = Vector<std::int32_t>;
    constexpr std::int32_t root_of_half = 0x3f3504f3;
    const Whole twos = (Whole(x) - root_of_half) >> 23;
    const Floats near_one = Floats(Whole(x) - twos * (1 << 23));
    const Floats s = (near_one - 1) / (near_one + 1), s2 = s * s;
    const Floats series = 2 + s2 * (2.0f / 3 + s2 * (2.0f / 5 + s2 * (2.0f / 7 + s2 * (2.0f / 9))));
    return s * series + __builtin_convertvector(twos, Floats) * 0.693147181f;
}
}  // namespace MOTIFSMITH_LEVEL
}  // namespace motifsmith::simd
