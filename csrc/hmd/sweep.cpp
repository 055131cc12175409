#include "hmd/sweep.hpp"

#include <algorithm>

namespace motifsmith::hmd {
namespace {
constexpr int max_block_width = 6;  // the letters of the head that a block of work fixes

/// Move the first `columns` letters of a word to its end.
Word rotate(Word word, int width, int columns) {
    if (columns % width == 0) return word;
    return (word << 2 * columns & word_mask(width)) | word >> 2 * (width - columns);
}

std::vector<TailSet> list_balls(int width) {
    std::vector<TailSet> balls((width + 1) * TailSet::capacity);
    const Word last = word_mask(width);
    // A ball is the union of the next smaller balls of the tail and of its neighbours.
    for (Word tail = 0; tail <= last; ++tail) balls[tail].bits[tail / 64] = Word{1} << tail % 64;
    for (int radius = 1; radius <= width; ++radius) {
        const TailSet* smaller = &balls[(radius - 1) * TailSet::capacity];
        for (Word tail = 0; tail <= last; ++tail) {
            TailSet ball{};
            for (int change = 0; change < 4 * width; ++change) {
                const TailSet& part = smaller[tail ^ (change % 4) << 2 * (change / 4)];
                for (std::size_t i = 0; i < std::size(ball.bits); ++i) ball.bits[i] |= part.bits[i];
            }
            balls[radius * TailSet::capacity + tail] = ball;
        }
    }
    return balls;
}

/// Of a word and its reverse complement, one has central bases that sum to at most 3.
bool is_mirror(const Problem& problem, Word prefix, int letters) {
    const int second = 1 - problem.width % 2;
    return problem.both_strands && letters > second &&
           base_at(prefix, letters, 0) + base_at(prefix, letters, second) > 3;
}
}  // namespace

SweepTables::SweepTables(const Problem& problem)
    : tail_width(std::min(problem.width, max_tail_width)),
      middle_width(std::min(problem.width - tail_width, max_middle_width)),
      head_width(problem.width - middle_width - tail_width),
      first_column((problem.width - 1) / 2),
      balls(list_balls(tail_width)) {
    endings.reserve(problem.words.size());
    for (const Word word : problem.words) {
        endings.push_back(rotate(word, problem.width, first_column) &
                          word_mask(middle_width + tail_width));
    }
    for (Word middle = 0; middle < middles; ++middle) {
        for (std::size_t blanks = 0; blanks < blank_choices; ++blanks) {
            auto& number = blanked[middle][blanks];
            for (int column = 0; column < max_middle_width; ++column) {
                const int base = base_at(middle, max_middle_width, column);
                number = 5 * number + (blanks >> column & 1 ? 4 : base);
            }
        }
    }
}

Word SweepTables::word_of(Word head, Word middle, Word tail) const {
    const int width = head_width + middle_width + tail_width;
    return rotate((head << 2 * middle_width | middle) << 2 * tail_width | tail, width,
                  width - first_column);
}

std::vector<Word> sweep(Runtime& runtime, const Problem& problem, std::size_t max_centres) {
    const SweepTables tables(problem);
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), sweep_heads);
    const int fixed = std::min(tables.head_width, max_block_width);
    const std::size_t heads = word_mask(tables.head_width - fixed) + 1;
    Centres centres(problem, max_centres);
    runtime.for_each(word_mask(fixed) + 1, [&](std::size_t prefix, unsigned) {
        if (is_mirror(problem, prefix, fixed)) return;
        kernel(runtime, problem, tables, {prefix * heads, (prefix + 1) * heads}, centres);
    });
    return centres.take();
}
}  // namespace motifsmith::hmd
