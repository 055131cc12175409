#include "index/hamming_scan.hpp"

namespace motifsmith {
std::vector<Site> hamming_scan(Runtime& runtime, const Sequences& sequences, const Pattern& pattern,
                               int radius, bool both_strands, std::size_t max_sites) {
    require(radius >= 0 && radius <= pattern.width(), "the radius must be 0 to the width");
    const auto list_sites = MOTIFSMITH_PICK(runtime.level(), hamming_sites);
    const Pattern strands[] = {pattern, pattern.reverse_complement()};
    const auto blocks = split(sequences.bases.size(), 1 << 16);
    std::vector<std::vector<Site>> found(blocks.size());
    std::atomic<std::size_t> total = 0;
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        auto& sites = found[block];
        list_sites(sequences, blocks[block], std::span(strands, 1 + both_strands), radius, sites);
        if ((total += sites.size()) > max_sites) throw std::length_error("too many sites");
    });
    return concatenate(std::move(found));
}
}  // namespace motifsmith
