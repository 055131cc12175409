// A shuffle is a random Euler walk on the graph whose vertices are words of `order` letters and
// whose edges are the letters that follow them (Kandel et al. 1996).
#include "dna/shuffle.hpp"

#include <algorithm>

#include "dna/markov.hpp"
#include "runtime/random.hpp"

namespace motifsmith {
namespace {
using Counts [[gnu::vector_size(16)]] = std::uint32_t;
constexpr Counts edge_with[4] = {{1, 1, 1, 1}, {0, 1, 1, 1}, {0, 0, 1, 1}, {0, 0, 0, 1}};

class Shuffler {
public:
    Shuffler(int order, Random random)
        : order_(order), mask_(word_mask(order)), vertices_(mask_ + 1), random_(random) {}

    void shuffle(std::span<std::uint8_t> bases) {
        if (bases.size() <= order_ + 1) return;
        std::size_t start = 0;
        for (const auto base : bases.first(order_)) start = step(start, base);
        const auto rest = bases.subspan(order_);

        std::size_t word = start;
        visited_.clear();
        for (const auto base : rest) {
            Vertex& vertex = vertices_[word];
            if (vertex.below[3] == 0) visited_.push_back(word);
            vertex.below += edge_with[base];
            word = step(word, base);
        }
        reserve_last_exits(word);

        word = start;
        for (auto& letter : rest) {
            Vertex& vertex = vertices_[word];
            int base = vertex.last_exit;
            if (vertex.below[3]) vertex.below -= edge_with[base = vertex.draw(random_)];
            word = step(word, letter = base);
        }
    }

private:
    struct Vertex {
        Counts below{};  // unused edges with each base or a lower one
        std::uint8_t last_exit = 0;
        bool in_tree = false;

        int draw(Random& random) const {
            const std::uint32_t edge = random.below(below[3]);
            return (edge >= below[0]) + (edge >= below[1]) + (edge >= below[2]);
        }
    };

    std::size_t step(std::size_t word, int base) const { return (word << 2 | base) & mask_; }

    /// A walk uses every edge if the last exits form a tree into its end. Loop-erased random
    /// walks pick that tree uniformly.
    void reserve_last_exits(std::size_t end) {
        for (const auto word : visited_) vertices_[word].in_tree = false;
        vertices_[end].in_tree = true;
        for (const auto first : visited_) {
            for (auto word = first; !vertices_[word].in_tree;) {
                word = step(word, vertices_[word].last_exit = vertices_[word].draw(random_));
            }
            for (auto word = first; !vertices_[word].in_tree;) {
                Vertex& vertex = vertices_[word];
                vertex.in_tree = true;
                vertex.below -= edge_with[vertex.last_exit];
                word = step(word, vertex.last_exit);
            }
        }
    }

    std::size_t order_, mask_;
    std::vector<Vertex> vertices_;
    std::vector<std::uint16_t> visited_;
    Random random_;
};
}  // namespace

std::vector<std::uint8_t> shuffle(Runtime& runtime, const Sequences& sequences, int order,
                                  std::uint64_t seed) {
    require(order >= 0 && order <= max_markov_order, "the order must be 0 to 5");
    std::vector<std::uint8_t> bases;
    runtime.fill(bases, sequences.bases.size());
    const auto blocks = sequences.blocks(1 << 16);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        Shuffler shuffler(order, Random(seed, block));
        const auto stop = bases.begin() + sequences.starts[blocks[block].end];
        const auto first = sequences.starts[blocks[block].begin];
        auto begin = bases.begin() + first;
        std::copy_n(&sequences.bases[first], stop - begin, begin);
        while (begin < stop) {
            const auto end = std::find(begin, stop, unknown);
            shuffler.shuffle({begin, end});
            begin = end + 1;
        }
    });
    return bases;
}
}  // namespace motifsmith
