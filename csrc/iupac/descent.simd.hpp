// The walk over a space of patterns that both sieves share. For .simd.cpp files only.
//
// What is known of a pattern is a sum over its words, so fixing the first open letter adds up
// quarters of a table. Large tables are vectorised along their cells. Tables of the last three
// letters are gathered in batches, one to a lane, so that the many smallest steps need no sums
// across a register.
#pragma once
#include <array>
#include <memory>

#include "iupac/sieve.hpp"
#include "simd/vector.hpp"

namespace motifsmith::iupac {
namespace {
using namespace simd;
using Bits = Vector<std::uint32_t>;
using Floats = Vector<float>;
using Integers = Vector<std::int32_t>;

constexpr std::size_t step = lanes<float>;

inline Bits bits_of(Floats plane) { return reinterpret_cast<Bits>(plane); }
inline Floats larger(Floats a, Floats b) { return a > b ? a : b; }
inline Floats smaller(Floats a, Floats b) { return a < b ? a : b; }

/// Bit 4 * i is set where lane i is true.
inline std::uint64_t where(Integers comparison) {
    return true_lanes(reinterpret_cast<Vector<std::int8_t>>(comparison)) & 0x1111111111111111;
}

/// table[index] in each lane, for indices below `size`.
template <int size>
Floats look_up(const float* table, Integers index) {
#if defined(__AVX2__)
#if defined(__AVX512BW__)
    if constexpr (size == 32) {
        return _mm512_permutex2var_ps(load(table), reinterpret_cast<__m512i>(index),
                                      load(table + 16));
#else
    if constexpr (size == 8) {
        return _mm256_permutevar8x32_ps(load(table), reinterpret_cast<__m256i>(index));
#endif
    } else {
        constexpr int half = size / 2;
        const Floats low = look_up<half>(table, index), high = look_up<half>(table + half, index);
        return index << (31 - std::countr_zero<unsigned>(half)) < 0 ? high : low;
    }
#else
    return Floats{table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

/// The lanes of one half of two registers, taken in turn.
template <std::size_t half, std::size_t... lane>
Floats zip(Floats a, Floats b, std::index_sequence<lane...>) {
    return __builtin_shufflevector(a, b, (half * step / 2 + lane / 2 + lane % 2 * step)...);
}

/// Swap the rows and lanes of one plane of `step` cells.
template <class Cell>
void transpose(Cell* cells, std::size_t plane) {
    Floats rows[step], zipped[step];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < step; ++i) rows[i] = cells[i].planes[plane];
#pragma GCC unroll 4
    for (std::size_t sorted = 1; sorted < step; sorted *= 2) {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < step / 2; ++i) {
            zipped[2 * i] = zip<0>(rows[i], rows[i + step / 2], std::make_index_sequence<step>{});
            zipped[2 * i + 1] =
                zip<1>(rows[i], rows[i + step / 2], std::make_index_sequence<step>{});
        }
        std::memcpy(rows, zipped, sizeof rows);
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < step; ++i) cells[i].planes[plane] = rows[i];
}

/// Call visit(letter) for each letter that the limits allow, with the letter as a constant.
template <class Visit>
[[gnu::always_inline]] inline void for_each_letter(Limits left, Visit visit) {
    const auto each = [&]<unsigned... letters>(std::integer_sequence<unsigned, letters...>) {
        (visit(std::integral_constant<unsigned, letters>{}), ...);
    };
    each(std::integer_sequence<unsigned, 1, 2, 4, 8>{});
    if (left.twofold > 0) each(std::integer_sequence<unsigned, 3, 5, 6, 9, 10, 12>{});
    if (left.threefold > 0) each(std::integer_sequence<unsigned, 7, 11, 13, 14>{});
    if (left.fourfold > 0) each(std::integer_sequence<unsigned, 15>{});
}

/// The sum of cells[first + base * stride] over the bases of a letter.
template <unsigned letter, class Cells>
[[gnu::always_inline]] inline auto add_bases(const Cells& cells, std::size_t first,
                                             std::size_t stride) {
    constexpr unsigned rest = letter & (letter - 1);
    const auto lowest = cells[first + std::countr_zero(letter) * stride];
    if constexpr (rest == 0) {
        return lowest;
    } else {
        return lowest + add_bases<rest>(cells, first, stride);
    }
}

/// A Test holds the `cutoff` and says what reaches it:
///
/// Cell:                     one register of each of its `planes`, with +, count() and expected().
/// Summary:                  of some cells, by += of each; bound() reduces its lanes.
/// Bound:                    on the patterns of a table. The + of two holds for the sum of their
///                           tables, and tightened(other) takes what another bound on it adds.
/// may_hold(bound):          false only if no pattern of the table passes.
/// may_hold(cells, limits):  the same for four cells, in all lanes.
/// passes(cell):             by lane.
template <class Test>
class Descent {
public:
    explicit Descent(const SieveSink& sink) : sink_(sink), test_{sink({})} {}

    void search(const SieveTask& task) {
        const int open = task.width - task.fixed;
        for (int letters = 0; letters <= open; ++letters) {
            rooms_.emplace_back(std::max<std::size_t>((planes << 2 * letters) / step, 1));
        }
        const std::size_t cells = std::size_t{1} << 2 * open;
        const Table words{task.table, std::size_t{1} << 2 * task.width}, sums{room(open), cells};
        for_each_match(task.prefix, task.fixed, [&, sums, words](Word word) {
            float* const target = room(open);
            for (std::size_t i = 0; i < cells; i += step) {
                put(target + i, cells, sums[i] + words[word * cells + i]);
            }
        });
        Limits left = task.limits;
        for (Code rest = task.prefix; rest; rest >>= 4) left = left.after(rest & 15);
        if (open == batch_letters) {
            enqueue(sums, task.prefix, left);
        } else {
            descend(sums, open, task.prefix, left);
        }
        for (const auto& batch : batches_) {
            if (batch && batch->size > 0) run(*batch);
        }
    }

private:
    using Cell = typename Test::Cell;
    using Bound = typename Test::Bound;
    static constexpr std::size_t planes = sizeof(Cell) / sizeof(Floats);
    static constexpr int batch_letters = min_width;
    static constexpr std::size_t batch_cells = 64;
    static constexpr int polled_letters = 6;

    struct Table {
        const float* first;
        std::size_t plane_size;

        Cell operator[](std::size_t index) const {
            Cell cell;
            for (std::size_t i = 0; i < planes; ++i) {
                cell.planes[i] = load(first + i * plane_size + index);
            }
            return cell;
        }
    };

    /// Tables of the last letters, of prefixes that have the same limits left.
    struct Batch {
        Cell cells[batch_cells];  // each square of them is filled by rows, then transposed
        Code prefixes[step];
        std::size_t size;
        Limits left;
    };

    static void put(float* target, std::size_t plane_size, const Cell& cell) {
        for (std::size_t i = 0; i < planes; ++i) {
            store<float>(target + i * plane_size, cell.planes[i]);
        }
    }

    /// The room for the one table of that many open letters that is in use at a time.
    float* room(int open) { return reinterpret_cast<float*>(rooms_[open].data()); }

    /// The bound on the table that a letter adds up from quarters of `size` cells.
    template <unsigned letter>
    [[gnu::always_inline]] static Bound bound_of(Table table, std::size_t size) {
        typename Test::Summary summary;
        for (std::size_t i = 0; i < size; i += step) summary += add_bases<letter>(table, i, size);
        return summary.bound();
    }

    /// Search below a table of `open` letters, which is more than a batch takes.
    void descend(Table table, int open, Code prefix, Limits left) {
        if (open >= polled_letters) hand_over();
        // Most tables are of the smallest size, which is worth knowing at compile time.
        if (open == batch_letters + 1) return branch<true>(table, open, prefix, left);
        branch<false>(table, open, prefix, left);
    }

    template <bool last>
    [[gnu::noinline]] void branch(Table table, int open, Code prefix, Limits left) {
        const std::size_t quarter = last ? batch_cells : std::size_t{1} << 2 * (open - 1);
        const Bound quarters[] = {bound_of<1>(table, quarter), bound_of<2>(table, quarter),
                                  bound_of<4>(table, quarter), bound_of<8>(table, quarter)};
        float* const sums = room(open - 1);
        for_each_letter(left, [&](auto letter) {
            const Bound bound = add_bases<letter()>(quarters, 0, 1);
            if (!test_.may_hold(bound)) return;
            Table child{sums, quarter};
            if constexpr (std::has_single_bit(letter())) {
                child = {table.first + std::countr_zero(letter()) * quarter, table.plane_size};
            } else {
                // A larger table is bounded by its own quarters, a step later.
                if (last && !test_.may_hold(bound.tightened(bound_of<letter()>(table, quarter)))) {
                    return;
                }
                for (std::size_t i = 0; i < quarter; i += step) {
                    put(sums + i, quarter, add_bases<letter()>(table, i, quarter));
                }
            }
            const Code longer = prefix << 4 | letter();
            if constexpr (last) {
                enqueue(child, longer, left.after(letter()));
            } else {
                descend(child, open - 1, longer, left.after(letter()));
            }
        });
    }

    [[gnu::noinline]] void enqueue(Table table, Code prefix, Limits left) {
        left = left.within({batch_letters, batch_letters, batch_letters});
        auto& batch = batches_[16 * left.twofold + 4 * left.threefold + left.fourfold];
        if (!batch) batch = std::make_unique<Batch>();
        const std::size_t lane = batch->size++;
        for (std::size_t i = 0; i < planes; ++i) {
            for (std::size_t cell = 0; cell < batch_cells; cell += step) {
                batch->cells[cell + lane].planes[i] =
                    load(table.first + i * table.plane_size + cell);
            }
        }
        batch->prefixes[lane] = prefix;
        batch->left = left;
        if (batch->size == step) run(*batch);
    }

    void run(Batch& batch) {
        for (std::size_t cell = 0; cell < batch_cells; cell += step) {
            for (std::size_t i = 0; i < planes; ++i) transpose(batch.cells + cell, i);
        }
        for_each_letter(batch.left, [&](auto letter) {
            Cell cells[16];
            for (int i = 0; i < 16; ++i) cells[i] = add_bases<letter()>(batch.cells, i, 16);
            run_two_letters(batch, cells, letter(), batch.left.after(letter()));
        });
        batch.size = 0;
        if (!passed_.empty()) hand_over();
    }

    [[gnu::noinline, gnu::flatten]] void run_two_letters(const Batch& batch, const Cell* table,
                                                         Code letters, Limits left) {
        for_each_letter(left, [&](auto letter) {
            Cell cells[4];
            for (int i = 0; i < 4; ++i) cells[i] = add_bases<letter()>(table, i, 4);
            if (test_.may_hold(cells, left.after(letter()))) [[unlikely]] {
                collect<letter()>(batch, table, letters << 4 | letter(), left.after(letter()));
            }
        });
    }

    /// Adds the four cells up again, so that its caller can keep them in registers.
    template <unsigned letter>
    [[gnu::noinline]] void collect(const Batch& batch, const Cell* table, Code letters,
                                   Limits left) {
        Cell cells[4];
        for (int i = 0; i < 4; ++i) cells[i] = add_bases<letter>(table, i, 4);
        run_last_letter(batch, cells, letters, left);
    }

    [[gnu::noinline, gnu::flatten]] void run_last_letter(const Batch& batch, const Cell* cells,
                                                         Code letters, Limits left) {
        for_each_letter(left, [&](auto last) {
            const Cell cell = add_bases<last()>(cells, 0, 1);
            if (const auto hits = where(test_.passes(cell))) [[unlikely]] {
                pass(batch, cell.count(), cell.expected(), hits, letters << 4 | last());
            }
        });
    }

    [[gnu::noinline]] void pass(const Batch& batch, Floats counts, Floats expected,
                                std::uint64_t hits, Code letters) {
        for (; hits; hits &= hits - 1) {
            const std::size_t lane = std::countr_zero(hits) / 4;
            if (lane >= batch.size) return;
            passed_.push_back({batch.prefixes[lane] << 4 * batch_letters | letters, counts[lane],
                               expected[lane]});
        }
    }

    void hand_over() {
        test_.cutoff = sink_(passed_);
        passed_.clear();
    }

    struct Aligned {
        Floats lanes;
    };
    const SieveSink& sink_;
    Test test_;
    std::vector<std::vector<Aligned>> rooms_;
    std::array<std::unique_ptr<Batch>, 64> batches_;
    std::vector<Candidate> passed_;
};
}  // namespace
}  // namespace motifsmith::iupac
