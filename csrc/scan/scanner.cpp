#include "scan/scanner.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/random.hpp"

namespace motifsmith {
namespace {
constexpr std::size_t stretch = simd::max_scored_windows;
constexpr std::size_t block_bases = 32 * stretch;
using StrandScores = float[2][stretch + simd::group];
}  // namespace

Scanner::Scanner(Runtime& runtime, const Sequences& sequences, const Matrix& weights,
                 bool both_strands)
    : runtime_(runtime), sequences_(sequences), columns_(column_scores(weights, -INFINITY)) {
    require(!weights.empty() && weights.size() <= simd::max_scored_width,
            "a matrix has 1 to 256 columns");
    if (both_strands) reverse_columns_ = column_scores(reverse_complement(weights), -INFINITY);
}

/// Call visit(positions, scores) for consecutive stretches small enough for the L1 cache.
template <class Visit>
void Scanner::for_each_stretch(Range positions, Visit visit) const {
    const auto score = MOTIFSMITH_PICK(runtime_.level(), simd::score_windows);
    alignas(64) StrandScores scores = {};
    for (std::size_t begin = positions.begin; begin < positions.end; begin += stretch) {
        if ((begin - positions.begin) % block_bases == block_bases - stretch) runtime_.checkpoint();
        const Range part{begin, std::min(begin + stretch, positions.end)};
        score(sequences_.bases.subspan(begin), part.size(), columns_, scores[0], reverse_columns_,
              scores[1]);
        visit(part, scores);
    }
}

ScoredSites Scanner::best_sites() const {
    const auto find_largest = MOTIFSMITH_PICK(runtime_.level(), simd::find_largest);
    const auto starts = sequences_.starts;
    ScoredSites best{{}, std::vector<float>(sequences_.size(), -INFINITY)};
    for (const auto start : starts.first(sequences_.size()))
        best.sites.push_back(make_site(start, false));

    const auto blocks = sequences_.blocks(block_bases);
    runtime_.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        std::size_t index = blocks[block].begin;
        float either[stretch + simd::group] = {};
        const auto visit = [&](Range part, const StrandScores& scores) {
            const float* opposite = scores[!reverse_columns_.empty()];
            for (std::size_t i = 0; i < part.size(); ++i)
                either[i] = std::max(scores[0][i], opposite[i]);
            for (std::size_t begin = 0; begin < part.size();) {
                const std::size_t sequence_end = starts[index + 1] - part.begin;
                const std::size_t end = std::min(sequence_end, part.size());
                const std::size_t top = begin + find_largest(either + begin, end - begin);
                if (either[top] > best.scores[index]) {
                    best.scores[index] = either[top];
                    best.sites[index] = make_site(part.begin + top, opposite[top] > scores[0][top]);
                }
                index += end == sequence_end;
                begin = end;
            }
        };
        const std::size_t begin = starts[blocks[block].begin], end = starts[blocks[block].end];
        for_each_stretch({begin, end}, visit);
    });
    return best;
}

ScoredSites Scanner::sites_reaching(std::span<const float> limits, std::uint64_t seed) const {
    require(limits.size() >= stretch, "too few limits");
    const auto find_at_least = MOTIFSMITH_PICK(runtime_.level(), simd::find_at_least);
    const auto blocks = split(sequences_.bases.size(), block_bases);
    std::vector<std::vector<Site>> sites(blocks.size());
    std::vector<std::vector<float>> site_scores(blocks.size());
    runtime_.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for_each_stretch(blocks[block], [&](Range part, const StrandScores& scores) {
            Random random(seed, part.begin);
            std::uint32_t found[2][stretch + 1];
            std::size_t counts[2] = {};
            for (int reverse = 0; reverse <= !reverse_columns_.empty(); ++reverse) {
                const float* own = &limits[random.below(limits.size() - stretch + 1)];
                counts[reverse] = find_at_least(scores[reverse], own, part.size(), found[reverse]);
            }
            found[0][counts[0]] = found[1][counts[1]] = stretch;  // ends the merge of the strands
            for (std::size_t forward = 0, opposite = 0;
                 forward + opposite < counts[0] + counts[1];) {
                const bool reverse = found[1][opposite] < found[0][forward];
                const std::size_t i = std::min(found[1][opposite], found[0][forward]);
                forward += !reverse;
                opposite += reverse;
                sites[block].push_back(make_site(part.begin + i, reverse));
                site_scores[block].push_back(scores[reverse][i]);
            }
        });
    });
    return {concatenate(std::move(sites)), concatenate(std::move(site_scores))};
}
}  // namespace motifsmith
