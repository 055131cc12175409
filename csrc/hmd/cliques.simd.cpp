// Built for each level because it lives on the population count instruction.
#include "hmd/cliques.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "simd/vector.hpp"

namespace motifsmith::hmd {
namespace {
using namespace simd;

constexpr std::size_t max_members = Problem::max_members;

/// A quorum this far off prunes the columns as well as more members would.
constexpr std::size_t distant_quorum = 8;

/// One bit for each column in which two words differ.
Word differences(Word a, Word b) { return ((a ^ b) | (a ^ b) >> 1) & 0x5555555555555555; }

/// The least summed distance from three words to any word, given their differences in pairs.
int consensus_cost(Word ab, Word ac, Word bc) {
    return std::popcount(ab | ac) + std::popcount(ab & ac & bc);
}

/// The windows that may still be instances, in a group for each sequence that has any.
struct Candidates {
    struct Group {
        std::size_t sequence, begin, end;
    };
    std::vector<Word> words;  // may be longer than the groups need
    std::vector<Group> groups;

    std::size_t size() const { return groups.empty() ? 0 : groups.back().end; }
};

/// Finds the windows within 2d of one window, a row at a time.
class Neighbourhood {
public:
    Neighbourhood(const Problem& problem, std::size_t anchor) : problem_(problem) {
        for (int i = 0; i < problem.width; ++i) {
            letters_[i] = broadcast<std::int8_t>(problem.text[anchor + i]);
        }
    }

    void collect(Range range, std::vector<Word>& words) const {
        constexpr std::size_t step = lanes<std::int8_t>, parts = Problem::row / step;
        const auto* text = reinterpret_cast<const std::int8_t*>(problem_.text.data());
        const int width = problem_.width;
        const auto least = broadcast<std::int8_t>(width - 2 * problem_.mismatches);
        for (std::size_t row = range.begin; row < range.end; row += Problem::row) {
            Vector<std::int8_t> matches[parts]{};
#pragma GCC unroll 32
            for (int column = 0; column < max_word_width; ++column) {
                if (column == width) break;
                for (std::size_t i = 0; i < parts; ++i) {
                    matches[i] -= load(text + row + i * step + column) == letters_[column];
                }
            }
            std::uint64_t near = 0;
            for (std::size_t i = 0; i < parts; ++i)
                near |= true_lanes(matches[i] >= least) << i * step;
            for (; near; near &= near - 1) {
                const std::size_t position = row + std::countr_zero(near);
                if (problem_.is_window(position)) words.push_back(problem_.words[position]);
            }
        }
    }

private:
    const Problem& problem_;
    Vector<std::int8_t> letters_[max_word_width]{};
};

/// With `centres`, searches. With `random`, follows one random path, and weights its cost by the
/// branches that it passed over.
class CliqueSearch {
public:
    CliqueSearch(Runtime& runtime, const Problem& problem, std::size_t kept, Centres* centres,
                 Random* random)
        : runtime_(runtime), problem_(problem), kept_(kept), centres_(centres), random_(random) {}

    double cost() const { return cost_; }

    void start_at(std::size_t anchor) {
        members_[0] = problem_.words[anchor];
        if (list_neighbours(anchor, stack_[0])) grow(1);
    }

private:
    std::size_t needed(std::size_t members) const { return problem_.quorum - members; }

    void charge(std::size_t comparisons) {
        cost_ += weight_ * comparisons;
        if ((unchecked_ += comparisons) < 1 << 20) return;
        unchecked_ = 0;
        runtime_.checkpoint();
    }

    /// List the distinct windows within 2d of the anchor in later sequences. False if too few
    /// sequences have one.
    bool list_neighbours(std::size_t anchor, Candidates& near) {
        const Neighbourhood neighbourhood(problem_, anchor);
        auto& [words, groups] = near;
        words.clear();
        groups.clear();
        for (auto next = problem_.sequence_at(anchor) + 1; next < problem_.size(); ++next) {
            if (groups.size() + problem_.size() - next < needed(1)) break;
            const Range range{problem_.starts[next], problem_.starts[next + 1]};
            const std::size_t begin = words.size();
            neighbourhood.collect(range, words);
            charge(range.size() / 8 + 16 * (words.size() - begin));
            if (words.size() == begin) continue;
            std::sort(words.begin() + begin, words.end());
            words.erase(std::unique(words.begin() + begin, words.end()), words.end());
            groups.push_back({next, begin, words.size()});
        }
        return groups.size() >= needed(1);
    }

    /// Copy the words that `fit`, from group `first` on. False if fewer than `need` groups stay.
    template <class Fit>
    bool narrow(const Candidates& from, std::size_t first, std::size_t need, Candidates& to,
                std::size_t cost_per_word, Fit fit) {
        to.groups.clear();
        if (to.words.size() < from.size()) to.words.resize(from.size());
        std::size_t size = 0, seen = 1;
        for (std::size_t index = first; index < from.groups.size(); ++index) {
            if (to.groups.size() + from.groups.size() - index < need) break;
            const auto [sequence, begin, end] = from.groups[index];
            const std::size_t before = size;
            for (std::size_t i = begin; i < end; ++i) {
                const Word word = from.words[i];
                to.words[size] = word;
                size += fit(word);
            }
            if (size > before) to.groups.push_back({sequence, before, size});
            seen += end - begin + 1;
        }
        charge(seen * cost_per_word);
        return to.groups.size() >= need;
    }

