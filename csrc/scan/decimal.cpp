#include "scan/decimal.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdio>

namespace motifsmith {
namespace {
constexpr auto powers_of_ten = [] {
    std::array<double, 100> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
}();

char* by_printf(char* next, double value, int digits) {
    return next + std::snprintf(next, max_decimal_size, "%.*g", digits, value);
}
}  // namespace

char* write_decimal(char* next, double value, int digits) {
    const double size = std::abs(value), limit = powers_of_ten[digits];
    if (!(size > 1e-90 && size < limit - 1)) return by_printf(next, value, digits);
    // 1233 / 4096 is log10(2), so this is the power of ten of the first digit or one less.
    int exponent = (static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 52) - 1023) * 1233 >> 12;
    exponent += size * powers_of_ten[digits - 1 - exponent] >= limit;
    const double scaled = size * powers_of_ten[digits - 1 - exponent];
    unsigned whole = static_cast<unsigned>(scaled + 0.5);
    const bool near_tie = std::abs(scaled - whole) > 0.499999;
    if (near_tie || whole >= limit || scaled < limit / 10) return by_printf(next, value, digits);

    char figures[6];
    for (int i = digits; i-- > 0; whole /= 10) figures[i] = '0' + whole % 10;
    int count = digits;
    while (figures[count - 1] == '0') --count;

    if (value < 0) *next++ = '-';
    const bool scientific = exponent < -4;
    const int before_point = scientific ? 1 : exponent + 1;
    if (before_point <= 0) next = std::copy_n("0.000", 2 - before_point, next);
    for (int i = 0; i < std::max(count, before_point); ++i) {
        if (i == before_point && i > 0) *next++ = '.';
        *next++ = figures[i];
    }
    if (!scientific) return next;
    const char suffix[] = {'e', '-', char('0' - exponent / 10), char('0' - exponent % 10)};
    return std::ranges::copy(suffix, next).out;
}
}  // namespace motifsmith
