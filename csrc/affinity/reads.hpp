// Reads between their flanks, in the form that the likelihood takes.
#pragma once
#include <cstdint>
#include <span>
#include <vector>

#include "dna/sequences.hpp"

namespace motifsmith::affinity {
inline constexpr std::size_t flank = 16;      // bases kept on each side of a read
inline constexpr std::size_t group = 16;      // reads that share the vector operations
inline constexpr std::size_t triplets = 125;  // 25 * first + 5 * second + third, unknown included
inline constexpr std::size_t base_pairs = 16;

/// What synthesis, PCR and sequencing may favour in a read, whatever binds it: each pair of bases
/// (16); the products of three contrasts of its composition, since extreme reads fare differently
/// (6); the contrasts' trends along it (3), their values at its ends (6); and an unusual length.
inline constexpr std::size_t traits = 32;

class Reads {
public:
    /// left, right: `flank` bases each, unknown where none is known. They go with the reads of the
    /// `usual_length`, and other reads lie between unknown bases.
    Reads(const Sequences& inserts, std::span<const std::uint8_t> left,
          std::span<const std::uint8_t> right, std::size_t usual_length);

    std::size_t size() const { return starts_.size() - 1; }
    std::size_t length(std::size_t read) const {
        return starts_[read + 1] - starts_[read] - 2 * flank;
    }
    std::size_t usual_length() const { return usual_length_; }
    std::size_t longest() const { return longest_; }

    /// The triplet that starts at each base of a read. The flanks' are before and after them.
    const std::uint8_t* codes(std::size_t read) const { return &codes_[starts_[read] + flank]; }

    /// A row of traits for each read.
    std::vector<float> all_traits() const;

    /// One trait of each read of a group.
    const float* trait(std::size_t first_read, std::size_t index) const {
        return &traits_[first_read * traits + index * group];
    }

private:
    std::vector<std::uint8_t> codes_;
    std::vector<std::size_t> starts_{0};
    std::vector<float> traits_;
    std::size_t usual_length_, longest_ = 0;
};

/// Sum two weights of each read over the words in it, for words of two halves around a gap.
///
/// Returns sums[2 * word + k] of weights[2 * read + k]. A word counts once a read. Flanks are left
/// out.
std::vector<double> weigh_words(const Reads& reads, std::span<const float> weights, int half,
                                int gap);
}  // namespace motifsmith::affinity