    /// Whether to list a clique's centres now, rather than add a member.
    bool is_convertible(std::size_t members, const Candidates& candidates) const {
        if (needed(members) == 0 || members == problem_.clique_size) return true;
        const bool sparse = candidates.size() < 2 * candidates.groups.size();
        return sparse && (members >= seed_members || needed(members) >= distant_quorum);
    }

    void grow(std::size_t members) {
        const Candidates& candidates = stack_[members - 1];
        if (is_convertible(members, candidates)) return spell(members, 0, 0);

        // The next member is in the first sequence that has an instance, so enough must follow it.
        auto groups = std::span(candidates.groups);
        groups = groups.first(groups.size() - needed(members) + 1);
        while (members < seed_members && !groups.empty() &&
               groups.back().sequence + seed_members - members > kept_) {
            groups = groups.first(groups.size() - 1);
        }
        if (groups.empty()) return;
        std::size_t group = 0;
        for (auto [i, end] = branches(groups.back().end); i < end; ++i) {
            while (i >= groups[group].end) ++group;
            if (join(members, candidates.words[i], group + 1)) grow(members + 1);
        }
    }

    /// Which of `count` branches to follow.
    Range branches(std::size_t count) {
        if (!random_ || count == 0) return {0, count};
        weight_ *= count;
        const std::size_t chosen = random_->below(count);
        return {chosen, chosen + 1};
    }

    /// Add a member, and keep the candidates that share a centre with it and each other member.
    bool join(std::size_t members, Word joining, std::size_t first_group) {
        members_[members] = joining;
        const int budget = problem_.mismatches;
        return narrow(stack_[members - 1], first_group, needed(members + 1), stack_[members],
                      members + 1, [&, joining, members, budget](Word word) {
                          const Word to_joining = differences(word, joining);
                          bool fits = std::popcount(to_joining) <= 2 * budget;
                          for (std::size_t i = 0; i < members; ++i) {
                              fits &=
                                  consensus_cost(to_joining, differences(word, members_[i]),
                                                 differences(joining, members_[i])) <= 3 * budget;
                          }
                          return fits;
                      });
    }

    /// The first letters of a centre, in place, and what they leave of each member's budget.
    struct Prefix {
        Word letters, open;  // `open` masks the columns that are still to be chosen
        std::array<int, max_members> left;
    };

    int budget_after(const Prefix& prefix, Word word) const {
        return problem_.mismatches - hamming_distance(word & ~prefix.open, prefix.letters);
    }

    /// The constraint rules: each member, pair and triple can afford the open columns.
    bool settle(std::size_t members, Prefix& prefix) const {
        auto& left = prefix.left;
        for (std::size_t a = 0; a < members; ++a) {
            if ((left[a] = budget_after(prefix, members_[a])) < 0) return false;
            for (std::size_t b = 0; b < a; ++b) {
                const Word ab = differences(members_[a], members_[b]) & prefix.open;
                if (std::popcount(ab) > left[a] + left[b]) return false;
                for (std::size_t c = 0; c < b; ++c) {
                    const Word ac = differences(members_[a], members_[c]) & prefix.open;
                    const Word bc = differences(members_[b], members_[c]);
                    if (consensus_cost(ab, ac, bc) > left[a] + left[b] + left[c]) return false;
                }
            }
        }
        return true;
    }

    /// List the clique's centres that start with `letters` and meet the quorum.
    void spell(std::size_t members, int column, Word letters) {
        if (column == problem_.width) {
            if (centres_) centres_->add(letters);
            return;
        }
        const int open = problem_.width - 1 - column;
        Prefix prefixes[4];
        std::size_t count = 0;
        for (Word base = 0; base < 4; ++base) {
            prefixes[count] = {letters | base << 2 * open, word_mask(open), {}};
            count += settle(members, prefixes[count]);
        }
        charge(4 * members * members);

        const std::size_t depth = members + column, need = needed(members);
        for (auto [index, end] = branches(count); index < end; ++index) {
            const Prefix& prefix = prefixes[index];
            const auto fit = [&](Word word) {
                const int left = budget_after(prefix, word);
                bool fits = left >= 0;
                for (std::size_t i = 0; i < members; ++i) {
                    const Word apart = differences(word, members_[i]) & prefix.open;
                    fits &= std::popcount(apart) <= left + prefix.left[i];
                }
                return fits;
            };
            if (need == 0 || narrow(stack_[depth - 1], 0, need, stack_[depth], members + 1, fit)) {
                spell(members, column + 1, prefix.letters);
            }
        }
    }

    Runtime& runtime_;
    const Problem& problem_;
    std::size_t kept_;
    Centres* centres_;
    Random* random_;
    std::array<Word, max_members> members_{};
    std::array<Candidates, max_members + max_word_width> stack_;  // after each member and column
    double cost_ = 0, weight_ = 1;
    std::size_t unchecked_ = 0;
};
}  // namespace

template <Level>
void grow_cliques(Runtime& runtime, const Problem& problem, std::size_t kept,
                  std::span<const std::uint32_t> anchors, Centres& centres) {
    CliqueSearch search(runtime, problem, kept, &centres, nullptr);
    for (const auto anchor : anchors) search.start_at(anchor);
}
MOTIFSMITH_INSTANTIATE(grow_cliques);

template <Level>
double probe_cliques(Runtime& runtime, const Problem& problem, std::size_t kept,
                     std::uint32_t anchor, Random& random) {
    CliqueSearch search(runtime, problem, kept, nullptr, &random);
    search.start_at(anchor);
    return search.cost();
}
MOTIFSMITH_INSTANTIATE(probe_cliques);
}  // namespace motifsmith::hmd
