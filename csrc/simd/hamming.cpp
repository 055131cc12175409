#include "simd/hamming.hpp"

#include <bit>

#include "dna/sequences.hpp"
#include "simd/vector.hpp"

namespace motifsmith::simd {
template <Level>
void hamming_matches(std::span<const std::uint8_t> bases, std::span<const std::uint8_t> letters,
                     int radius, std::vector<std::uint32_t>& starts) {
    using Bytes = Vector<std::int8_t>;
    constexpr std::size_t step = lanes<std::int8_t>;
    constexpr std::int8_t unknown_bit = 1 << unknown;

    // The padding is unknown, so the last vector needs no special case.
    const std::size_t size = bases.size();
    std::vector<std::int8_t> one_hot(size + letters.size() + step, unknown_bit);
    const std::uint8_t* __restrict codes = bases.data();
    std::int8_t* __restrict bits = one_hot.data();
    for (std::size_t i = 0; i < size; ++i) {
        const std::uint8_t code = codes[i];
        bits[i] = code == 4 ? 16 : code == 3 ? 8 : code == 2 ? 4 : code + 1;
    }

    for (std::size_t start = 0; start < size; start += step) {
        Bytes mismatches{}, seen{};
        for (std::size_t column = 0; column < letters.size(); ++column) {
            const Bytes window = load(bits + start + column);
            mismatches -= (window & static_cast<std::int8_t>(letters[column])) == 0;
            seen |= window;
        }
        const Bytes near = (mismatches <= static_cast<std::int8_t>(radius)) & (seen < unknown_bit);
        for (auto hits = true_lanes(near); hits; hits &= hits - 1) {
            starts.push_back(start + std::countr_zero(hits));
        }
    }
}
MOTIFSMITH_INSTANTIATE(hamming_matches);
}  // namespace motifsmith::simd
