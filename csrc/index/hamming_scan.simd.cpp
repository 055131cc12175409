#include "index/hamming_scan.hpp"

#include <bit>

#include "simd/vector.hpp"

namespace motifsmith {
namespace {
using namespace simd;
using Bytes = Vector<std::int8_t>;
constexpr std::size_t step = lanes<std::int8_t>;
constexpr std::size_t stretch = 4096;  // windows that are recoded at a time
constexpr std::int8_t unknown_bit = 1 << unknown;

/// Write a bit for each base, then unknown bases, so that the last vector needs no special case.
void write_one_hot(std::span<const std::uint8_t> bases, std::int8_t* __restrict bits) {
    const std::uint8_t* __restrict codes = bases.data();
    for (std::size_t i = 0; i < bases.size(); ++i) {
        const std::uint8_t code = codes[i];
        bits[i] = code == 4 ? 16 : code == 3 ? 8 : code == 2 ? 4 : code + 1;
    }
    std::memset(bits + bases.size(), unknown_bit, max_word_width + step);
}
}  // namespace

template <Level>
void hamming_sites(const Sequences& sequences, Range starts, std::span<const Pattern> strands,
                   int radius, std::vector<Site>& sites) {
    const int width = strands[0].width();
    Bytes forward_letters[max_word_width], reverse_letters[max_word_width];
    for (int column = 0; column < width; ++column) {
        forward_letters[column] = broadcast<std::int8_t>(strands.front().letters()[column]);
        reverse_letters[column] = broadcast<std::int8_t>(strands.back().letters()[column]);
    }
    const Bytes allowed = broadcast<std::int8_t>(radius);
    const std::uint64_t reverse_counts = strands.size() > 1 ? ~Word{0} : 0;

    std::int8_t bits[stretch + 2 * max_word_width + step];
    for (std::size_t first = starts.begin; first < starts.end; first += stretch) {
        const Range range{first, std::min(first + stretch, starts.end)};
        write_one_hot(sequences.windows_from(range, width), bits);
        for (std::size_t start = 0; start < range.size(); start += step) {
            Bytes forward_left = allowed, reverse_left = allowed, seen{};
#pragma GCC unroll 4
            for (int column = 0; column < width; ++column) {
                const Bytes window = load(bits + start + column);
                forward_left = window & forward_letters[column] ? forward_left : forward_left - 1;
                reverse_left = window & reverse_letters[column] ? reverse_left : reverse_left - 1;
                seen |= window;
            }
            const std::uint64_t known = true_lanes(seen < unknown_bit);
            const std::uint64_t forward = known & true_lanes(forward_left >= 0);
            const std::uint64_t reverse = known & true_lanes(reverse_left >= 0) & reverse_counts;
            for (auto hits = forward | reverse; hits; hits &= hits - 1) {
                const int lane = std::countr_zero(hits);
                if (forward >> lane & 1) sites.push_back(make_site(first + start + lane, false));
                if (reverse >> lane & 1) sites.push_back(make_site(first + start + lane, true));
            }
        }
    }
}
MOTIFSMITH_INSTANTIATE(hamming_sites);
}  // namespace motifsmith
