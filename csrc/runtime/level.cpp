#include "runtime/level.hpp"

#include <algorithm>
#include <stdexcept>

namespace motifsmith {
std::vector<std::string_view> supported_levels() {
    std::vector<std::string_view> names{"baseline"};
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return names;
    names.push_back("avx2");
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl")) {
        names.push_back("avx512");
    }
#endif
    return names;
}

Level level_named(std::string_view name) {
    const auto names = supported_levels();
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) throw std::invalid_argument("this CPU lacks that instruction set");
    return static_cast<Level>(found - names.begin());
}
}  // namespace motifsmith
