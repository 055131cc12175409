#include "iupac/repeats.hpp"

#include <cmath>
#include <set>

#include "stats/clumps.hpp"

namespace motifsmith::iupac {
namespace {
constexpr std::size_t largest_clump = 40;  // cutting clumps short only loosens the bound
constexpr double tilt_step = 1.0 / 64;
constexpr int tilts = 256;
constexpr std::size_t requests_to_build = 4;
}  // namespace

std::vector<Code> tandem_repeats(int width, int period) {
    std::set<Code> repeats;
    for (; period > 0; --period) {
        for (Word unit = 0; unit <= word_mask(period); ++unit) {
            Code code = 0;
            for (int column = 0; column < width; ++column) {
                code = code << 4 | 1 << base_at(unit, period, column % period);
            }
            repeats.insert(code);
        }
    }
    return {repeats.begin(), repeats.end()};
}

double largest_mean_clump(Runtime& runtime, const Markov& model, const Space& space) {
    const int width = space.width;
    const auto mean_size = [&](Code code) {
        const Clumps clumps(to_pattern(code, width), space.both_strands, model);
        return clumps.endless() ? max_mean_clump_size : clumps.match_rate() / clumps.start_rate();
    };
    auto starts = tandem_repeats(width, 3);
    std::erase_if(starts, [&](Code code) { return code != canonical(code, space); });
    std::vector<double> peaks(starts.size());
    runtime.for_each(starts.size(), [&](std::size_t start, unsigned) {
        double& peak = peaks[start];
        std::set<Code> tried;
        for (Code code = 0, best = starts[start]; best != code;) {
            code = best;
            runtime.checkpoint();
            for (int column = width - 1; column >= 0; --column) {
                for (Code letter = 1; letter < 16; ++letter) {
                    const Code changed = with_letter(best, width, column, letter);
                    if (!(letter & letter_at(starts[start], width, column))) continue;
                    if (!space.limits.allow(changed) || !tried.insert(changed).second) continue;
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

RepeatBound::RepeatBound(Runtime& runtime, const Markov& model, const Space& space, double windows,
                         std::vector<Code> repeats)
    : runtime_(runtime),
      model_(model),
      space_(space),
      windows_(windows),
      repeats_(std::move(repeats)) {}

const std::vector<RepeatBound::Surplus>& RepeatBound::surplus_of(Code core) {
    auto& [requests, curve] = cores_[core];
    if (++requests != requests_to_build) return curve;
    Clumps clumps(to_pattern(core, space_.width), space_.both_strands, model_);
    if (clumps.endless()) return curve;
    auto rates = clumps.log_sizes(runtime_, largest_clump);
    const double starts = windows_ * clumps.start_rate(), matches = windows_ * clumps.match_rate();
    for (double& rate : rates) rate = starts * std::exp(rate);
    // No count is high enough to need the rest of the curve.
    for (int step = 0; step < tilts && (step == 0 || curve.back().mean < 2 * windows_); ++step) {
        const double growth = std::exp(step * tilt_step);
        Surplus surplus{growth, -starts - matches * (growth - 1), -matches * growth};
        double power = 1, size = 0;
        for (const double rate : rates) {
            power *= growth;
            surplus.cumulant += rate * power;
            surplus.mean += rate * power * ++size;
        }
        curve.push_back(surplus);
    }
    return curve;
}

bool RepeatBound::explains(Code core, const Candidate& candidate, double bar) {
    const auto& curve = surplus_of(core);
    const auto shortfall = [&](const Surplus& surplus) {
        return candidate.count - candidate.expected * surplus.growth - surplus.mean;
    };
    const auto past = std::ranges::partition_point(
        curve, [&](const Surplus& surplus) { return shortfall(surplus) > 0; });
    if (past == curve.begin() || past == curve.end()) return false;
    // The exponent is concave in the tilt, so the tangent just before its peak lies above it.
    const Surplus& before = past[-1];
    const double tilt = (past - curve.begin() - 1) * tilt_step;
    const double cumulant = candidate.expected * (before.growth - 1) + before.cumulant;
    return tilt * (candidate.count + 1) - cumulant + shortfall(before) * tilt_step < bar;
}

bool RepeatBound::explains(const Candidate& candidate, double bar) {
    for (const Code repeat : repeats_) {
        if ((candidate.code & repeat) != repeat) continue;
        if (explains(repeat, candidate, bar)) return true;
        // The repeat, with one base more wherever the pattern allows it.
        for (int base = 0; base < 4; ++base) {
            const Code core = repeat | (candidate.code & Code{0x1111111111111111} << base);
            if (core != repeat && explains(core, candidate, bar)) return true;
        }
    }
    return false;
}
}  // namespace motifsmith::iupac
