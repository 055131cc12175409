// The paper sums over all strings of width + 2 * gap letters. Given the word, windows to its
// left see only the left flank and those to its right only the right, so the sum is a product of
// two small ones.
#include "seedham/artefacts.hpp"

#include <array>
#include <numeric>

#include "seedham/neighbourhood.hpp"

namespace motifsmith::seedham {
namespace {
/// A probability for each shift of a site against the word. Entry 0 has no site at all.
using PerShift = std::vector<double>;

class Artefacts {
public:
    Artefacts(const Pattern& seed, bool both_strands, int gap, std::span<const double> composition,
              std::span<const double> matrix)
        : width_(seed.width()),
          gap_(gap),
          distance_(seed, both_strands),
          columns_(width_ + 2 * gap_) {
        const int reach = width_ + gap_ - 1;
        for (int column = -gap_; column < width_ + gap_; ++column) {
            for (int base = 0; base < 4; ++base) {
                PerShift& chances = columns_[column + gap_][base];
                chances.push_back(composition[base]);
                for (int shift = -reach; shift <= reach; ++shift) {
                    const int row = column + shift;
                    if (shift == 0) continue;  // a true site is no artefact
                    chances.push_back(row >= 0 && row < width_ ? matrix[4 * row + base]
                                                               : composition[base]);
                }
            }
        }
        for (const bool left : {false, true}) tabulate_flanks(left);
    }

    PerShift chances(Word word) const {
        PerShift product(columns_[0][0].size(), 1.0);
        for (int column = 0; column < width_; ++column) {
            multiply(product, columns_[column + gap_][base_at(word, width_, column)]);
        }
        const int own = distance_(word);
        for (const bool left : {false, true}) {
            const int depth = farthest_rival(word, own, left);
            if (depth == 0) continue;
            PerShift harmless(product.size(), 1.0);
            remove_rivals(word, own, left, 0, depth, harmless);
            multiply(product, harmless);
        }
        return product;
    }

private:
    static void multiply(PerShift& product, const PerShift& factor) {
        for (std::size_t i = 0; i < product.size(); ++i) product[i] *= factor[i];
    }

    /// The flanks of up to `gap` bases form a tree, in which node n has children 4n + 1 + base.
    void tabulate_flanks(bool left) {
        auto& flanks = flanks_[left];
        flanks.emplace_back(columns_[0][0].size(), 1.0);
        std::size_t parent = 0;
        for (int depth = 1; depth <= gap_; ++depth) {
            for (const std::size_t end = flanks.size(); parent < end; ++parent) {
                for (const auto& base : columns_[left ? gap_ - depth : gap_ + width_ - 1 + depth]) {
                    flanks.push_back(base);
                    multiply(flanks.back(), flanks[parent]);
                }
            }
        }
    }

    Word slide(Word window, bool left, Word base) const {
        return left ? window >> 2 | base << 2 * (width_ - 1)
                    : (window << 2 | base) & word_mask(width_);
    }

    /// The largest step to one side at which some flank could make a window as near as `own`.
    int farthest_rival(Word window, int own, bool left) const {
        int farthest = 0;
        for (int step = 1; step <= gap_; ++step) {
            window = slide(window, left, 0);
            if (distance_(window) - step <= own) farthest = step;
        }
        return farthest;
    }

    void remove_rivals(Word window, int own, bool left, std::size_t node, int depth,
                       PerShift& harmless) const {
        for (int base = 0; base < 4; ++base) {
            const Word next = slide(window, left, base);
            const std::size_t child = 4 * node + 1 + base;
            if (distance_(next) <= own) {
                const PerShift& flank = flanks_[left][child];
                for (std::size_t i = 0; i < flank.size(); ++i) harmless[i] -= flank[i];
            } else if (depth > 1) {
                remove_rivals(next, own, left, child, depth - 1, harmless);
            }
        }
    }

    int width_, gap_;
    SeedDistance distance_;
    std::vector<std::array<PerShift, 4>> columns_;  // from `gap` before the word to `gap` after
    std::vector<PerShift> flanks_[2];               // right, left
};
}  // namespace

ArtefactChances artefact_chances(Runtime& runtime, std::span<const Word> words, const Pattern& seed,
                                 bool both_strands, int gap, std::span<const double> composition,
                                 std::span<const double> matrix) {
    require(composition.size() == 4 && std::ssize(matrix) == 4 * seed.width(),
            "the matrix must be as wide as the seed");
    require(gap >= 1 && gap <= 8, "the gap must be 1 to 8");
    const Artefacts artefacts(seed, both_strands, gap, composition, matrix);
    ArtefactChances result{std::vector<double>(words.size()), std::vector<double>(words.size())};
    const auto blocks = split(words.size(), 1024);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t i = blocks[block].begin; i < blocks[block].end; ++i) {
            const PerShift chances = artefacts.chances(words[i]);
            // Subtraction can leave a rounding error below 0.
            result.background[i] = std::max(chances[0], 0.0);
            result.overlap[i] =
                std::max(std::accumulate(chances.begin() + 1, chances.end(), 0.0), 0.0);
        }
    });
    return result;
}
}  // namespace motifsmith::seedham
