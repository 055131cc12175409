#include "iupac/overlaps.hpp"

#include "iupac/probabilities.hpp"

namespace motifsmith::iupac {
namespace {
/// Whether some text fits `first`, and `second` `shift` bases later.
bool compatible(Code first, Code second, int width, int shift) {
    const Code ones = 0x1111111111111111 & word_mask(2 * (width - shift));
    Code shared = first & second >> 4 * shift;
    shared |= shared >> 2;
    return ((shared | shared >> 1) & ones) == ones;
}

constexpr int block_letters = 4;
constexpr Code block_mask = word_mask(2 * block_letters);

/// The probability of each block of letters after the `known` bases of `context`.
std::vector<float> block_probabilities(const Markov& model, Word context, int known) {
    std::vector<float> table(word_mask(block_letters) + 1), wider;
    word_probabilities(model, block_letters, 1 + 1e-5, table.data(), context, known);
    // Each round turns one column's bases into letters, from the last column to the first.
    for (std::size_t run = 1; run <= block_mask; run *= 16) {
        wider.assign(4 * table.size(), 0);
        for (std::size_t head = 0; head < table.size() / (4 * run); ++head) {
            float* const letters = &wider[16 * head * run];
            for (unsigned letter = 1; letter < 16; ++letter) {
                const float* base = &table[(4 * head + std::countr_zero(letter)) * run];
                const float* rest = letters + (letter & (letter - 1)) * run;
                std::transform(base, base + run, rest, letters + letter * run, std::plus{});
            }
        }
        std::swap(table, wider);
    }
    return table;
}
}  // namespace

Overlaps::Overlaps(const Markov& model, const Space& space)
    : model_(model),
      space_(space),
      opening_(block_probabilities(model, 0, 0)),
      likeliest_(opening_) {
    for (Word context = 0; context <= word_mask(model.order()); ++context) {
        std::ranges::transform(likeliest_, block_probabilities(model, context, model.order()),
                               likeliest_.begin(), std::ranges::max);
    }
}

template <class Visit>
void Overlaps::for_each_overlap(Code code, Visit visit) const {
    const int width = space_.width;
    const Code other = space_.both_strands ? opposite(code, width) : code;
    // Most shifts are impossible. Finding the others first saves a branch for each.
    unsigned alike = 0, facing = 0, backing = 0;
    for (int shift = width - 1; shift > 0; --shift) {
        alike = 2 * alike + compatible(code, code, width, shift);
        facing = 2 * facing + compatible(code, other, width, shift);
        backing = 2 * backing + compatible(other, code, width, shift);
    }
    std::uint64_t ways = alike;
    if (other != code) ways |= alike << 16 | Code{facing} << 32 | Code{backing} << 48;
    const Code firsts[] = {code, other, code, other}, seconds[] = {code, other, other, code};
    for (; ways; ways &= ways - 1) {
        const int way = std::countr_zero(ways);
        visit(firsts[way / 16], seconds[way / 16], way % 16 + 1);
    }
    if (other != code && compatible(code, other, width, 0)) visit(code, other, 0);
}

float Overlaps::ceiling(Code first, Code second, int shift) const {
    // The first 16 columns of the two, the first highest, filled up with N.
    const auto aligned = [&](Code code) { return ~(~code << 4 * (16 - space_.width)); };
    const Code both = aligned(first) & ~(~aligned(second) >> 4 * shift);
    return opening_[both >> 48] * likeliest_[both >> 32 & block_mask] *
           likeliest_[both >> 16 & block_mask] * likeliest_[both & block_mask];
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

double Overlaps::rough_share(Code code, double match_rate) const {
    const bool doubled = space_.both_strands && code == opposite(code, space_.width);
    float followed = 0;
    for_each_overlap(code, [&](Code first, Code second, int shift) {
        followed += ceiling(first, second, shift);
    });
    return (doubled ? 0.5 : 1) - followed / match_rate;
}

double Overlaps::close_share(Code code, double match_rate) const {
    constexpr double worth_refining = 0.02;
    const bool doubled = space_.both_strands && code == opposite(code, space_.width);
    double followed = 0;
    for_each_overlap(code, [&](Code first, Code second, int shift) {
        const double most = ceiling(first, second, shift);
        followed += most > worth_refining * match_rate ? probability(first, second, shift) : most;
    });
    return (doubled ? 0.5 : 1) - followed / match_rate;
}
}  // namespace motifsmith::iupac
