#pragma once
#include <cstdint>

namespace motifsmith {
/// Scramble 64 bits, one to one (the SplitMix64 finaliser).
constexpr std::uint64_t scramble(std::uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
}

/// Random numbers that are the same on every platform. Give each block, sequence or window its
/// own `stream`, and threads cannot change what is drawn.
class Random {
public:
    Random(std::uint64_t seed, std::uint64_t stream) : state_(scramble(scramble(seed) + stream)) {}

    std::uint64_t next() { return scramble(state_ += 0x9e3779b97f4a7c15); }

    /// Uniform in [0, 1).
    double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }

    /// Uniform in [0, limit).
    std::uint64_t below(std::uint64_t limit) {
        return static_cast<std::uint64_t>(static_cast<unsigned __int128>(next()) * limit >> 64);
    }

private:
    std::uint64_t state_;
};
}  // namespace motifsmith
