#include "em/sample.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

namespace motifsmith::em {
namespace {
constexpr std::size_t block_windows = 1 << 14;
constexpr std::size_t cached_windows = 1 << 11;  // their weights and frames stay in the L1 cache

/// Pack eight codes, a byte each, into four bits each.
std::uint32_t pack(std::uint64_t codes) {
    codes = (codes | codes >> 4) & 0x00ff00ff00ff00ff;
    codes = (codes | codes >> 8) & 0x0000ffff0000ffff;
    return static_cast<std::uint32_t>(codes | codes >> 16);
}
}  // namespace

Sample::Sample(Runtime& runtime, const Foreground& foreground, std::vector<Site> sites,
               std::vector<float> weights, int width, int margin)
    : foreground_(&foreground),
      sites_(std::move(sites)),
      sampling_weights_(std::move(weights)),
      width_(width),
      margin_(margin),
      padded_(whole_groups(size())) {
    require(width > 0 && width <= max_frame_width && margin >= 0 &&
                margin <= (max_frame_width - width) / 2,
            "a frame has 1 to 128 columns");
    require_inside(foreground.sequences(), sites_, width);
    require(std::ranges::is_sorted(sites_), "sites must be in order");
    if (sampling_weights_.empty()) sampling_weights_.assign(size(), 1);
    require(sampling_weights_.size() == size(), "each site needs a weight");
    possible_sites_ = foreground.possible_sites(width);
    weights_.resize(size());
    odds_factors_.resize(size());
    indices_.resize(size());
    position_bins_.resize(size());
    frames_.resize(padded_ * ((frame_width() + 7) / 8));
    const auto blocks = split(size(), block_windows);
    runtime.for_each(blocks.size(),
                     [&](std::size_t block, unsigned) { fill_frames(blocks[block]); });
}

void Sample::fill_frames(Range range) {
    static_assert(std::endian::native == std::endian::little);
    const Sequences& sequences = foreground_->sequences();
    const std::int64_t columns = frame_width(), words = (columns + 7) / 8;
    std::size_t index = sequences.index_at(position_of(sites_[range.begin]));
    for (std::size_t i = range.begin; i < range.end; ++i) {
        const std::int64_t position = position_of(sites_[i]);
        while (sequences.starts[index + 1] <= position) ++index;
        const std::int64_t start = sequences.starts[index], end = sequences.starts[index + 1] - 1;
        indices_[i] = index;
        position_bins_[i] = foreground_->position_bin(position - start, width_, end - start);

        weights_[i] = std::min(sampling_weights_[i], max_weight);
        odds_factors_[i] =
            excess(i) /
            (possible_sites_.windows.empty() ? 1 : std::max(possible_sites_.windows[index], 1.0f));

        const bool reverse = is_reverse(sites_[i]);
        const std::int64_t left = position - margin_ - reverse * (8 * words - columns);
        const std::uint8_t* bases = sequences.bases.data() + std::max(left, start);
        std::uint8_t clipped[max_frame_width];
        if (left < start || left + 8 * words > end) {
            std::memset(clipped, unknown, sizeof clipped);
            const std::int64_t from = std::max(left, start), to = std::min(left + 8 * words, end);
            std::memcpy(clipped + (from - left), bases, to - from);
            bases = clipped;
        }
        // Strands are random, so they steer by arithmetic and not by branches.
        const std::uint64_t flip = -std::uint64_t{reverse};
        for (std::int64_t word = 0; word < words; ++word) {
            std::uint64_t codes;
            std::memcpy(&codes, bases + 8 * ((word ^ flip) + (words & flip)), 8);
            // The complement of an unknown base is 7, which the kernels also take for unknown.
            codes ^= (codes ^ __builtin_bswap64(codes) ^ 0x0303030303030303) & flip;
            frames_[word * padded_ + i] = pack(codes);
        }
    }
}

Sample Sample::draw(Runtime& runtime, const Foreground& foreground, const Pwm& matrix, double rate,
                    int margin) {
    auto [sites, weights] =
        Scanner(runtime, foreground.sequences(), log_odds(matrix), foreground.both_strands())
            .draw(rate, foreground.log_draws(), foreground.seed());
    return {
        runtime, foreground, std::move(sites), std::move(weights), static_cast<int>(matrix.size()),
        margin};
}

void Sample::require_in_frame(int first, std::size_t width) const {
    require(first >= 0 && width > 0 && width <= max_frame_width &&
                first <= frame_width() - static_cast<int>(width),
            "the motif must lie inside the frame");
}

std::vector<float> Sample::odds(Runtime& runtime, const LogOddsMatrix& weights, int first,
                                bool against_background) {
    require_in_frame(first, weights.size());
    const int width = weights.size();
    const bool stale = against_background && (first != offsets_first_ || width != offsets_width_);
    if (stale) offsets_width_ = 0, offsets_.resize(padded_);
    const auto starts = foreground_->sequences().starts;
    const auto columns = column_scores(weights, 0);
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), frame_odds);
    std::vector<float> odds(padded_);
    const auto blocks = split(padded_, block_windows);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        const Range range = blocks[block];
        for (std::size_t i = range.begin; stale && i < std::min(range.end, size()); ++i) {
            const auto start = starts[indices_[i]], end = starts[indices_[i] + 1] - 1;
            const auto left = position(i, first, width);
            offsets_[i] = -foreground_->background(std::clamp(left, start, end),
                                                   std::clamp(left + width, start, end));
        }
        // Without a background, the output's own zeros are the offsets.
        const float* offsets = &(against_background ? offsets_ : odds)[range.begin];
        kernel(view(range), first, columns, offsets, &odds[range.begin]);
    });
    if (stale) offsets_first_ = first, offsets_width_ = width;
    std::fill(odds.begin() + size(), odds.end(), 0);
    return odds;
}

CountMatrix Sample::counts(Runtime& runtime, std::span<const float> values, int first,
                           int width) const {
    require_in_frame(first, width);
    require(values.size() == padded_, "each window needs a value");
    const auto kernel = MOTIFSMITH_PICK(runtime.level(), frame_counts);
    const auto blocks = split(padded_, block_windows);
    std::vector<CountMatrix> parts(blocks.size(), CountMatrix(width));
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t begin = blocks[block].begin; begin < blocks[block].end;
             begin += cached_windows) {
            const Range range{begin, std::min(begin + cached_windows, blocks[block].end)};
            kernel(view(range), first, &values[begin], parts[block]);
        }
    });
    CountMatrix counts(width);
    for (const CountMatrix& part : parts) {
        for (int j = 0; j < width; ++j) {
            for (int base = 0; base < 4; ++base) counts[j][base] += part[j][base];
        }
    }
    return counts;
}

void Sample::share_overlaps(std::span<const float> odds, int width) {
    require(odds.size() >= size() && width > 0, "each window needs its odds");
    std::vector<float> rivals(size());
    for (std::size_t i = 0; i < size(); ++i) {
        const std::size_t end = position_of(sites_[i]) + width;
        for (std::size_t j = i + 1;
             j < size() && position_of(sites_[j]) < end && indices_[j] == indices_[i]; ++j) {
            rivals[i] += odds[j];
            rivals[j] += odds[i];
        }
        weights_[i] = std::min(sampling_weights_[i], max_weight) / (1 + rivals[i] / (1 + odds[i]));
    }
}
}  // namespace motifsmith::em
