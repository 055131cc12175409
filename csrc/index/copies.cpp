#include "index/copies.hpp"

#include <algorithm>
#include <utility>

namespace motifsmith {
namespace {
constexpr int least_score = 32, least_end_to_end = 20, shortest_read = 16;
constexpr int largest_drop = 8;  // below the best score so far, at which an extension stops
constexpr std::int64_t family_bases = 512;  // originals further apart are of different families

struct Extension {
    int score = 0, length = 0;
    bool to_an_end = false;
};

/// Extend an alignment from `ours` in the direction `step`, and from `theirs` along with it.
Extension extend(std::span<const std::uint8_t> bases, std::int64_t ours, std::int64_t theirs,
                 int step, bool opposite) {
    Extension best;
    for (int score = 0, length = 0; score > best.score - largest_drop;) {
        // The bases end in an unknown one, so only the left end needs a check.
        if (std::min(ours, theirs) < 0 || bases[ours] == unknown || bases[theirs] == unknown) {
            best.to_an_end = length == best.length;
            break;
        }
        score += bases[ours] == (opposite ? 3 - bases[theirs] : bases[theirs]) ? 1 : -1;
        ++length, ours += step, theirs += opposite ? -step : step;
        if (score > best.score) best = {score, length};
    }
    return best;
}

/// The latest site of each key, in an open hash table.
class LatestSites {
public:
    explicit LatestSites(std::size_t keys) : slots_(zeros<Slot>(std::bit_ceil(keys + keys / 2))) {}

    void prefetch(std::uint32_t key) const { __builtin_prefetch(&slots_[first_slot(key)]); }

    /// Store `site`, and return the one before it, or -1. Keys are odd.
    Site exchange(std::uint32_t key, Site site) {
        std::size_t slot = first_slot(key);
        // A crowded stretch loses an entry, so that no input can fill the table.
        for (int probe = 0; probe < 16 && slots_[slot].key && slots_[slot].key != key; ++probe)
            slot = (slot + 1) & (slots_.size() - 1);
        const Slot old = std::exchange(slots_[slot], {key, static_cast<std::uint32_t>(site)});
        return old.key == key ? Site{old.site} : -1;
    }

private:
    struct Slot {
        std::uint32_t key, site;
    };
    std::size_t first_slot(std::uint32_t key) const { return key >> 1 & (slots_.size() - 1); }

    std::vector<Slot> slots_;
};

struct Anchor {
    std::uint32_t key;
    Site site;  // on the strand whose word is first in the alphabet
};

/// List a sequence's anchors: half of its words, chosen by their letters so that copies agree.
/// The first one stands for the start, which tells reads apart even if all their words are common.
std::size_t list_anchors(const Sequences& sequences, std::size_t index, std::vector<Anchor>& list) {
    const auto bases = sequences[index];
    list.resize(std::max(list.size(), bases.size() + 2));
    std::size_t count = 0;
    const auto add = [&](std::size_t start, Word word, int width, std::uint64_t share) {
        const Word opposite = reverse_complement(word, width);
        const std::uint64_t hash = (std::min(word, opposite) + width) * 0x9e3779b97f4a7c15;
        const bool reverse = opposite < word;
        const auto position = sequences.starts[index] + start + reverse * (width - anchor_width);
        list[count] = {static_cast<std::uint32_t>(hash >> 30 | 1), make_site(position, reverse)};
        count += hash >> 62 < share;
    };
    const auto known = std::ranges::find_if(bases, [](auto base) { return base != unknown; });
    const int width = std::min<std::size_t>(std::find(known, bases.end(), unknown) - known, 32);
    if (width >= shortest_read) {
        for_each_word({known, known + width}, width,
                      [&](std::size_t, Word word) { add(known - bases.begin(), word, width, 4); });
    }
    if (bases.size() <= least_end_to_end) return count;  // only the whole read can be a copy
    for_each_word(bases, anchor_width,
                  [&](std::size_t start, Word word) { add(start, word, anchor_width, 2); });
    return count;
}

std::int64_t family_at(const Sequences& sequences, std::span<const Copy> copies,
                       std::int64_t position) {
    const auto copy = std::ranges::upper_bound(copies, position, {}, &Copy::end);
    if (copy != copies.end() && copy->begin <= position) return copy->family;
    const std::int64_t start = sequences.starts[sequences.index_at(position)];
    return position - (position - start) % family_bases;
}
}  // namespace

std::vector<Copy> find_copies(Runtime& runtime, const Sequences& sequences) {
    require(sequences.bases.size() <= INT32_MAX, "too many bases for 32-bit sites");
    LatestSites latest(sequences.bases.size() / 2 + sequences.size());
    std::vector<Anchor> anchors;
    std::vector<Copy> copies;
    for (std::size_t index = 0; index < sequences.size(); ++index) {
        if (index % 1024 == 0) runtime.checkpoint();
        const std::size_t count = list_anchors(sequences, index, anchors);
        for (std::size_t i = 0; i < std::min<std::size_t>(count, 64); ++i)
            latest.prefetch(anchors[i].key);
        for (const auto& [key, site] : std::span(anchors).first(count)) {
            const Site earlier = latest.exchange(key, site);
            const std::int64_t ours = position_of(site), theirs = position_of(earlier);
            const std::int64_t done = copies.empty() ? 0 : copies.back().end;
            // A word and its neighbour in one sequence are a palindrome or a short tandem repeat.
            if (earlier < 0 || ours < done || ours - theirs < anchor_width) continue;
            const bool opposite = is_reverse(site) != is_reverse(earlier);
            const std::int64_t facing = opposite ? theirs + anchor_width - 1 : theirs;
            const auto right = extend(sequences.bases, ours, facing, 1, opposite);
            const auto left =
                extend(sequences.bases, ours - 1, facing + (opposite ? 1 : -1), -1, opposite);
            const std::int64_t begin = ours - left.length, end = ours + right.length;
            const bool whole = (begin == 0 || sequences.bases[begin - 1] == unknown) &&
                               sequences.bases[end] == unknown;
            const int least = !(left.to_an_end && right.to_an_end)               ? least_score
                              : whole && end - begin == left.score + right.score ? shortest_read
                                                                                 : least_end_to_end;
            const bool hairpin = opposite && theirs >= begin;
            if (left.score + right.score < least || hairpin) continue;
            copies.push_back(
                {std::max(begin, done), end, site, family_at(sequences, copies, theirs)});
        }
    }
    return copies;
}
}  // namespace motifsmith
