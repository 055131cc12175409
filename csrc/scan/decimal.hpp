#pragma once
#include <cstddef>

namespace motifsmith {
inline constexpr std::size_t max_decimal_size = 16;

/// Write what printf's "%.*g" would, for 1 to 6 digits, but faster. Returns the end.
char* write_decimal(char* next, double value, int digits);
}  // namespace motifsmith
