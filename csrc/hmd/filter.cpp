#include "hmd/filter.hpp"

#include <algorithm>
#include <bit>

#include "runtime/random.hpp"

namespace motifsmith::hmd {
namespace {
constexpr std::size_t max_entries = 1 << 27;  // slots and links, of all workers together

Word random_columns(Random random, int width, int columns) {
    Word mask = 0;
    while (std::popcount(mask) < 2 * columns) mask |= Word{3} << 2 * random.below(width);
    return mask;
}

/// A hash table whose buckets are chains of positions, one for each sequence that has the key.
class Buckets {
public:
    static std::size_t slots_for(const Problem& problem, int columns) {
        return std::bit_ceil(2 * std::min<std::uint64_t>(problem.words.size(), word_mask(columns)));
    }

    /// Call visit(sequences) for each full bucket. The sequences are in falling order.
    template <class Visit>
    void for_each_full(Runtime& runtime, const Problem& problem, Word mask, std::size_t threshold,
                       Visit visit) {
        runtime.fill(heads_, slots_for(problem, std::popcount(mask) / 2), none);
        if (links_.empty()) runtime.fill(links_, problem.words.size());
        full_.clear();
        for (const Range range : split(problem.words.size(), 1 << 18)) {
            runtime.checkpoint();
            fill(problem, range, mask, threshold);
        }
        for (const auto& slot : full_) {
            if ((&slot - full_.data()) % 64 == 0) runtime.checkpoint();
            members_.clear();
            for (auto position = heads_[slot]; position != none; position = links_[position].next) {
                members_.push_back(problem.sequence_at(position));
            }
            visit(members_);
        }
    }

private:
    static constexpr std::uint32_t none = UINT32_MAX;
    struct Link {
        std::uint32_t next, size;
    };

    void fill(const Problem& problem, Range range, Word mask, std::size_t threshold) {
        const std::size_t last = heads_.size() - 1;
        const int shift = std::countl_zero(last);
        for (std::size_t position = range.begin; position < range.end; ++position) {
            if (!problem.is_window(position)) continue;
            const Word key = problem.words[position] & mask;
            std::size_t slot = key * 0x9e3779b97f4a7c15 >> shift;
            while (heads_[slot] != none && (problem.words[heads_[slot]] & mask) != key) {
                slot = (slot + 1) & last;
            }
            Link link{heads_[slot], 1};
            if (link.next != none) {
                if (problem.sequence_at(link.next) == problem.sequence_at(position)) continue;
                link.size += links_[link.next].size;
            }
            if (link.size == threshold) full_.push_back(slot);
            links_[position] = link;
            heads_[slot] = position;
        }
    }

    std::vector<std::uint32_t> heads_, full_, members_;
    std::vector<Link> links_;
};

/// Sum `cells` scores over the trials. add(scores, sequences) scores a full bucket.
template <class Add>
std::vector<std::int64_t> tally(Runtime& runtime, const Problem& problem, int columns,
                                std::size_t threshold, std::size_t trials, std::uint64_t seed,
                                std::size_t cells, Add add) {
    require(columns >= 1 && columns <= problem.width, "hash 1 to all of the columns");
    require(threshold >= 1, "the bucket threshold must be positive");
    const unsigned workers = std::clamp<std::size_t>(
        max_entries / (Buckets::slots_for(problem, columns) + problem.words.size() + 2 * cells), 1,
        runtime.workers(trials));
    std::vector<Buckets> buckets(workers);
    std::vector scores(workers, std::vector<std::int64_t>(cells));
    runtime.for_each(
        trials,
        [&](std::size_t trial, unsigned worker) {
            const Word mask = random_columns(Random(seed, trial), problem.width, columns);
            buckets[worker].for_each_full(
                runtime, problem, mask, threshold,
                [&](const auto& members) { add(scores[worker], members); });
        },
        workers);
    for (unsigned worker = 1; worker < workers; ++worker) {
        for (std::size_t i = 0; i < cells; ++i) scores[0][i] += scores[worker][i];
    }
    return std::move(scores[0]);
}
}  // namespace

std::vector<std::int64_t> count_collisions(Runtime& runtime, const Problem& problem, int columns,
                                           std::size_t threshold, std::size_t trials,
                                           std::uint64_t seed) {
    const auto add = [](auto& scores, const auto& members) {
        for (const auto sequence : members) scores[sequence] += members.size() - 1;
    };
    return tally(runtime, problem, columns, threshold, trials, seed, problem.size(), add);
}

std::vector<std::int64_t> count_pairs(Runtime& runtime, const Problem& problem, int columns,
                                      std::size_t threshold, std::size_t trials,
                                      std::uint64_t seed) {
    const std::size_t size = problem.size();
    const auto add = [&](auto& scores, const auto& members) {
        for (std::size_t later = 0; later < members.size(); ++later) {
            for (std::size_t earlier = later + 1; earlier < members.size(); ++earlier) {
                ++scores[members[earlier] * size + members[later]];
            }
        }
    };
    return tally(runtime, problem, columns, threshold, trials, seed, size * size, add);
}
}  // namespace motifsmith::hmd
