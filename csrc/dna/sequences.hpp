#pragma once
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/runtime.hpp"

namespace motifsmith {
/// Bases are coded A=0 C=1 G=2 T=3, so the complement of b is 3 - b. All else is unknown.
inline constexpr std::uint8_t unknown = 4;

/// A view of sequences laid end to end, each followed by one unknown base.
///
/// No window without an unknown base spans two sequences, so a kernel may treat `bases` as one
/// text. A "position" is an index into `bases`.
struct Sequences {
    std::span<const std::uint8_t> bases;
    std::span<const std::int64_t> starts;  // the position of each sequence, then bases.size()
    bool unbroken = false;                 // if set, no sequence holds an unknown base

    std::size_t size() const { return starts.size() - 1; }
    std::size_t length(std::size_t index) const { return starts[index + 1] - starts[index] - 1; }
    std::span<const std::uint8_t> operator[](std::size_t index) const {
        return bases.subspan(starts[index], length(index));
    }

    /// The index of the sequence that holds `position`.
    std::size_t index_at(std::size_t position) const;

    /// The bases of the windows of `width` that start in a range of positions.
    std::span<const std::uint8_t> windows_from(Range range, std::size_t width) const {
        return bases.subspan(range.begin,
                             std::min(range.end + width - 1, bases.size()) - range.begin);
    }

    /// Consecutive ranges of whole sequences, each of about `block_bases` bases.
    std::vector<Range> blocks(std::size_t block_bases) const;

    /// Throws std::invalid_argument unless the layout is as described above.
    static Sequences checked(std::span<const std::uint8_t> bases,
                             std::span<const std::int64_t> starts);
};

/// How many of `bases` are `base`. Several times quicker than std::count, which sums in 64 bits.
std::size_t count_of(std::uint8_t base, std::span<const std::uint8_t> bases);

/// A window on one strand, packed as 2 * position + (1 if reverse). The position is that of its
/// leftmost base on either strand, so sites sort by position.
using Site = std::int64_t;
constexpr Site make_site(std::size_t position, bool reverse) { return 2 * position + reverse; }
constexpr std::size_t position_of(Site site) { return site >> 1; }
constexpr bool is_reverse(Site site) { return site & 1; }

/// The base in a column of a site, as read on the site's strand.
inline std::uint8_t site_base(const std::uint8_t* bases, Site site, std::ptrdiff_t width,
                              std::ptrdiff_t column) {
    const std::uint8_t* window = bases + position_of(site);
    if (!is_reverse(site)) return window[column];
    const std::uint8_t base = window[width - 1 - column];
    return base == unknown ? unknown : 3 - base;
}

/// Throws std::invalid_argument if a site of `width` reaches outside the bases.
void require_inside(const Sequences& sequences, std::span<const Site> sites, std::size_t width);

/// Sequences::index_at for each position; -1 before the first. It is quickest if the sequences are
/// of one length, and otherwise if the positions rise.
std::vector<std::int64_t> indices_at(const Sequences& sequences,
                                     std::span<const std::int64_t> positions);

/// The number of windows of `width` without an unknown base, per sequence.
std::vector<std::int64_t> count_windows(const Sequences& sequences, std::size_t width);

/// The share of G and C among the known bases of each sequence; 0 if it has none.
std::vector<double> gc_content(const Sequences& sequences);

/// A number for each sequence that only its copies share, and that is otherwise as good as random.
std::vector<std::uint64_t> hash_sequences(const Sequences& sequences, std::uint64_t seed);

/// The bases, with those of each range [begins[i], ends[i]) of positions made unknown.
std::vector<std::uint8_t> mask_ranges(const Sequences& sequences,
                                      std::span<const std::int64_t> begins,
                                      std::span<const std::int64_t> ends);

/// The chosen sequences laid end to end, each with its closing unknown base.
std::vector<std::uint8_t> gather(const Sequences& sequences, std::span<const std::int64_t> chosen);

/// Sequences made of ranges [begins[j], ends[j]) of `bases`, each with its closing unknown base.
///
/// Sequence i joins the ranges from firsts[i] to firsts[i + 1]. If reverse[i], it is the reverse
/// complement of that.
std::vector<std::uint8_t> splice(std::span<const std::uint8_t> bases,
                                 std::span<const std::int64_t> begins,
                                 std::span<const std::int64_t> ends,
                                 std::span<const std::int64_t> firsts,
                                 std::span<const bool> reverse);
}  // namespace motifsmith
