// All parses of some sequences, whatever the candidate matrix.
//
// The possible sites are in order of their ends. State k stands for the parses that use only the
// first k: those without site k, and those that add it to the parses of state k - back.
#pragma once
#include <cstdint>
#include <memory>
#include <vector>

#include "dips/model.hpp"

namespace motifsmith::dips {
/// A window that may be a site of the candidate, or of any known motif of one width.
struct Link {
    double odds;          // for the candidate, still to be multiplied by its odds against uniform
    std::uint32_t start;  // in the lattice's triplets
    std::uint16_t back;
    std::uint8_t width;
    bool known;
};

struct Lattice {
    int width;  // the candidate's
    bool both_strands;
    bool precise;  // whether it needs double precision
    std::shared_ptr<const std::vector<std::uint8_t>> triplets;
    std::vector<Link> links = {};
    std::size_t reach = 1;  // the greatest `back`

    // The links are cut into periods, within which the states cannot overflow.
    std::vector<std::uint32_t> periods = {0};    // the first link of each, then the end
    std::vector<std::uint32_t> sequences = {0};  // the first period of each, then the end

    std::size_t size() const { return sequences.size() - 1; }
    Range links_of(std::size_t sequence) const {
        return {periods[sequences[sequence]], periods[sequences[sequence + 1]]};
    }
};

/// Every window of a range of sequences. `density` is the candidate's transition probability.
/// Throws std::overflow_error if double precision cannot hold the odds.
Lattice every_window(Runtime& runtime, const Sequences& sequences, Range range, const Model& known,
                     int width, double density, bool precise);

/// Only the windows in which a site of `matrix`, or of the known motifs, has odds of `least`.
Lattice likely_windows(const Lattice& whole, const MotifOdds& matrix, double least);
}  // namespace motifsmith::dips
