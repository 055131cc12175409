#include "dna/sequences.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace motifsmith {
std::size_t Sequences::index_at(std::size_t position) const {
    const auto after = std::ranges::upper_bound(starts, static_cast<std::int64_t>(position));
    return after - starts.begin() - 1;
}

std::vector<Range> Sequences::blocks(std::size_t block_bases) const {
    std::vector<Range> ranges;
    for (std::size_t begin = 0; begin < size();) {
        const std::size_t end = std::max(index_at(starts[begin] + block_bases), begin + 1);
        ranges.push_back({begin, end});
        begin = end;
    }
    return ranges;
}

Sequences Sequences::checked(std::span<const std::uint8_t> bases,
                             std::span<const std::int64_t> starts) {
    const auto total = std::ssize(bases);
    require(!starts.empty() && starts.front() == 0 && starts.back() == total,
            "starts must run from 0 to the number of bases");
    require(std::ranges::adjacent_find(starts, std::greater_equal()) == starts.end(),
            "starts must increase");
    std::uint8_t largest = 0;
    std::size_t unknowns = 0, next = 1;
    for (const Range range : split(total, 1 << 14)) {  // each comes from memory once
        const auto part = bases.subspan(range.begin, range.size());
        for (const std::uint8_t base : part) largest = std::max(largest, base);
        unknowns += count_of(unknown, part);
        for (; next < starts.size() && std::cmp_less_equal(starts[next], range.end); ++next) {
            require(bases[starts[next] - 1] == unknown,
                    "each sequence must end in an unknown base");
        }
    }
    require(largest <= unknown, "bases must be coded 0 to 4");
    return {bases, starts, unknowns == starts.size() - 1};
}

std::size_t count_of(std::uint8_t base, std::span<const std::uint8_t> bases) {
    constexpr std::size_t step = 240;  // whole vectors, and a count that fits a byte
    std::size_t total = 0;
    for (; bases.size() >= step; bases = bases.subspan(step)) {
        std::uint8_t count = 0;
        for (const std::uint8_t other : bases.first<step>()) count += other == base;
        total += count;
    }
    return total + std::ranges::count(bases, base);
}

void require_inside(const Sequences& sequences, std::span<const Site> sites, std::size_t width) {
    const std::size_t size = sequences.bases.size();
    for (const Site site : sites) {
        require(site >= 0 && width <= size && position_of(site) <= size - width,
                "a site lies outside the sequences");
    }
}

std::vector<std::int64_t> indices_at(const Sequences& sequences,
                                     std::span<const std::int64_t> positions) {
    constexpr std::ptrdiff_t nearby = 128;
    const auto starts = sequences.starts;
    auto indices = with_room<std::int64_t>(positions.size());
    std::ptrdiff_t index = 0;
    const auto total = std::ssize(sequences.bases);
    const double per_base =
        static_cast<double>(sequences.size()) / std::max<std::int64_t>(total, 1);
    for (const std::int64_t position : positions) {
        if (position >= 0 && position < total) {
            const std::size_t guess = (position + 0.5) * per_base;
            if (starts[guess] <= position && position < starts[guess + 1]) {
                indices.push_back(index = guess);
                continue;
            }
        }
        const bool is_near = index >= 0 && index + nearby < std::ssize(starts) &&
                             starts[index] <= position && position < starts[index + nearby];
        if (is_near) {
            for (auto step = nearby / 2; step; step /= 2) {
                index += step * (starts[index + step] <= position);
            }
        } else {
            index = sequences.index_at(position);
        }
        indices.push_back(index);
    }
    return indices;
}

std::vector<std::int64_t> count_windows(const Sequences& sequences, std::size_t width) {
    auto windows = zeros<std::int64_t>(sequences.size());
    if (sequences.unbroken) {
        for (std::size_t index = 0; index < windows.size(); ++index) {
            windows[index] = std::max(sequences.length(index) + 1, width) - width;
        }
        return windows;
    }
    const std::uint8_t* bases = sequences.bases.data();
    for (std::size_t index = 0, position = 0; index < windows.size(); ++index) {
        const std::size_t end = sequences.starts[index + 1];
        while (position < end) {
            const void* stop = std::memchr(bases + position, unknown, end - position);
            const std::size_t run = static_cast<const std::uint8_t*>(stop) - (bases + position);
            if (run >= width) windows[index] += run - width + 1;
            position += run + 1;
        }
    }
    return windows;
}

