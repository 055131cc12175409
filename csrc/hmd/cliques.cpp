#include "hmd/cliques.hpp"

#include <algorithm>
#include <numeric>

namespace motifsmith::hmd {
namespace {
/// The positions of the windows that can be a clique's first member. One strand is enough.
std::vector<std::uint32_t> list_anchors(const Problem& problem, std::size_t kept) {
    require(kept >= seed_members, "at least three sequences must be kept");
    const std::size_t last = std::min(kept - seed_members, problem.size() - problem.quorum);
    std::vector<std::uint32_t> anchors;
    for (std::size_t sequence = 0; sequence <= last; ++sequence) {
        const std::size_t first = anchors.size();
        for (auto at = problem.starts[sequence]; at < problem.forward_ends[sequence]; ++at) {
            if (problem.is_window(at)) anchors.push_back(at);
        }
        const auto word_at = [&](std::uint32_t at) { return problem.words[at]; };
        std::ranges::stable_sort(anchors.begin() + first, anchors.end(), {}, word_at);
        const auto repeats =
            std::ranges::unique(anchors.begin() + first, anchors.end(), {}, word_at);
        anchors.erase(repeats.begin(), repeats.end());
    }
    return anchors;
}
}  // namespace

std::vector<Word> search_cliques(Runtime& runtime, const Problem& problem, std::size_t kept,
                                 std::size_t max_centres) {
    const auto anchors = list_anchors(problem, kept);
    const auto grow = MOTIFSMITH_PICK(runtime.level(), grow_cliques);
    const auto blocks = split(anchors.size(), 8);
    Centres centres(problem, max_centres);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        const auto chosen = std::span(anchors).subspan(blocks[block].begin, blocks[block].size());
        grow(runtime, problem, kept, chosen, centres);
    });
    return centres.take();
}

double estimate_cliques(Runtime& runtime, const Problem& problem, std::size_t kept) {
    const auto anchors = list_anchors(problem, kept);
    if (anchors.empty()) return 0;
    const auto probe = MOTIFSMITH_PICK(runtime.level(), probe_cliques);
    std::vector<double> costs(std::clamp<std::size_t>((1 << 22) / problem.words.size(), 4, 256));
    runtime.for_each(costs.size(), [&](std::size_t index, unsigned) {
        Random random(0, index);
        costs[index] = probe(runtime, problem, kept, anchors[random.below(anchors.size())], random);
    });
    return std::accumulate(costs.begin(), costs.end(), 0.0) / costs.size() * anchors.size();
}
}  // namespace motifsmith::hmd
