#include "dips/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace motifsmith::dips {
namespace {
// How far the states may grow in a period. One site may take half of the exponent.
constexpr double single_growth = 1e30, double_growth = 1e290;

/// Set each link's `back`, and cut the periods. `ends`: of each sequence's links.
void connect(Lattice& lattice, std::span<const std::uint32_t> ends) {
    auto& links = lattice.links;
    const double best_word = 2 * std::pow(4.0, lattice.width);
    const auto most = [&](const Link& link) { return link.odds * (link.known ? 1 : best_word); };
    double strongest = 0;
    for (const Link& link : links) strongest = std::max(strongest, most(link));
    if (!(strongest < std::sqrt(double_growth))) throw std::overflow_error("the odds overflow");
    lattice.precise |= strongest > std::sqrt(single_growth);
    const double limit = lattice.precise ? double_growth : single_growth;

    std::array<std::uint32_t, max_motif_width + 1>
        overlapping{};              // by width: the first that overlaps
    std::vector<double> bounds{1};  // of the states of this period
    std::uint32_t k = 0;
    for (const std::uint32_t end : ends) {
        for (; k < end; ++k) {
            Link& link = links[k];
            std::uint32_t rival = overlapping[link.width];
            while (links[rival].start + links[rival].width <= link.start) ++rival;
            overlapping[link.width] = rival;
            link.back = k + 1 - rival;
            lattice.reach = std::max<std::size_t>(lattice.reach, link.back);

            const double before = link.back < bounds.size() ? bounds.end()[-link.back] : 1;
            double bound = bounds.back() + most(link) * before;
            if (bound > limit) {
                lattice.periods.push_back(k);
                bounds.resize(1);
                bound = 1 + most(link);
            }
            bounds.push_back(bound);
        }
        lattice.sequences.push_back(lattice.periods.size());
        lattice.periods.push_back(end);
        bounds.resize(1);
    }
}
}  // namespace

Lattice every_window(Runtime& runtime, const Sequences& sequences, Range range, const Model& known,
                     int width, double density, bool precise) {
    std::vector<std::size_t> widths;  // of the known motifs, each once
    for (const MotifOdds& motif : known.motifs) {
        if (!std::ranges::count(widths, motif.width())) widths.push_back(motif.width());
    }
    const std::size_t widest = std::max<std::size_t>(width, known.widest());
    const std::size_t size = sequences.starts[range.end] - sequences.starts[range.begin];
    require(size * (1 + widths.size()) <= UINT32_MAX, "a sequence is too long");

    const auto codes = std::make_shared<std::vector<std::uint8_t>>();
    Lattice lattice{width, known.both_strands, precise, codes};
    lattice.links.reserve(size * (1 + widths.size()));
    const double strand_density = density / (1 + known.both_strands);
    std::array<double, max_motif_width + 1> surprises{1}, known_odds{};  // by width
    std::vector<std::uint32_t> ends;
    for (std::size_t index = range.begin; index < range.end; ++index) {
        const Text text(sequences[index], known.background,
                        known.background_share(index) - density);
        const auto densities = known.densities_in(index);
        for (std::size_t end = 1; end <= text.surprise.size(); ++end) {
            if (end % 1024 == 0) runtime.checkpoint();
            double surprise = 1;
            for (std::size_t i = 1; i <= widest; ++i) {
                surprises[i] = surprise *= i <= end ? text.surprise[end - i] : 0;
            }
            const auto add = [&](std::size_t own, double odds, bool is_known) {
                if (odds * surprises[own] == 0) return;
                Link& link = lattice.links.emplace_back();
                link.odds = odds * surprises[own];
                link.start = codes->size() + end - own;
                link.width = own;
                link.known = is_known;
            };
            add(width, strand_density, false);
            for (std::size_t m = 0; m < densities.size(); ++m) {
                const MotifOdds& motif = known.motifs[m];
                if (motif.width() > end) continue;
                const auto [forward, reverse] = motif.odds(&text.triplets[end - motif.width()]);
                known_odds[motif.width()] += densities[m] * (forward + reverse);
            }
            for (const std::size_t own : widths) add(own, std::exchange(known_odds[own], 0), true);
        }
        codes->insert(codes->end(), text.triplets.begin(), text.triplets.end());
        ends.push_back(lattice.links.size());
    }
    connect(lattice, ends);
    return lattice;
}

Lattice likely_windows(const Lattice& whole, const MotifOdds& matrix, double least) {
    Lattice lattice{whole.width, whole.both_strands, whole.precise, whole.triplets};
    const std::uint8_t* codes = whole.triplets->data();
    const double strands = 1 + whole.both_strands;
    std::vector<std::uint32_t> ends;
    for (std::size_t sequence = 0; sequence < whole.size(); ++sequence) {
        const Range range = whole.links_of(sequence);
        for (const Link& link : std::span(whole.links).subspan(range.begin, range.size())) {
            double odds = link.odds;
            if (!link.known) {
                const auto [forward, reverse] = matrix.odds(codes + link.start);
                odds *= strands * (forward + reverse);
            }
            if (odds >= least) lattice.links.push_back(link);
        }
        ends.push_back(lattice.links.size());
    }
    connect(lattice, ends);
    return lattice;
}
}  // namespace motifsmith::dips
