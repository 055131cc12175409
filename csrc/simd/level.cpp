#include "simd/level.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>

#ifdef __x86_64__
#include <cpuid.h>
#endif

namespace motifsmith {
namespace {
#ifdef __x86_64__
constexpr std::uint32_t avx2_registers = 0x06, avx512_registers = 0xe6;

bool has_all(std::uint32_t bits, std::uint32_t wanted) { return (bits & wanted) == wanted; }

/// The registers that the system saves when it switches threads.
std::uint32_t saved_registers() {
    std::uint32_t low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}

/// __builtin_cpu_supports would need a library that Clang does not link on Windows.
Level highest_level() {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, bit_OSXSAVE | bit_AVX | bit_POPCNT) ||
        !has_all(saved_registers(), avx2_registers) || !__get_cpuid_count(7, 0, &a, &b, &c, &d) ||
        !has_all(b, bit_AVX2 | bit_BMI | bit_BMI2)) {
        return Level::baseline;
    }
    const bool avx512 = has_all(b, bit_AVX512F | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL) &&
                        has_all(saved_registers(), avx512_registers);
    return avx512 ? Level::avx512 : Level::avx2;
}
#else
Level highest_level() { return Level::baseline; }
#endif
}  // namespace

std::vector<std::string_view> supported_levels() {
    static const Level highest = highest_level();  // asking the CPU is slow in a virtual machine
    std::vector<std::string_view> names{"baseline", "avx2", "avx512"};
    names.resize(static_cast<std::size_t>(highest) + 1);
    return names;
}

Level level_named(std::string_view name) {
    const auto names = supported_levels();
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) throw std::invalid_argument("this CPU lacks that instruction set");
    return static_cast<Level>(found - names.begin());
}
}  // namespace motifsmith
