#include "dips/posterior.hpp"

#include <algorithm>

namespace motifsmith::dips {
namespace {
constexpr std::size_t block_bases = 1 << 15;
constexpr std::size_t checkpoint_bases = 1 << 10;

/// Call visit(motif, start, P(forward site), P(reverse site)) for each window, from the last.
///
/// With Z(i) the summed odds of the parses of the first i bases, the forward pass keeps only
/// Z(i - 1) / Z(i), and the backward pass only probabilities. So no length can overflow them.
template <class Visit>
void forward_backward(Runtime& runtime, const Sequences& sequences, std::size_t sequence,
                      const Model& model, Visit&& visit) {
    const Text text(sequences[sequence], model.background, model.background_share(sequence));
    const auto densities = model.densities_in(sequence);
    const std::size_t length = text.surprise.size();
    const std::size_t reach = model.widest();

    std::vector<double> ratios(length + 1, 1);  // Z(end - 1) / Z(end)
    std::vector<double> factors(reach + 1, 1);
    // The odds of each site that ends here, as shares of Z(end) once ratios[end] is known.
    const auto for_each_site = [&](std::size_t end, auto&& take) {
        if (end % checkpoint_bases == 0) runtime.checkpoint();
        double factor = 1;
        for (std::size_t width = 1; width <= std::min(reach, end); ++width) {
            factors[width] = factor *= text.surprise[end - width] * ratios[end - width + 1];
        }
        for (std::size_t motif = 0; motif < densities.size(); ++motif) {
            const std::size_t width = model.motifs[motif].width();
            if (width > end) continue;
            const auto [forward, reverse] = model.motifs[motif].odds(&text.triplets[end - width]);
            const double weight = densities[motif] * factors[width];
            take(motif, end - width, weight * forward, weight * reverse);
        }
    };

    for (std::size_t end = 1; end <= length; ++end) {
        double growth = 1;
        for_each_site(
            end, [&](auto, auto, double forward, double reverse) { growth += forward + reverse; });
        ratios[end] = 1 / growth;
    }
    std::vector<double> boundaries(length + 1);  // P(a step of the parse ends here)
    boundaries[length] = 1;
    for (std::size_t end = length; end > 0; --end) {
        const double boundary = boundaries[end];
        boundaries[end - 1] += boundary * ratios[end];
        for_each_site(end,
                      [&](std::size_t motif, std::size_t start, double forward, double reverse) {
                          boundaries[start] += boundary * (forward + reverse);
                          visit(motif, start, boundary * forward, boundary * reverse);
                      });
    }
}
}  // namespace

std::vector<double> wscores(Runtime& runtime, const Sequences& sequences, const Model& model) {
    model.validate(sequences);
    const std::size_t motifs = model.motifs.size();
    std::vector<double> scores;
    runtime.fill(scores, sequences.size() * motifs);
    const auto blocks = sequences.blocks(block_bases / (motifs + 1));
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t index = blocks[block].begin; index < blocks[block].end; ++index) {
            forward_backward(runtime, sequences, index, model,
                             [&](std::size_t motif, std::size_t, double forward, double reverse) {
                                 scores[index * motifs + motif] += forward + reverse;
                             });
        }
    });
    return scores;
}

std::vector<Site> likely_sites(Runtime& runtime, const Sequences& sequences, const Model& model) {
    model.validate(sequences);
    const auto blocks = sequences.blocks(block_bases);
    std::vector<std::vector<Site>> sites(blocks.size());
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t index = blocks[block].begin; index < blocks[block].end; ++index) {
            forward_backward(
                runtime, sequences, index, model,
                [&](std::size_t motif, std::size_t start, double forward, double reverse) {
                    if (motif + 1 < model.motifs.size() || !(forward + reverse > 0.5)) return;
                    const std::size_t position = sequences.starts[index] + start;
                    sites[block].push_back(make_site(position, reverse > forward));
                });
        }
        std::ranges::sort(sites[block]);
    });
    return concatenate(std::move(sites));
}
}  // namespace motifsmith::dips