std::vector<double> gc_content(const Sequences& sequences) {
    std::vector<double> shares(sequences.size());
    for (std::size_t index = 0; index < shares.size(); ++index) {
        std::uint32_t strong = 0, known = 0;
        for (const std::uint8_t base : sequences[index]) {
            strong += base == 1 || base == 2;
            known += base != unknown;
        }
        shares[index] = static_cast<double>(strong) / std::max(known, 1u);
    }
    return shares;
}

std::vector<std::uint8_t> mask_ranges(const Sequences& sequences,
                                      std::span<const std::int64_t> begins,
                                      std::span<const std::int64_t> ends) {
    require(begins.size() == ends.size(), "each range needs both its ends");
    auto bases = with_room<std::uint8_t>(sequences.bases.size());
    bases.assign(sequences.bases.begin(), sequences.bases.end());
    for (std::size_t i = 0; i < begins.size(); ++i) {
        if (begins[i] >= ends[i]) continue;
        require(begins[i] >= 0 && ends[i] <= std::ssize(bases), "a range lies outside the bases");
        std::fill(bases.begin() + begins[i], bases.begin() + ends[i], unknown);
    }
    return bases;
}

std::vector<std::uint64_t> hash_sequences(const Sequences& sequences, std::uint64_t seed) {
    const auto mixed = [](std::uint64_t bits) {
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return bits ^ bits >> 31;
    };
    auto hashes = with_room<std::uint64_t>(sequences.size());
    for (std::size_t index = 0; index < sequences.size(); ++index) {
        const auto bases = sequences[index];
        std::uint64_t hash = mixed(mixed(seed) + bases.size());
        for (std::size_t first = 0; first < bases.size(); first += 8) {
            std::uint64_t eight = 0;
            for (std::size_t i = first; i < std::min(first + 8, bases.size()); ++i)
                eight = eight << 8 | bases[i];
            hash = mixed(hash + eight);
        }
        hashes.push_back(hash);
    }
    return hashes;
}

std::vector<std::uint8_t> gather(const Sequences& sequences, std::span<const std::int64_t> chosen) {
    std::size_t size = 0;
    for (const std::size_t index : chosen) {
        require(index < sequences.size(), "no such sequence");
        size += sequences.length(index) + 1;
    }
    auto bases = zeros<std::uint8_t>(size);
    auto next = bases.begin();
    for (const std::size_t index : chosen) {
        next = std::ranges::copy(sequences[index], next).out;
        *next++ = unknown;
    }
    return bases;
}

std::vector<std::uint8_t> splice(std::span<const std::uint8_t> bases,
                                 std::span<const std::int64_t> begins,
                                 std::span<const std::int64_t> ends,
                                 std::span<const std::int64_t> firsts,
                                 std::span<const bool> reverse) {
    require(begins.size() == ends.size() && firsts.size() == reverse.size() + 1 &&
                std::ranges::is_sorted(firsts) && firsts.front() == 0 &&
                firsts.back() == std::ssize(begins),
            "each range must belong to one sequence");
    std::size_t size = reverse.size();
    for (std::size_t j = 0; j < begins.size(); ++j) {
        require(0 <= begins[j] && begins[j] <= ends[j] && ends[j] <= std::ssize(bases),
                "a range lies outside the bases");
        size += ends[j] - begins[j];
    }
    auto spliced = zeros<std::uint8_t>(size);
    auto next = spliced.begin();
    for (std::size_t i = 0; i < reverse.size(); ++i) {
        const auto start = next;
        for (std::int64_t j = firsts[i]; j < firsts[i + 1]; ++j) {
            next = std::copy(bases.begin() + begins[j], bases.begin() + ends[j], next);
        }
        if (reverse[i]) {
            std::reverse(start, next);
            std::transform(start, next, start,
                           [](std::uint8_t base) { return base < unknown ? 3 - base : base; });
        }
        *next++ = unknown;
    }
    return spliced;
}
}  // namespace motifsmith
