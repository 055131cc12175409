// Looking up a column's scores for a register of bases. For .simd.cpp files only.
#pragma once
#include "scan/scoring.hpp"
#include "simd/vector.hpp"

namespace motifsmith {
namespace {
using namespace simd;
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
}  // namespace
}  // namespace motifsmith
