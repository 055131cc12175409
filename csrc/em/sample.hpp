#pragma once
#include <span>
#include <vector>

#include "em/foreground.hpp"
#include "em/frames.hpp"
#include "scan/scanner.hpp"

namespace motifsmith::em {
/// The windows that EM works on, each with a weight and a copy of the bases around it.
///
/// A window's frame is the window and `margin` columns on each side, read on its strand. Columns
/// outside the sequence are unknown. A motif may lie anywhere in the frame, so it can grow or
/// shift with no new pass over the sequences. The foreground must outlive the sample.
class Sample {
public:
    static constexpr int max_frame_width = 128;

    /// A sampled window stands for many, but counts as this many sites at most: the rest of its
    /// weight multiplies its odds. Otherwise EM could fit the matrix to one heavy window.
    static constexpr float max_weight = 4;

    /// sites: in order. weights: one each, or none for a weight of 1.
    Sample(Runtime& runtime, const Foreground& foreground, std::vector<Site> sites,
           std::vector<float> weights, int width, int margin);

    /// Importance sampling: take each window with the probability min(1, rate * about its odds
    /// under `matrix` against uniform bases), and weight it by the inverse.
    static Sample draw(Runtime& runtime, const Foreground& foreground, const Pwm& matrix,
                       double rate, int margin);

    const Foreground& foreground() const { return *foreground_; }
    const PossibleSites& possible_sites() const { return possible_sites_; }
    std::size_t size() const { return sites_.size(); }
    int width() const { return width_; }
    int margin() const { return margin_; }
    int frame_width() const { return width_ + 2 * margin_; }
    std::span<const Site> sites() const { return sites_; }
    std::span<const std::uint32_t> indices() const { return indices_; }  // of their sequences
    std::span<const std::uint8_t> position_bins() const { return position_bins_; }
    std::span<const float> sampling_weights() const { return sampling_weights_; }
    std::span<const float> weights() const { return weights_; }  // capped, and shared by overlap

    /// The part of window i's weight that is past the cap.
    float excess(std::size_t i) const { return std::max(sampling_weights_[i] / max_weight, 1.0f); }

    /// What multiplies each window's odds whatever the model: its excess, and under zoops
    /// its share of its sequence's windows.
    std::span<const float> odds_factors() const { return odds_factors_; }

    /// Call visit(bin, windows) for each rank bin.
    template <class Visit>
    void for_each_rank(Visit visit) const {
        auto begin = indices_.begin();
        for (int bin = 0; bin < rank_bins; ++bin) {
            const auto end = std::partition_point(begin, indices_.end(), [&](auto index) {
                return foreground_->rank_bin(index) <= bin;
            });
            visit(bin, Range{static_cast<std::size_t>(begin - indices_.begin()),
                             static_cast<std::size_t>(end - indices_.begin())});
            begin = end;
        }
    }

    /// Each window's odds for a matrix of log2 odds against uniform bases, placed at column
    /// `first` of the frame. Unknown bases count for nothing. Padded to whole groups.
    std::vector<float> odds(Runtime& runtime, const LogOddsMatrix& weights, int first,
                            bool against_background);

    /// The sums of `values`, one per window and padded to whole groups, by base and by column
    /// from `first` on.
    CountMatrix counts(Runtime& runtime, std::span<const float> values, int first, int width) const;

    /// Reweight windows that overlap, so that they compete for one site by their posterior odds.
    void share_overlaps(std::span<const float> odds, int width);

    /// The position of the leftmost base of a motif that lies at `first` in window i's frame.
    std::int64_t position(std::size_t i, int first, int width) const {
        const int shift = first + is_reverse(sites_[i]) * (frame_width() - 2 * first - width);
        return static_cast<std::int64_t>(position_of(sites_[i])) - margin_ + shift;
    }

private:
    void fill_frames(Range range);
    void require_in_frame(int first, std::size_t width) const;
    FrameView view(Range range) const { return {&frames_[range.begin], padded_, range.size()}; }

    const Foreground* foreground_;
    std::vector<Site> sites_;
    std::vector<float> sampling_weights_, weights_, odds_factors_;
    int width_, margin_;
    PossibleSites possible_sites_;
    std::size_t padded_;
    std::vector<std::uint32_t> indices_, frames_;
    std::vector<std::uint8_t> position_bins_;
    std::vector<float> offsets_;  // minus the background's log2 odds over the columns below
    int offsets_first_ = 0, offsets_width_ = 0;
};
}  // namespace motifsmith::em
