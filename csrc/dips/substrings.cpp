#include "dips/substrings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "index/word_table.hpp"

namespace motifsmith::dips {
namespace {
constexpr std::size_t least_slice_bases = 1 << 18;

/// Walks the sorted words as a trie, and keeps the best in a heap whose top is the worst.
class Ranking {
public:
    Ranking(int width, std::size_t limit) : width_(width), limit_(limit) {}

    void consider(std::span<const Word> words, std::int64_t set, std::span<const Word> members,
                  const double* gains) {
        set_ = set, members_ = members, gains_ = gains;
        for (int column = width_ - 1; column >= 0; --column) {
            const double* row = gains + 4 * column;
            auto& order = orders_[column] = {0, 1, 2, 3};
            std::ranges::sort(
                order, [&](int a, int b) { return std::pair(row[a], b) > std::pair(row[b], a); });
            best_from_[column] = best_from_[column + 1] + row[order[0]];
        }
        descend(words, 0, 0);
    }

    std::vector<Addition> sorted() && {
        std::ranges::sort_heap(heap_, better);
        return std::move(heap_);
    }

private:
    static bool better(const Addition& a, const Addition& b) {
        return std::tie(b.estimate, a.set, a.word) < std::tie(a.estimate, b.set, b.word);
    }

    void descend(std::span<const Word> words, int column, double estimate) {
        if (words.empty()) return;
        if (words.front() == words.back()) {
            for (; column < width_; ++column) {
                estimate += gains_[4 * column + base_at(words[0], width_, column)];
            }
            return offer({estimate, set_, words[0]}, words.size());
        }
        for (const int base : orders_[column]) {
            const double reached = estimate + gains_[4 * column + base];
            if (!is_promising(reached + best_from_[column + 1])) return;
            const auto letter = [&](Word word) { return base_at(word, width_, column); };
            const auto first = std::ranges::lower_bound(words, base, {}, letter);
            const auto last = std::ranges::upper_bound(first, words.end(), base, {}, letter);
            descend({first, last}, column + 1, reached);
        }
    }

    bool is_promising(double estimate) const {
        return heap_.size() < limit_ || estimate > heap_.front().estimate;
    }

    void offer(const Addition& addition, std::ptrdiff_t occurrences) {
        if (!is_promising(addition.estimate)) return;
        if (std::ranges::count(members_, addition.word) >= occurrences) return;
        if (heap_.size() == limit_) {
            std::ranges::pop_heap(heap_, better);
            heap_.pop_back();
        }
        heap_.push_back(addition);
        std::ranges::push_heap(heap_, better);
    }

    int width_;
    std::size_t limit_;
    std::vector<Addition> heap_;
    std::int64_t set_ = 0;
    std::span<const Word> members_;
    const double* gains_ = nullptr;
    std::array<std::array<int, 4>, max_word_width> orders_{};  // each column's bases, best first
    std::array<double, max_word_width + 1> best_from_{};
};
}  // namespace

Substrings::Substrings(Runtime& runtime, const Sequences& sequences, int width, bool both_strands)
    : width_(width) {
    require_word_width(width);
    const std::size_t size = sequences.bases.size();
    const auto slices = split(size, size / runtime.workers(size / least_slice_bases) + 1);
    const auto for_each_substring = [&](auto&& visit) {
        runtime.for_each(slices.size(), [&](std::size_t slice, unsigned) {
            for_each_word(sequences.windows_from(slices[slice], width), width,
                          [&](std::size_t, Word word) {
                              visit(slice, word);
                              if (both_strands) visit(slice, reverse_complement(word, width));
                          });
        });
    };
    // Each slice deals its words out by their first letters. Then each pile is sorted.
    const int prefix = std::min(width, 8), shift = 2 * (width - prefix);
    const std::size_t piles = word_mask(prefix) + 1;
    std::vector<std::size_t> places(slices.size() * piles), bounds{0};
    for_each_substring([&](auto slice, Word word) { ++places[slice * piles + (word >> shift)]; });
    for (std::size_t pile = 0, total = 0; pile < piles; ++pile) {
        for (auto i = pile; i < places.size(); i += piles) total += std::exchange(places[i], total);
        bounds.push_back(total);
    }
    runtime.fill(words_, bounds.back());
    for_each_substring(
        [&](auto slice, Word word) { words_[places[slice * piles + (word >> shift)]++] = word; });
    const auto blocks = split(shift ? piles : 0, 1024);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t pile = blocks[block].begin; pile < blocks[block].end; ++pile) {
            std::sort(words_.begin() + bounds[pile], words_.begin() + bounds[pile + 1]);
        }
    });
}

std::vector<Addition> Substrings::best_additions(Runtime& runtime, std::span<const Word> sets,
                                                 std::span<const double> gains,
                                                 std::size_t limit) const {
    const std::size_t cells = 4 * width_, count = gains.size() / cells;
    require(limit > 0 && count > 0 && gains.size() % cells == 0 && sets.size() % count == 0,
            "give a matrix of gains for each site-set");
    for (const double gain : gains) require(std::isfinite(gain), "gains must be finite");
    const std::size_t size = sets.size() / count;
    Ranking ranking(width_, limit);
    for (std::size_t set = 0; set < count; ++set) {
        runtime.checkpoint();
        ranking.consider(words_, set, sets.subspan(set * size, size), &gains[set * cells]);
    }
    return std::move(ranking).sorted();
}

std::vector<double> weigh_words(Runtime& runtime, const Sequences& sequences,
                                std::span<const double> weights, int width) {
    require(width >= 1 && width <= max_table_width, "a word table has a width of 1 to 12");
    require(weights.size() == sequences.size(), "give a weight per sequence");
    std::vector<double> table(word_mask(width) + 1);
    for (std::size_t index = 0; index < sequences.size(); ++index) {
        if (index % 1024 == 0) runtime.checkpoint();
        for_each_word(sequences[index], width,
                      [&](std::size_t, Word word) { table[word] += weights[index]; });
    }
    return table;
}
}  // namespace motifsmith::dips
