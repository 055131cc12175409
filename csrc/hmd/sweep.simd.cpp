#include "hmd/sweep.hpp"

#include <algorithm>
#include <bit>

#include "simd/vector.hpp"

namespace motifsmith::hmd {
namespace {
using namespace simd;
using Bytes = Vector<std::int8_t>;

constexpr std::size_t words_per_part = lanes<std::uint64_t>;
constexpr std::size_t words_per_set = sizeof(TailSet) / sizeof(std::uint64_t);

/// The windows that are sorted by budget at a time.
constexpr std::size_t stretch = 16 * Problem::row;

void unite(TailSet& set, const TailSet& other) {
    for (std::size_t i = 0; i < words_per_set; i += words_per_part) {
        store<std::uint64_t>(set.bits + i, load(set.bits + i) | load(other.bits + i));
    }
}

/// The middles and tails that one sequence holds after one head.
class SequenceEndings {
public:
    SequenceEndings(const Problem& problem, const SweepTables& tables)
        : problem_(problem), tables_(tables) {}

    void choose_head(Word head) {
        for (int i = 0; i < tables_.head_width; ++i) {
            const int column = (tables_.first_column + i) % problem_.width;
            columns_[i] = reinterpret_cast<const std::int8_t*>(problem_.text.data()) + column;
            letters_[i] = broadcast<std::int8_t>(base_at(head, tables_.head_width, i));
        }
    }

    void read(std::size_t sequence) {
        std::memset(sets_, 0, sizeof sets_);
        const std::size_t end = problem_.starts[sequence + 1];
        for (std::size_t begin = problem_.starts[sequence]; begin < end; begin += stretch) {
            const Range windows{begin, std::min(begin + stretch, end)};
            spend_on_head(windows);
            // A loop for each budget has no branch on it. Single bits come last, since reading a
            // whole set just after one of its bits was written stalls.
            cover<3>(windows);
            cover<2>(windows);
            cover<1>(windows);
            cover<0>(windows);
        }
    }

    /// One register of a middle's tails, from its word `i` on.
    Vector<std::uint64_t> tails(std::size_t middle, std::size_t i) const {
        Vector<std::uint64_t> held{};
        for (const auto number : tables_.blanked[middle]) held |= load(sets_[number].bits + i);
        return held;
    }

private:
    void spend_on_head(Range windows) {
        for (std::size_t at = windows.begin; at < windows.end; at += lanes<std::int8_t>) {
            Bytes left = load(problem_.budgets.data() + at);
            for (int i = 0; i < tables_.head_width; ++i) {
                left += load(columns_[i] + at) != letters_[i];
            }
            store<std::int8_t>(budgets_ + (at - windows.begin), left);
        }
    }

    /// Enter the windows that can afford this many blanks and no more.
    template <std::int8_t most_blanks>
    void cover(Range windows) {
        constexpr bool richest = most_blanks == max_middle_width;
        const std::uint16_t* endings = tables_.endings.data() + windows.begin;
        const TailSet* balls = tables_.balls.data();
        const int widest = tables_.tail_width;
        for (std::size_t row = 0; row < windows.size(); row += Problem::row) {
            std::uint64_t chosen = 0;
            for (std::size_t i = 0; i < Problem::row; i += lanes<std::int8_t>) {
                const Bytes left = load(budgets_ + row + i);
                chosen |= true_lanes(richest ? left >= most_blanks : left == most_blanks) << i;
            }
            for (; chosen; chosen &= chosen - 1) {
                const std::size_t at = row + std::countr_zero(chosen);
                const std::size_t tail = endings[at] % TailSet::capacity;
                const auto& numbers = tables_.blanked[endings[at] / TailSet::capacity];
                const int budget = richest ? budgets_[at] : most_blanks;
#pragma GCC unroll 8
                for (unsigned blanks = 0; blanks < blank_choices; ++blanks) {
                    const int spent = std::popcount(blanks);
                    if (spent > most_blanks) continue;
                    TailSet& set = sets_[numbers[blanks]];
                    if (!richest && spent == most_blanks) {
                        set.bits[tail / 64] |= Word{1} << tail % 64;
                    } else {
                        unite(set,
                              balls[std::min(budget - spent, widest) * TailSet::capacity + tail]);
                    }
                }
            }
        }
    }

