#include "iupac/overlaps.hpp"

#include "iupac/repeats.hpp"
#include "stats/clumps.hpp"

namespace motifsmith::iupac {
namespace {
/// Whether some text fits `first`, and `second` `shift` bases later.
bool compatible(Code first, Code second, int width, int shift) {
    const Code ones = 0x1111111111111111 & word_mask(2 * (width - shift));
    Code shared = first & second >> 4 * shift;
    shared |= shared >> 2;
    return ((shared | shared >> 1) & ones) == ones;
}
}  // namespace

Overlaps::Overlaps(const Markov& model, const Space& space) : model_(model), space_(space) {
    const auto transitions = model.transitions(model.order());
    for (std::size_t context = 0; context < transitions.size(); context += 4) {
        for (Code letter = 1; letter < 16; ++letter) {
            double chance = 0;
            for_each_match(letter, 1, [&](Word base) { chance += transitions[context + base]; });
            likeliest_[letter] = std::max(likeliest_[letter], chance);
        }
    }
}

template <class Visit>
void Overlaps::for_each_overlap(Code first, Code other, Visit visit) const {
    for (int strand = 0; strand <= (first != other); ++strand) {
        const Code second = strand ? other : first;
        double ceiling = 1;
        for (int shift = 1; shift < space_.width; ++shift) {
            ceiling *= likeliest_[second >> 4 * (shift - 1) & 15];
            visit(second, shift, compatible(first, second, space_.width, shift) * ceiling);
        }
    }
}

double Overlaps::probability(Code first, Code second, int shift) const {
    const int width = space_.width;
    // The contexts of a column are all combinations of its last few letters' bases. They are
    // listed with the oldest base varying slowest, so dropping it adds up equal parts of the list.
    constexpr std::size_t most = 4 << 2 * max_markov_order;
    double masses[most];
    std::uint16_t contexts[most];
    int bases[2 * max_word_width];
    masses[0] = 1;
    contexts[0] = 0;
    std::size_t size = 1;
    for (int column = 0; column < width + shift; ++column) {
        const unsigned letter = (column < width ? letter_at(first, width, column) : 15) &
                                (column >= shift ? letter_at(second, width, column - shift) : 15);
        int chosen[4], count = 0;
        for (unsigned rest = letter; rest; rest &= rest - 1)
            chosen[count++] = std::countr_zero(rest);
        bases[column] = count;
        const auto transitions = model_.transitions(std::min(column, model_.order()));
        for (std::size_t from = size; from-- > 0;) {
            const double mass = masses[from];
            const std::size_t context = contexts[from] << 2 & (transitions.size() - 1);
            for (int i = 0; i < count; ++i) {
                contexts[from * count + i] = context + chosen[i];
                masses[from * count + i] = mass * transitions[context + chosen[i]];
            }
        }
        size *= count;
        if (column < model_.order()) continue;
        const std::size_t whole = size;
        size = static_cast<unsigned>(size) / bases[column - model_.order()];
        for (std::size_t part = size; part < whole; part += size) {
            for (std::size_t i = 0; i < size; ++i) masses[i] += masses[part + i];
        }
    }
    double total = 0;
    for (std::size_t i = 0; i < size; ++i) total += masses[i];
    return total;
}

double Overlaps::rough_share(Code code) const {
    const Code other = space_.both_strands ? opposite(code, space_.width) : code;
    // Each strand's share of the matches is unknown, so take the worse.
    const auto followed = [&](Code first, Code second) {
        double chance = 0;
        for_each_overlap(first, second, [&](Code, int, double ceiling) { chance += ceiling; });
        return chance;
    };
    double chance = followed(code, other);
    if (other != code) chance = std::max(chance, followed(other, code));
    const bool doubled = space_.both_strands && compatible(code, other, space_.width, 0);
    return (1 - chance) / (1 + doubled);
}

double Overlaps::close_share(Code code) const {
    constexpr double worth_refining = 0.04;
    const Code other = space_.both_strands ? opposite(code, space_.width) : code;
    double matches = 0, last = 0;
    for (int strand = 0; strand <= (code != other); ++strand) {
        const Code first = strand ? other : code;
        const double alone = probability(first, first, 0);
        matches += alone;
        last += alone;
        for_each_overlap(first, strand ? code : other, [&](Code second, int shift, double ceiling) {
            last -= ceiling > worth_refining ? probability(first, second, shift) : ceiling * alone;
        });
    }
    if (!space_.both_strands) return last / matches;
    if (code == other) return last / (2 * matches);
    if (compatible(code, other, space_.width, 0)) last -= probability(code, other, 0);
    return last / matches;
}

double largest_mean_clump(Runtime& runtime, const Markov& model, const Space& space) {
    const auto mean_size = [&](Code code) {
        const Clumps clumps(to_pattern(code, space.width), space.both_strands, model);
        return clumps.endless() ? max_mean_clump_size : clumps.match_rate() / clumps.start_rate();
    };
    auto starts = tandem_repeats(space.width, 3);
    if (space.both_strands) {
        std::erase_if(starts, [&](Code code) { return code > opposite(code, space.width); });
    }
    std::vector<double> peaks(starts.size());
    runtime.for_each(starts.size(), [&](std::size_t start, unsigned) {
        double& peak = peaks[start];
        for (Code code = 0, best = starts[start]; best != code;) {
            code = best;
            runtime.checkpoint();
            for (int shift = 0; shift < 4 * space.width; shift += 4) {
                for (Code letter = 1; letter < 16; ++letter) {
                    const Code changed = (best & ~(Code{15} << shift)) | letter << shift;
                    if (!(changed & starts[start] & Code{15} << shift)) continue;
                    if (!space.limits.allow(changed)) continue;
                    if (const double size = mean_size(changed); size > peak) {
                        peak = size;
                        best = changed;
                    }
                }
            }
        }
    });
    return std::ranges::max(peaks);
}
}  // namespace motifsmith::iupac
