#include "index/suffix_array.hpp"

#include <algorithm>
#include <numeric>

namespace motifsmith {
namespace {
using Index = std::int32_t;
constexpr Index vacant = -1;

/// Induced sorting (SA-IS; Nong, Zhang and Chan 2009).
///
/// A suffix is "rising" if it is smaller than the next, and a "valley" if it is rising and the
/// one before is not. The order of the valleys induces the order of all suffixes.
template <class Symbol>
class InducedSort {
public:
    InducedSort(Runtime& runtime, std::span<const Symbol> text, Index symbols,
                std::span<Index> order)
        : runtime_(runtime),
          text_(text),
          order_(order),
          size_(static_cast<Index>(text.size())),
          rising_(size_),
          bucket_starts_(symbols + 1) {
        for (Index i = size_ - 2; i >= 0; --i) {
            rising_[i] = text[i] < text[i + 1] || (text[i] == text[i + 1] && rising_[i + 1]);
        }
        for (const Symbol symbol : text) ++bucket_starts_[symbol + 1];
        std::partial_sum(bucket_starts_.begin(), bucket_starts_.end(), bucket_starts_.begin());
    }

    void run() {
        if (size_ == 0) return;
        std::vector<Index> valleys;
        for (Index i = 1; i < size_; ++i) {
            if (is_valley(i)) valleys.push_back(i);
        }
        induce(valleys);  // in any order, they sort the stretches from one valley to the next

        const auto [names, distinct] = name_stretches(valleys);
        std::vector<Index> sorted(valleys.size());
        if (static_cast<std::size_t>(distinct) < names.size()) {
            InducedSort<Index>(runtime_, names, distinct, sorted).run();
        } else {
            for (Index i = 0; i < distinct; ++i) sorted[names[i]] = i;
        }
        for (Index& valley : sorted) valley = valleys[valley];
        induce(sorted);
    }

private:
    bool is_valley(Index i) const { return i > 0 && rising_[i] && !rising_[i - 1]; }

    void pace(Index step) {
        if (step % (1 << 18) == 0) runtime_.checkpoint();
    }

    void induce(const std::vector<Index>& valleys) {
        std::ranges::fill(order_, vacant);
        std::vector<Index> next(bucket_starts_.begin() + 1, bucket_starts_.end());
        for (auto valley = valleys.rbegin(); valley != valleys.rend(); ++valley) {
            order_[--next[text_[*valley]]] = *valley;
        }
        next.assign(bucket_starts_.begin(), bucket_starts_.end() - 1);
        order_[next[text_[size_ - 1]]++] = size_ - 1;  // induced by the empty suffix
        for (Index rank = 0; rank < size_; ++rank) {
            pace(rank);
            const Index before = order_[rank] - 1;
            if (before >= 0 && !rising_[before]) order_[next[text_[before]]++] = before;
        }
        next.assign(bucket_starts_.begin() + 1, bucket_starts_.end());
        for (Index rank = size_ - 1; rank >= 0; --rank) {
            pace(rank);
            const Index before = order_[rank] - 1;
            if (before >= 0 && rising_[before]) order_[--next[text_[before]]] = before;
        }
    }

    bool same_stretch(Index a, Index b) const {
        for (Index i = 0; std::max(a, b) + i < size_; ++i) {
            if (text_[a + i] != text_[b + i] || rising_[a + i] != rising_[b + i]) return false;
            if (i > 0 && is_valley(a + i)) return true;
        }
        return false;
    }

    /// The rank of each valley's stretch among the distinct stretches, and their number.
    std::pair<std::vector<Index>, Index> name_stretches(const std::vector<Index>& valleys) {
        const auto rest = std::ranges::remove_if(order_, [&](Index i) { return !is_valley(i); });
        // Valleys are at least two apart, so the rest of the array has a slot for each.
        Index distinct = 0;
        for (Index rank = 0; rank < std::ssize(valleys); ++rank) {
            pace(rank);
            distinct += rank == 0 || !same_stretch(order_[rank - 1], order_[rank]);
            rest[order_[rank] / 2] = distinct - 1;
        }
        std::vector<Index> names;
        names.reserve(valleys.size());
        for (const Index valley : valleys) names.push_back(rest[valley / 2]);
        return {std::move(names), distinct};
    }

    Runtime& runtime_;
    std::span<const Symbol> text_;
    std::span<Index> order_;
    Index size_;
    std::vector<bool> rising_;
    std::vector<Index> bucket_starts_;
};

/// Call found(suffixes) for each word within `budget` further mismatches of the pattern.
/// All of `suffixes` share `depth` known bases, so the next base of each exists.
template <class Found>
void descend(std::span<const std::uint8_t> bases, std::span<const Index> suffixes,
             const Pattern& pattern, int depth, int budget, Found& found) {
    if (depth == pattern.width()) return found(suffixes);
    const auto next_base = [&](Index suffix) -> int { return bases[suffix + depth]; };
    for (int base = 0; base < 4; ++base) {
        const int left = budget - !pattern.allows(depth, base);
        if (left < 0) continue;
        const auto child = std::ranges::equal_range(suffixes, base, {}, next_base);
        if (!child.empty()) descend(bases, {child}, pattern, depth + 1, left, found);
    }
}
}  // namespace

SuffixArray::SuffixArray(Runtime& runtime, const Sequences& sequences) : bases_(sequences.bases) {
    require(bases_.size() <= max_bases, "too many bases for a suffix array");
    suffixes_.resize(bases_.size());
    InducedSort<std::uint8_t>(runtime, bases_, unknown + 1, suffixes_).run();
}

std::vector<Site> SuffixArray::hamming_search(Runtime& runtime, const Pattern& pattern, int radius,
                                              bool both_strands, std::size_t max_sites) const {
    require(radius >= 0 && radius <= pattern.width(), "the radius must be 0 to the width");
    std::vector<Site> sites;
    for (int reverse = 0; reverse <= both_strands; ++reverse) {
        auto found = [&](std::span<const Index> suffixes) {
            runtime.checkpoint();
            if (sites.size() + suffixes.size() > max_sites) {
                throw std::length_error("too many sites");
            }
            for (const Index suffix : suffixes) sites.push_back(make_site(suffix, reverse));
        };
        descend(bases_, suffixes_, reverse ? pattern.reverse_complement() : pattern, 0, radius,
                found);
    }
    std::ranges::sort(sites);
    return sites;
}
}  // namespace motifsmith