    const Problem& problem_;
    const SweepTables& tables_;
    const std::int8_t* columns_[max_word_width];  // the text, moved by each column of the head
    Bytes letters_[max_word_width];
    std::int8_t budgets_[stretch];
    TailSet sets_[blanked_middles];
};

/// The middles and tails that can still meet the quorum after one head.
class Survivors {
public:
    Survivors(const Problem& problem, const SweepTables& tables)
        : tables_(tables),
          slack_(problem.size() - problem.quorum),
          digits_(std::bit_width(slack_)),
          spare_(middles * digits_) {}

    void revive() {
        living_ = ~Word{0} >> (63 - word_mask(tables_.middle_width));
        std::ranges::fill(tails_, tables_.balls[tables_.tail_width * TailSet::capacity]);
        for (std::size_t i = 0; i < spare_.size(); ++i) {
            std::ranges::fill(spare_[i].bits, -(slack_ >> i % digits_ & 1));
        }
    }

    bool any() const { return living_; }

    /// Charge a miss to every word that a sequence does not hold.
    void meet(const SequenceEndings& endings) {
        const std::size_t digits = digits_;
        std::uint64_t living = 0;
        for (auto rest = living_; rest; rest &= rest - 1) {
            const std::size_t middle = std::countr_zero(rest);
            Vector<std::uint64_t> left{};
#pragma GCC unroll 8
            for (std::size_t i = 0; i < words_per_set; i += words_per_part) {
                auto borrow = ~endings.tails(middle, i);
                for (std::size_t digit = 0; digit < digits; ++digit) {
                    std::uint64_t* bits = spare_[middle * digits + digit].bits + i;
                    const auto lowered = load(bits) ^ borrow;
                    store<std::uint64_t>(bits, lowered);
                    borrow &= lowered;
                }
                const auto tails = load(tails_[middle].bits + i) & ~borrow;
                store<std::uint64_t>(tails_[middle].bits + i, tails);
                left |= tails;
            }
            living |= Word{true_lanes(reinterpret_cast<Bytes>(left) != 0) != 0} << middle;
        }
        living_ = living;
    }

    void add_to(Centres& centres, Word head) const {
        for (auto rest = living_; rest; rest &= rest - 1) {
            const std::size_t middle = std::countr_zero(rest);
            for (std::size_t i = 0; i < words_per_set; ++i) {
                for (auto bits = tails_[middle].bits[i]; bits; bits &= bits - 1) {
                    centres.add(tables_.word_of(head, middle, 64 * i + std::countr_zero(bits)));
                }
            }
        }
    }

private:
    const SweepTables& tables_;
    std::size_t slack_, digits_;
    std::uint64_t living_ = 0;  // a bit for each middle that has a tail left
    TailSet tails_[middles];
    // Bit-sliced counters of how many more sequences each word may miss. A borrow ends it.
    std::vector<TailSet> spare_;
};
}  // namespace

template <Level>
void sweep_heads(Runtime& runtime, const Problem& problem, const SweepTables& tables, Range heads,
                 Centres& centres) {
    SequenceEndings endings(problem, tables);
    Survivors survivors(problem, tables);
    for (Word head = heads.begin; head < heads.end; ++head) {
        endings.choose_head(head);
        survivors.revive();
        for (std::size_t sequence = 0; sequence < problem.size() && survivors.any(); ++sequence) {
            if (sequence % 64 == 0) runtime.checkpoint();
            endings.read(sequence);
            survivors.meet(endings);
        }
        survivors.add_to(centres, head);
    }
}
MOTIFSMITH_INSTANTIATE(sweep_heads);
}  // namespace motifsmith::hmd
