// A pattern's count and expectation are sums over its words, so fixing the first open letter adds
// up quarters of a table. The exponents of a table's cells, summed, bound every pattern below it.
//
// Large tables are vectorised along their cells. Tables of the last three letters are gathered in
// batches, one to a lane, so that the many smallest steps need no sums across a register.
#include "simd/sieve.hpp"

#include <array>
#include <memory>

#include "simd/vector.hpp"

namespace motifsmith::simd {
namespace {
using iupac::Candidate;
using iupac::Code;
using iupac::Limits;
using Floats = Vector<float>;
using Integers = Vector<std::int32_t>;

constexpr std::size_t step = lanes<float>;
constexpr int batch_letters = iupac::min_width;
constexpr std::size_t batch_cells = 64;
constexpr int polled_letters = 6;

Floats larger(Floats a, Floats b) { return a > b ? a : b; }
Floats smaller(Floats a, Floats b) { return a < b ? a : b; }

/// Bit 4 * i is set where lane i is true.
std::uint64_t where(Integers comparison) {
    return true_lanes(reinterpret_cast<Vector<std::int8_t>>(comparison)) & 0x1111111111111111;
}

float sum_lanes(Floats vector) {
    using Four = float __attribute__((vector_size(16)));
    Four parts[step / 4], sum{};
    std::memcpy(parts, &vector, sizeof vector);
    for (const Four part : parts) sum += part;
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

struct Cell {
    Floats excess, expected;

    Cell operator+(const Cell& other) const {
        return {excess + other.excess, expected + other.expected};
    }

    /// At least the Poisson exponent. That is the integral of ln(x / expected) up to the count,
    /// which the midpoint rule overestimates; and a float's bits are its log2 to within 0.0861.
    Floats exponent_bound() const {
        const Floats gain = larger(excess, Floats{});
        const Floats rise = 0.5f * gain / expected;
        const Floats bits = __builtin_convertvector(reinterpret_cast<Integers>(1 + rise), Floats);
        constexpr float ln2 = 0.6931472f;
        return gain * smaller(rise, bits * (ln2 * 0x1p-23f) - (127 - 0.0862f) * ln2);
    }
};

struct Table {
    const float *excess, *expected;
    Cell operator[](std::size_t cell) const { return {load(excess + cell), load(expected + cell)}; }
};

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
[[gnu::always_inline]] inline Cell add_bases(const Cells& cells, std::size_t first,
                                             std::size_t stride) {
    constexpr unsigned rest = letter & (letter - 1);
    const Cell lowest = cells[first + std::countr_zero(letter) * stride];
    if constexpr (rest == 0) {
        return lowest;
    } else {
        return lowest + add_bases<rest>(cells, first, stride);
    }
}

/// Tables of the last letters, of prefixes that have the same limits left.
struct Batch {
    Cell cells[batch_cells];
    Code prefixes[step];
    std::size_t size;
    Limits left;
};

class Sieve {
public:
    Sieve(int open, const SieveSink& sink) : sink_(sink), threshold_(sink({})) {
        for (int letters = 0; letters <= open; ++letters) {
            tables_.emplace_back(std::max<std::size_t>((2 << 2 * letters) / step, 1));
        }
    }

    /// The room for the one table of that many open letters that is in use at a time.
    float* room(int open) { return reinterpret_cast<float*>(tables_[open].data()); }

    /// Search below a table of `open` letters.
    void descend(Table table, int open, Code prefix, Limits left) {
        if (open == batch_letters) return enqueue(table, prefix, left);
        if (open >= polled_letters) hand_over();
        const std::size_t quarter = std::size_t{1} << 2 * (open - 1);
        float* const sums = room(open - 1);
        for_each_letter(left, [&](auto letter) {
            Table child{sums, sums + quarter};
            if constexpr (std::has_single_bit(letter())) {
                const std::size_t first = std::countr_zero(letter()) * quarter;
                child = {table.excess + first, table.expected + first};
            }
            Floats bound{};
            for (std::size_t i = 0; i < quarter; i += step) {
                const Cell cell = add_bases<letter()>(table, i, quarter);
                bound += cell.exponent_bound();
                if constexpr (!std::has_single_bit(letter())) {
                    store<float>(sums + i, cell.excess);
                    store<float>(sums + quarter + i, cell.expected);
                }
            }
            if (sum_lanes(bound) < threshold_) return;
            descend(child, open - 1, prefix << 4 | letter(), left.after(letter()));
        });
    }

    void finish() {
        for (const auto& batch : batches_) {
            if (batch && batch->size > 0) run(*batch);
        }
    }

private:
    void enqueue(Table table, Code prefix, Limits left) {
        left = left.within({batch_letters, batch_letters, batch_letters});
        auto& batch = batches_[16 * left.twofold + 4 * left.threefold + left.fourfold];
        if (!batch) batch = std::make_unique<Batch>();
        const std::size_t lane = batch->size++;
        float* const column = reinterpret_cast<float*>(batch->cells) + lane;
#pragma GCC unroll 16
        for (std::size_t cell = 0; cell < batch_cells; ++cell) {
            column[2 * step * cell] = table.excess[cell];
            column[2 * step * cell + step] = table.expected[cell];
        }
        batch->prefixes[lane] = prefix;
        batch->left = left;
        if (batch->size == step) run(*batch);
    }

    void run(Batch& batch) {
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
        const float twice_threshold = 2 * threshold_;
        for_each_letter(left, [&](auto letter) {
            // The exponent is at most excess^2 / (2 expected), which is quicker to test.
            Cell scaled[4];
            for (int i = 0; i < 4; ++i) {
                scaled[i] = add_bases<letter()>(table, i, 4);
                scaled[i].expected *= twice_threshold;
            }
            Floats best{};
            for_each_letter(left.after(letter()), [&](auto last) {
                const Cell cell = add_bases<last()>(scaled, 0, 1);
                best = larger(best, cell.excess * larger(cell.excess, Floats{}) - cell.expected);
            });
            if (where(best > 0)) [[unlikely]] {
                collect<letter()>(batch, table, letters << 4 | letter(), left.after(letter()));
            }
        });
    }

    template <unsigned letter>
    [[gnu::noinline]] void collect(const Batch& batch, const Cell* table, Code letters,
                                   Limits left) {
        Cell cells[4];
        for (int i = 0; i < 4; ++i) cells[i] = add_bases<letter>(table, i, 4);
        for_each_letter(left, [&](auto last) {
            const Cell cell = add_bases<last()>(cells, 0, 1);
            if (const auto hits = where(cell.exponent_bound() >= threshold_)) {
                pass(batch, cell, hits, letters << 4 | last());
            }
        });
    }

    [[gnu::noinline]] void pass(const Batch& batch, Cell cell, std::uint64_t hits, Code letters) {
        for (; hits; hits &= hits - 1) {
            const std::size_t lane = std::countr_zero(hits) / 4;
            if (lane >= batch.size) return;
            passed_.push_back({batch.prefixes[lane] << 4 * batch_letters | letters,
                               cell.excess[lane] + cell.expected[lane], cell.expected[lane]});
        }
    }

    void hand_over() {
        threshold_ = sink_(passed_);
        passed_.clear();
    }

    struct Aligned {
        Floats lanes;
    };
    const SieveSink& sink_;
    float threshold_;
    std::vector<std::vector<Aligned>> tables_;
    std::array<std::unique_ptr<Batch>, 64> batches_;
    std::vector<Candidate> passed_;
};
}  // namespace

template <Level>
void sieve_patterns(const float* excess, const float* expected, int width, Code prefix, int fixed,
                    Limits limits, const SieveSink& sink) {
    const int open = width - fixed;
    const std::size_t cells = std::size_t{1} << 2 * open;
    Sieve sieve(open, sink);
    float* const sums = sieve.room(open);
    iupac::for_each_match(prefix, fixed, [&](Word word) {
        for (std::size_t i = 0; i < cells; i += step) {
            const Cell cell =
                Table{sums, sums + cells}[i] + Table{excess, expected}[word * cells + i];
            store<float>(sums + i, cell.excess);
            store<float>(sums + cells + i, cell.expected);
        }
    });
    for (Code rest = prefix; rest; rest >>= 4) limits = limits.after(rest & 15);
    sieve.descend({sums, sums + cells}, open, prefix, limits);
    sieve.finish();
}
MOTIFSMITH_INSTANTIATE(sieve_patterns);
}  // namespace motifsmith::simd
