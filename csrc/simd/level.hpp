#pragma once
#include <string_view>
#include <vector>

namespace motifsmith {
/// An instruction set that the hot loops are built for. The baseline is SSE2 on x86-64
/// and NEON on arm64.
enum class Level { baseline, avx2, avx512 };

/// The names of the levels that this CPU can run, lowest first.
std::vector<std::string_view> supported_levels();

/// Throws std::invalid_argument unless `name` is one of supported_levels().
Level level_named(std::string_view name);
}  // namespace motifsmith

/// The build of `template <Level> kernel` for a level known only at run time.
#ifdef __x86_64__
#define MOTIFSMITH_PICK(level, kernel)                                            \
    ((level) == ::motifsmith::Level::avx512 ? kernel<::motifsmith::Level::avx512> \
     : (level) == ::motifsmith::Level::avx2 ? kernel<::motifsmith::Level::avx2>   \
                                            : kernel<::motifsmith::Level::baseline>)
#else
namespace motifsmith {
template <class Kernel>
constexpr Kernel* only_level(Level, Kernel* kernel) {
    return kernel;
}
}  // namespace motifsmith
#define MOTIFSMITH_PICK(level, kernel) \
    ::motifsmith::only_level(level, kernel<::motifsmith::Level::baseline>)
#endif
