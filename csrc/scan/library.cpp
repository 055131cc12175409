#include "scan/library.hpp"

#include <algorithm>
#include <limits>

namespace motifsmith {
namespace {
constexpr std::size_t block_windows = 1 << 13;  // its pairs stay in the first-level cache
constexpr std::size_t max_width = 1 << 12;
constexpr std::int32_t max_step = 1 << 16;

void require_steps(std::span<const std::int32_t> steps) {
    require(!steps.empty() && steps.size() % 4 == 0 && steps.size() <= 4 * max_width,
            "a matrix needs four scores in each of 1 to 4096 columns");
    require(std::ranges::min(steps) >= 0 && std::ranges::max(steps) <= max_step,
            "scores must be from 0 to 65536");
}

/// Losses are scaled so that `slack`, the most that a site may lose, is just short of fatal. They
/// are rounded down, so no site is missed.
std::array<std::uint8_t, 16> pair_losses(std::span<const std::array<std::int32_t, 5>> columns,
                                         std::size_t first, std::int64_t slack) {
    const auto loss = [&](std::size_t column, int base) -> std::int64_t {
        if (column == columns.size()) return 0;
        return std::ranges::max(columns[column]) - columns[column][base];
    };
    std::array<std::uint8_t, 16> losses;
    for (int pair = 0; pair < 16; ++pair) {
        const std::int64_t lost = loss(first, pair / 4) + loss(first + 1, pair % 4);
        losses[pair] = lost > slack ? fatal_loss : lost * fatal_loss / (slack + 1);
    }
    return losses;
}
}  // namespace

std::vector<double> score_distribution(std::span<const std::int32_t> steps,
                                       std::span<const double> chances) {
    require_steps(steps);
    require(chances.size() == steps.size(), "each score needs a chance");
    std::vector<double> before{1.0}, after;
    for (std::size_t cell = 0; cell < steps.size(); cell += 4) {
        after.assign(before.size() + std::ranges::max(steps.subspan(cell, 4)), 0.0);
        for (std::size_t base = 0; base < 4; ++base) {
            double* shifted = after.data() + steps[cell + base];
            const double chance = chances[cell + base];
            for (std::size_t i = 0; i < before.size(); ++i) shifted[i] += chance * before[i];
        }
        before.swap(after);
    }
    return before;
}

struct Library::Hit {
    std::uint64_t key;  // the site within its block, above 32 bits of the matrix's number
    std::int32_t score;
};

void Library::add(std::span<const std::int32_t> steps, std::int32_t threshold) {
    require_steps(steps);
    require(threshold >= 0, "the threshold must not be negative");
    constexpr std::int32_t sunk = std::numeric_limits<std::int32_t>::min();
    const std::size_t width = steps.size() / 4;
    Entry entry{{}, threshold, {}};
    std::int64_t slack = -threshold;
    for (std::size_t column = 0; column < width; ++column) {
        const auto row = steps.subspan(4 * column, 4);
        const auto opposite = steps.subspan(4 * (width - 1 - column), 4);
        entry.strands[0].push_back({row[0], row[1], row[2], row[3], sunk});
        entry.strands[1].push_back({opposite[3], opposite[2], opposite[1], opposite[0], sunk});
        slack += std::ranges::max(row);
    }
    for (std::size_t first = 0; slack >= 0 && first < width; first += 2) {
        entry.losses.push_back({pair_losses(entry.strands[0], first, slack),
                                pair_losses(entry.strands[1], first, both_strands_ ? slack : -1)});
    }
    widest_ = std::max(widest_, width);
    entries_.push_back(std::move(entry));
}

std::vector<Library::Hit> Library::search_block(std::span<const std::uint8_t> bases,
                                                Range block) const {
    // The padding is unknown, so a window past the end is no special case.
    std::vector<std::uint8_t> text(block.size() + prefilter_step + widest_ + 2, unknown);
    std::copy_n(&bases[block.begin], std::min(text.size(), bases.size() - block.begin),
                text.begin());
    if (std::ranges::all_of(text, [](std::uint8_t base) { return base == unknown; })) return {};
    std::vector<std::uint8_t> pairs(text.size() - 1);
    for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = 4 * (text[i] & 3) + (text[i + 1] & 3);

    const auto kernel = MOTIFSMITH_PICK(level_, prefilter);
    std::vector<Hit> hits;
    std::vector<std::uint32_t> passed;
    for (std::size_t matrix = 0; matrix < entries_.size(); ++matrix) {
        const Entry& entry = entries_[matrix];
        if (entry.losses.empty()) continue;  // its best word misses the threshold
        passed.clear();
        kernel(pairs.data(), block.size(), entry.losses, passed);
        for (const std::uint64_t site : passed) {
            if (position_of(site) >= block.size()) continue;
            const std::uint8_t* base = &text[position_of(site)];
            std::int64_t score = 0;
            for (const Column& column : entry.strands[is_reverse(site)]) score += column[*base++];
            if (score >= entry.threshold) {
                hits.push_back({site << 32 | matrix, static_cast<std::int32_t>(score)});
            }
        }
    }
    std::ranges::sort(hits, {}, &Hit::key);
    return hits;
}

Hits Library::search(const Sequences& sequences, Range positions) const {
    require(positions.begin <= positions.end && positions.end <= sequences.bases.size(),
            "the positions lie outside the sequences");
    Hits hits;
    for (std::size_t begin = positions.begin; begin < positions.end; begin += block_windows) {
        const Range block{begin, std::min(begin + block_windows, positions.end)};
        for (const Hit& hit : search_block(sequences.bases, block)) {
            const Site site = make_site(begin, false) + (hit.key >> 32);
            const auto matrix = static_cast<std::int32_t>(hit.key);
            hits.sites.push_back(site);
            hits.matrices.push_back(matrix);
            hits.scores.push_back(hit.score);
            const auto window =
                sequences.bases.subspan(position_of(site), entries_[matrix].strands[0].size());
            const auto own = hits.bases.insert(hits.bases.end(), window.begin(), window.end());
            if (is_reverse(site)) {
                std::transform(window.rbegin(), window.rend(), own,
                               [](auto base) { return 3 - base; });
            }
        }
    }
    return hits;
}
}  // namespace motifsmith
