#include "hmd/instances.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "index/hamming_scan.hpp"

namespace motifsmith::hmd {
namespace {
double information(std::span<const Word> words, int width) {
    if (words.empty()) return 0;
    std::vector<std::size_t> counts(4 * width);
    for (const Word word : words) {
        for (int column = 0; column < width; ++column) {
            ++counts[4 * column + base_at(word, width, column)];
        }
    }
    std::ranges::sort(counts);  // so that the same counts in other columns tie exactly
    double bits = 2 * width;
    for (const auto count : counts) {
        const double share = static_cast<double>(count) / words.size();
        if (count) bits += share * std::log2(share);
    }
    return bits;
}
}  // namespace

Instances::Instances(Runtime& runtime, const Sequences& sequences, int width, int mismatches,
                     bool both_strands, bool indexed)
    : sequences_(sequences), width_(width), mismatches_(mismatches), both_strands_(both_strands) {
    require_word_width(width);
    if (indexed) index_.emplace(runtime, sequences);
}

std::vector<Site> Instances::of(Runtime& runtime, Word centre) const {
    std::vector<std::uint8_t> letters(width_);
    for (int i = 0; i < width_; ++i) letters[i] = 1 << base_at(centre, width_, i);
    const auto distance = [&](Site site) {
        return hamming_distance(site_words(sequences_, {&site, 1}, width_)[0], centre);
    };
    const Pattern pattern(letters);
    const auto near =
        index_ ? index_->hamming_search(runtime, pattern, mismatches_, both_strands_, SIZE_MAX)
               : hamming_scan(runtime, sequences_, pattern, mismatches_, both_strands_, SIZE_MAX);
    std::vector<Site> sites;
    for (const Site site : near) {
        if (sites.empty() || position_of(sites.back()) != position_of(site)) {
            sites.push_back(site);
        } else if (distance(site) < distance(sites.back())) {
            sites.back() = site;
        }
    }
    return sites;
}

std::vector<double> Instances::score(Runtime& runtime, std::span<const Word> centres) const {
    std::vector<double> scores(3 * centres.size());
    runtime.for_each(centres.size(), [&](std::size_t index, unsigned) {
        const auto sites = of(runtime, centres[index]);
        const auto words = site_words(sequences_, sites, width_);
        std::size_t holders = 0, next_start = 0, distances = 0;
        for (const Site site : sites) {
            if (position_of(site) < next_start) continue;
            next_start = sequences_.starts[sequences_.index_at(position_of(site)) + 1];
            ++holders;
        }
        for (const Word word : words) distances += hamming_distance(word, centres[index]);
        scores[3 * index] = holders;
        scores[3 * index + 1] = information(words, width_);
        scores[3 * index + 2] = distances / std::max<double>(words.size(), 1);
    });
    return scores;
}

std::vector<std::int64_t> Instances::fold(Runtime& runtime, std::span<const Word> centres) const {
    struct Votes {
        std::size_t count = 0;
        Site last = -1;  // an instance votes once, however many of the original's it overlaps
    };
    struct Claim {
        std::uint32_t position, original;
    };
    require(sequences_.bases.size() <= UINT32_MAX, "too many bases");
    const std::size_t reach = width_ / 2;
    constexpr std::size_t bin = 16;
    std::vector<std::vector<Claim>> claims((sequences_.bases.size() + reach) / bin + 1);
    std::vector<std::int64_t> originals;
    for (std::size_t index = 0; index < centres.size(); ++index) {
        const auto sites = of(runtime, centres[index]);
        std::vector<Votes> votes(index);
        std::size_t original = index;
        for (const Site site : sites) {
            const std::size_t at = position_of(site);
            const std::size_t low = at - std::min(at, reach), high = at + reach;
            for (std::size_t i = low / bin; i <= high / bin; ++i) {
                for (const auto [position, other] : claims[i]) {
                    if (position < low || position > high) continue;
                    auto& [count, last] = votes[other];
                    count += std::exchange(last, site) != site;
                    if (2 * count > sites.size()) original = std::min<std::size_t>(original, other);
                }
            }
        }
        originals.push_back(original);
        if (original != index) continue;
        for (const Site site : sites) {
            const std::uint32_t at = position_of(site);
            claims[at / bin].push_back({at, static_cast<std::uint32_t>(index)});
        }
    }
    return originals;
}
}  // namespace motifsmith::hmd
