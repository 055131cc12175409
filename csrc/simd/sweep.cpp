#include "simd/sweep.hpp"

#include <bit>

#include "simd/vector.hpp"

namespace motifsmith::simd {
namespace {
using hmd::Problem;
using hmd::TailSet;
using Bytes = Vector<std::int8_t>;

/// A TailSet in registers.
struct Tails {
    static constexpr std::size_t size = sizeof(TailSet) / vector_bytes;
    Vector<std::uint64_t> parts[size];

    void unite(const TailSet& set) {
        for (std::size_t i = 0; i < size; ++i)
            parts[i] |= load(set.bits + i * lanes<std::uint64_t>);
    }

    bool empty() const {
        Vector<std::uint64_t> any{};
        for (const auto& part : parts) any |= part;
        return !true_lanes(reinterpret_cast<Bytes>(any) != 0);
    }
};

class Sweep {
public:
    Sweep(Runtime& runtime, const Problem& problem, const hmd::SweepTables& tables,
          hmd::Centres& centres)
        : runtime_(runtime),
          problem_(problem),
          tables_(tables),
          centres_(centres),
          text_(reinterpret_cast<const std::int8_t*>(problem.text.data())),
          size_(problem.budgets.size()) {}

    void run(Word prefix) {
        const int fixed = tables_.block_width;
        std::vector<std::int8_t> budgets(problem_.budgets);
        budgets.resize((tables_.head_width - fixed + 1) * size_);
        for (int column = 0; column < fixed; ++column) {
            spend({0, size_}, column, base_at(prefix, fixed, column), &budgets[0], &budgets[0]);
        }
        if (tables_.head_width > 0) return extend(prefix, fixed, budgets.data());
        finish(0, [&](Range) { return budgets.data(); });
    }

private:
    /// Charge a mismatch to the windows in `range` that lack `base` in `column`.
    void spend(Range range, int column, int base, const std::int8_t* before,
               std::int8_t* after) const {
        const std::int8_t* letters = text_ + column;
        for (std::size_t i = range.begin; i < range.end; i += lanes<std::int8_t>) {
            store<std::int8_t>(after + i,
                               load(before + i) + (load(letters + i) != std::int8_t(base)));
        }
    }

    /// Of a word and its reverse complement, one has middle bases that sum to at most 3.
    bool is_mirror(Word head, int columns) const {
        const int width = problem_.width;
        return problem_.both_strands && columns == width / 2 + 1 &&
               base_at(head, columns, (width - 1) / 2) + base_at(head, columns, width / 2) > 3;
    }

    void extend(Word head, int column, std::int8_t* budgets) {
        const bool last = column + 1 == tables_.head_width;
        runtime_.checkpoint();
        std::int8_t* next = budgets + size_;
        for (int base = 0; base < 4; ++base) {
            const Word longer = 4 * head + base;
            if (is_mirror(longer, column + 1)) continue;
            const auto budgets_in = [&](Range range) {
                spend(range, column, base, budgets, next);
                return next;
            };
            if (last) {
                finish(longer, budgets_in);  // which seldom asks for all the sequences
            } else {
                extend(longer, column + 1, budgets_in({0, size_}));
            }
        }
    }

    /// The tails that the windows in `range` reach with the mismatches that they have left.
    Tails reach(Range range, const std::int8_t* budgets) const {
        const TailSet* balls = tables_.balls.data();
        const std::uint16_t* tails = tables_.tails.data();
        const auto widest = broadcast<std::int8_t>(tables_.tail_width);
        Tails reached{};
        for (std::size_t row = range.begin; row < range.end; row += Problem::row) {
            std::int8_t radii[Problem::row];
            std::uint64_t alive = 0;
            for (std::size_t i = 0; i < Problem::row; i += lanes<std::int8_t>) {
                const Bytes left = load(budgets + row + i);
                alive |= true_lanes(left >= 0) << i;
                store<std::int8_t>(radii + i, left < widest ? left : widest);
            }
            for (; alive; alive &= alive - 1) {
                const std::size_t i = std::countr_zero(alive);
                reached.unite(balls[radii[i] * TailSet::capacity + tails[row + i]]);
            }
        }
        return reached;
    }

    /// Add the centres that start with a whole head.
    template <class BudgetsIn>
    void finish(Word head, BudgetsIn budgets_in) {
        // Bit-sliced counters of how many more sequences each tail may miss. A borrow ends it.
        const std::size_t slack = problem_.size() - problem_.quorum;
        const int digits = std::bit_width(slack);
        Tails spare[32], alive{};
        for (int digit = 0; digit < digits; ++digit) {
            for (auto& part : spare[digit].parts) part = broadcast<Word>(-(slack >> digit & 1));
        }
        alive.unite(tables_.balls[tables_.tail_width * TailSet::capacity]);

        for (std::size_t sequence = 0; sequence < problem_.size(); ++sequence) {
            const Range range{problem_.starts[sequence], problem_.starts[sequence + 1]};
            const Tails reached = reach(range, budgets_in(range));
            for (std::size_t i = 0; i < Tails::size; ++i) {
                auto borrow = ~reached.parts[i];
                for (int digit = 0; digit < digits; ++digit) {
                    borrow &= spare[digit].parts[i] ^= borrow;
                }
                alive.parts[i] &= ~borrow;
            }
            if (alive.empty()) return;
        }
        const auto tails = std::bit_cast<TailSet>(alive);
        for (std::size_t i = 0; i < std::size(tails.bits); ++i) {
            for (auto bits = tails.bits[i]; bits; bits &= bits - 1) {
                centres_.add(head << 2 * tables_.tail_width | (64 * i + std::countr_zero(bits)));
            }
        }
    }

    Runtime& runtime_;
    const Problem& problem_;
    const hmd::SweepTables& tables_;
    hmd::Centres& centres_;
    const std::int8_t* text_;
    std::size_t size_;
};
}  // namespace

template <Level>
void sweep_block(Runtime& runtime, const Problem& problem, const hmd::SweepTables& tables,
                 Word prefix, hmd::Centres& centres) {
    Sweep(runtime, problem, tables, centres).run(prefix);
}
MOTIFSMITH_INSTANTIATE(sweep_block);
}  // namespace motifsmith::simd
