#include "hmd/sweep.hpp"

#include <algorithm>

#include "simd/sweep.hpp"

namespace motifsmith::hmd {
namespace {
constexpr std::size_t max_scratch_bytes = 1 << 30;  // of all workers together
}

SweepTables::SweepTables(const Problem& problem)
    : tail_width(std::min(problem.width, max_tail_width)),
      head_width(problem.width - tail_width),
      block_width(std::clamp(head_width - 1, 0, 5)),
      balls((tail_width + 1) * TailSet::capacity) {
    const Word last = word_mask(tail_width);
    tails.reserve(problem.words.size());
    for (const Word word : problem.words) tails.push_back(word & last);

    // A ball is the union of the next smaller balls of the tail and of its neighbours.
    for (Word tail = 0; tail <= last; ++tail) balls[tail].bits[tail / 64] = Word{1} << tail % 64;
    for (int radius = 1; radius <= tail_width; ++radius) {
        const TailSet* smaller = &balls[(radius - 1) * TailSet::capacity];
        for (Word tail = 0; tail <= last; ++tail) {
            TailSet ball{};
            for (int change = 0; change < 4 * tail_width; ++change) {
                const TailSet& part = smaller[tail ^ (change % 4) << 2 * (change / 4)];
                for (std::size_t i = 0; i < std::size(ball.bits); ++i) ball.bits[i] |= part.bits[i];
            }
            balls[radius * TailSet::capacity + tail] = ball;
        }
    }
}

std::vector<Word> sweep(Runtime& runtime, const Problem& problem, std::size_t max_centres) {
    const SweepTables tables(problem);
    const auto sweep_block = MOTIFSMITH_PICK(runtime.level(), simd::sweep_block);
    const std::size_t scratch = (tables.head_width - tables.block_width + 1) * problem.words.size();
    Centres centres(problem, max_centres);
    runtime.for_each(
        word_mask(tables.block_width) + 1,
        [&](std::size_t block, unsigned) { sweep_block(runtime, problem, tables, block, centres); },
        std::max<std::size_t>(max_scratch_bytes / scratch, 1));
    return centres.take();
}
}  // namespace motifsmith::hmd
