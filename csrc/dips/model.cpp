#include "dips/model.hpp"

#include <numeric>

namespace motifsmith::dips {
Text::Text(std::span<const std::uint8_t> bases, const Markov& background, double background_share)
    : triplets(bases.size()), surprise(bases.size()) {
    Word word = 0;
    for (std::size_t i = 0, known = 0; i < bases.size(); ++i) {
        if (bases[i] == unknown) {
            known = 0;
        } else {
            word = word << 2 | bases[i];
            surprise[i] = 0.25 / (background_share * background.conditional(word, known++));
        }
    }
    for (std::size_t i = bases.size(), triplet = 0; i-- > 0;) {
        triplets[i] = triplet = (bases[i] & 3) << 4 | triplet >> 2;
    }
}

MotifOdds::MotifOdds(std::span<const double> probabilities, bool both_strands)
    : width_(probabilities.size() / 4), shares_{both_strands ? 0.5 : 1, both_strands ? 0.5 : 0} {
    require(probabilities.size() % 4 == 0 && width_ >= 1 && width_ <= max_motif_width,
            "a matrix has 1 to 100 rows of 4");
    table_.resize(triplets_in(width_));
    for (std::size_t index = 0; index < table_.size(); ++index) {
        for (int triplet = 0; triplet < triplets; ++triplet) {
            auto& entry = table_[index][triplet] = Strands{1, 1};
            for_each_cell(width_, index, triplet, [&](int k, int column, int base) {
                entry[k] *= 4 * probabilities[4 * column + base];
            });
        }
    }
}

double Model::background_share(std::size_t sequence) const {
    const auto row = densities_in(sequence);
    return 1 - std::accumulate(row.begin(), row.end(), 0.0);
}

std::size_t Model::widest() const {
    std::size_t width = 0;
    for (const MotifOdds& motif : motifs) width = std::max(width, motif.width());
    return width;
}

void Model::validate(const Sequences& sequences, double spare) const {
    require(
        densities.size() == motifs.size() || densities.size() == motifs.size() * sequences.size(),
        "give a density per motif, or per sequence and motif");
    for (const double density : densities) require(density >= 0, "a density is negative");
    for (std::size_t sequence = 0; sequence < sequences.size(); ++sequence) {
        require(background_share(sequence) > spare, "the densities must sum to less than 1");
    }
}
}  // namespace motifsmith::dips
