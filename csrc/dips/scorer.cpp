#include "dips/scorer.hpp"

#include "dips/wscore.hpp"

namespace motifsmith::dips {
namespace {
constexpr std::size_t block_bases = 1 << 16;
constexpr std::size_t batch_size = 16;  // candidates in a task: the lanes of the widest register
}  // namespace

Scorer::Scorer(Runtime& runtime, const Sequences& sequences, const Model& known, int width,
               double density, bool precise)
    : Scorer(width, sequences.blocks(block_bases)) {
    require_word_width(width);
    require(sequences.size() > 0 && density > 0, "give sequences and a positive density");
    known.validate(sequences, density);
    runtime.for_each(blocks_.size(), [&](std::size_t block, unsigned) {
        lattices_[block] =
            every_window(runtime, sequences, blocks_[block], known, width, density, precise);
    });
}

Scorer Scorer::near(Runtime& runtime, std::span<const double> matrix, double least) const {
    require(count(matrix) == 1, "give one matrix");
    const MotifOdds odds(matrix, lattices_[0].both_strands);
    Scorer scorer(odds.width(), blocks_);
    runtime.for_each(blocks_.size(), [&](std::size_t block, unsigned) {
        scorer.lattices_[block] = likely_windows(lattices_[block], odds, least);
    });
    return scorer;
}

std::size_t Scorer::links() const {
    std::size_t total = 0;
    for (const Lattice& lattice : lattices_) total += lattice.links.size();
    return total;
}

std::size_t Scorer::count(std::span<const double> matrices) const {
    require(matrices.size() % cells_ == 0, "the matrices are not of the scorer's width");
    for (const double cell : matrices) require(cell >= 0 && cell <= 1, "not a probability");
    return matrices.size() / cells_;
}

template <class Task>
void Scorer::for_each_task(Runtime& runtime, std::span<const double> matrices, Task task) const {
    const auto batches = split(matrices.size() / cells_, batch_size);
    runtime.for_each(batches.size() * blocks_.size(), [&](std::size_t number, unsigned) {
        const Range batch = batches[number % batches.size()];
        task(number / batches.size(), batch.begin,
             matrices.subspan(batch.begin * cells_, batch.size() * cells_));
    });
}

std::vector<double> Scorer::wscores(Runtime& runtime, std::span<const double> matrices) const {
    std::vector<double> scores(count(matrices) * sequences());
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), candidate_wscores);
    for_each_task(runtime, matrices, [&](std::size_t block, std::size_t first, auto batch) {
        kernel(lattices_[block], batch, &scores[first * sequences() + blocks_[block].begin],
               sequences());
    });
    return scores;
}

std::vector<double> Scorer::gradients(Runtime& runtime, std::span<const double> matrices,
                                      std::span<const double> slopes) const {
    require(slopes.size() == count(matrices) * sequences(), "give a slope per matrix and sequence");
    std::vector<double> parts(blocks_.size() * matrices.size());
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), candidate_gradients);
    for_each_task(runtime, matrices, [&](std::size_t block, std::size_t first, auto batch) {
        kernel(lattices_[block], batch, &slopes[first * sequences() + blocks_[block].begin],
               sequences(), &parts[block * matrices.size() + first * cells_]);
    });
    std::vector<double> sums(matrices.size());
    for (std::size_t i = 0; i < parts.size(); ++i) sums[i % sums.size()] += parts[i];
    return sums;
}
}  // namespace motifsmith::dips
