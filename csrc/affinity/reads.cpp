#include "affinity/reads.hpp"

#include <array>
#include <utility>

namespace motifsmith::affinity {
namespace {
std::array<float, traits> traits_of(std::span<const std::uint8_t> bases, std::size_t usual_length) {
    // Strong against weak, purine against pyrimidine, and amino against keto.
    constexpr float contrasts[3][5] = {{-1, 1, 1, -1, 0}, {1, -1, 1, -1, 0}, {1, 1, -1, -1, 0}};
    std::array<float, traits> found{};
    if (bases.empty()) return found;
    std::size_t pairs[25] = {}, counts[5] = {}, places[5] = {}, known = 0;
    for (std::size_t i = 0; i < bases.size(); ++i) {
        if (i > 0) ++pairs[5 * bases[i - 1] + bases[i]];
        ++counts[bases[i]];
        places[bases[i]] += 2 * i + 1;
    }
    const float length = bases.size();
    float* next = found.data();
    for (std::size_t pair = 0; pair < base_pairs; ++pair) known += pairs[pair + pair / 4];
    for (std::size_t pair = 0; pair < base_pairs; ++pair)
        *next++ = pairs[pair + pair / 4] - float(known) / base_pairs;
    float sums[3] = {}, trends[3] = {};
    for (int k = 0; k < 3; ++k) {
        for (int base = 0; base < 4; ++base) {
            sums[k] += contrasts[k][base] * counts[base];
            trends[k] += contrasts[k][base] * (places[base] / length - counts[base]);
        }
        for (int other = 0; other <= k; ++other)
            *next++ = sums[k] * sums[other] / length - (k == other);
    }
    for (int k = 0; k < 3; ++k) {
        *next++ = trends[k] / 2;
        *next++ = contrasts[k][bases.front()];
        *next++ = contrasts[k][bases.back()];
    }
    *next = std::clamp(length - usual_length, -10.0f, 10.0f);
    return found;
}
}  // namespace

Reads::Reads(const Sequences& inserts, std::span<const std::uint8_t> left,
             std::span<const std::uint8_t> right, std::size_t usual_length)
    : usual_length_(usual_length) {
    const auto is_code = [](std::uint8_t base) { return base <= unknown; };
    require(left.size() == flank && right.size() == flank && std::ranges::all_of(left, is_code) &&
                std::ranges::all_of(right, is_code),
            "a flank must be 16 bases");
    codes_.resize(inserts.bases.size() + inserts.size() * (2 * flank - 1) + 2, unknown);
    traits_.resize((inserts.size() + group - 1) / group * group * traits + group);
    for (std::size_t read = 0; read < inserts.size(); ++read) {
        const auto bases = inserts[read];
        const auto first = codes_.begin() + starts_.back();
        const auto end = std::ranges::copy(bases, first + flank).out;
        if (bases.size() == usual_length) {
            std::ranges::copy(left, first);
            std::ranges::copy(right, end);
        }
        starts_.push_back(starts_.back() + bases.size() + 2 * flank);
        longest_ = std::max(longest_, bases.size());
        float* target = &traits_[read / group * group * traits + read % group];
        for (const float trait : traits_of(bases, usual_length))
            *std::exchange(target, target + group) = trait;
    }
    std::uint8_t* const codes = codes_.data();
    for (std::size_t i = 0, end = starts_.back(); i < end; ++i) {
        codes[i] = 25 * codes[i] + 5 * codes[i + 1] + codes[i + 2];
    }
}

std::vector<float> Reads::all_traits() const {
    auto rows = with_room<float>(size() * traits);
    for (std::size_t read = 0; read < size(); ++read) {
        for (std::size_t i = 0; i < traits; ++i)
            rows.push_back(trait(read - read % group, i)[read % group]);
    }
    return rows;
}

std::vector<double> weigh_words(const Reads& reads, std::span<const float> weights, int half,
                                int gap) {
    require(half >= 1 && half <= 5 && gap >= 0 && weights.size() <= 2 * reads.size(),
            "no such words or reads");
    struct Cell {
        float sums[2] = {};
        std::uint32_t last_read = ~0u;
    };
    constexpr std::uint32_t broken = 1u << 20;  // marks a half with an unknown base
    const std::uint32_t halves = 1u << 2 * half;
    std::vector<Cell> cells(halves * halves);
    std::vector<std::uint32_t> ending(reads.longest());  // the half that ends at each base
    for (std::uint32_t read = 0; read < weights.size() / 2; ++read) {
        const std::uint8_t* codes = reads.codes(read);
        const std::size_t length = reads.length(read), shift = half + gap;
        std::uint32_t word = 0;
        for (std::size_t i = 0, known = 0; i < length; ++i) {
            known = codes[i] < 100 ? known + 1 : 0;
            word = (4 * word + codes[i] / 25) & (halves - 1);
            ending[i] = known >= std::size_t(half) ? word : broken;
        }
        for (std::size_t i = half - 1; i + shift < length; ++i) {
            if ((ending[i] | ending[i + shift]) & broken) continue;
            Cell& cell = cells[ending[i] * halves + ending[i + shift]];
            if (cell.last_read == read) continue;
            cell = {{cell.sums[0] + weights[2 * read], cell.sums[1] + weights[2 * read + 1]}, read};
        }
    }
    auto sums = with_room<double>(2 * cells.size());
    for (const Cell& cell : cells) sums.insert(sums.end(), cell.sums, cell.sums + 2);
    return sums;
}
}  // namespace motifsmith::affinity
