#include "seedham/seed.hpp"

#include <algorithm>

#include "index/word_table.hpp"
#include "runtime/random.hpp"

namespace motifsmith::seedham {
namespace {
constexpr int cached_sketch_bits = 17, max_sketch_bits = 22;
constexpr int bucket_bits = 10;
constexpr std::size_t max_words_per_round = 48 << 20;

constexpr Word hash(Word word) { return (word ^ word >> 29) * 0x9e3779b97f4a7c15; }

bool is_aligned(Word word, Word anchor, int width) {
    int unshifted = 0, shifted = 0;
    for (const Word strand : {word, reverse_complement(word, width)}) {
        unshifted = std::max(unshifted, width - hamming_distance(strand, anchor));
        for (int overlap = 1; overlap < width; ++overlap) {
            const int shift = 2 * (width - overlap);
            const Word mask = word_mask(overlap);
            shifted = std::max({shifted, overlap - hamming_distance(strand >> shift, anchor & mask),
                                overlap - hamming_distance(strand & mask, anchor >> shift)});
        }
    }
    return unshifted > shifted;
}

class Champions {
public:
    explicit Champions(const SeedRules& rules) : rules_(rules), best_(rules.width + 1) {}

    void offer(CountedWord entry) {
        if (entry.count < rules_.least_count) return;
        auto& best =
            best_[hamming_distance(entry.word, reverse_complement(entry.word, rules_.width))];
        if (entry.count < best.count || (entry.count == best.count && entry.word >= best.word))
            return;
        const auto anchor = rules_.aligned_with;
        if (!anchor || is_aligned(entry.word, *anchor, rules_.width)) best = entry;
    }

    /// No rarer word can still be the seed.
    std::uint64_t least_useful() const {
        std::uint64_t least = rules_.least_count;
        for (int index = rules_.wanted_index; index <= rules_.width; ++index) {
            least = std::max(least, best_[index].count);
        }
        return least;
    }

    const std::vector<CountedWord>& best() const { return best_; }

private:
    SeedRules rules_;
    std::vector<CountedWord> best_;
};

/// Counts the words that are too wide for a table, in bounded memory.
///
/// One pass tallies their hashes, so each cell's load bounds the counts of its words. Further
/// passes count the words of the fullest cells exactly, until the cells left are too light.
template <class Canonical>
class SketchSearch {
public:
    SketchSearch(Runtime& runtime, const Sequences& sequences, int width, Canonical canonical,
                 int bits)
        : runtime_(runtime),
          sequences_(sequences),
          width_(width),
          canonical_(canonical),
          shift_(64 - bits),
          loads_(tally_words(
              runtime, sequences, width, Word{1} << bits,
              [=, shift = shift_](Word word) { return hash(canonical(word)) >> shift; })) {}

    /// How many words lie in cells that are not yet counted and hold at least `least`.
    std::size_t words_left(std::uint64_t least) const {
        std::size_t words = 0;
        for (const auto load : loads_) words += load >= least ? load : 0;
        return words;
    }

    /// Whether the fullest cell is so far above the mean that one word of it could beat the rest.
    bool has_peak() const { return std::ranges::max(loads_) > 3 * words_left(0) / loads_.size(); }

    /// Count the words of the fullest cells not yet counted, about `budget` words in all.
    /// Return false if no cell left could hold the seed.
    bool count_next(std::size_t budget, Champions& champions) {
        const std::uint64_t least = champions.least_useful();
        const auto chosen = take_cells(least, budget);
        if (chosen.empty()) return false;
        const auto buckets = collect(chosen);
        std::vector<Champions> found(runtime_.workers(1 << bucket_bits), champions);
        runtime_.for_each(1 << bucket_bits, [&](std::size_t bucket, unsigned worker) {
            count_bucket(buckets, bucket, least, found[worker]);
        });
        for (const auto& part : found) {
            for (const auto entry : part.best()) champions.offer(entry);
        }
        return true;
    }

private:
    using Buckets = std::vector<std::vector<std::vector<Word>>>;  // by worker, then by hash

    /// A bit per cell, set for those chosen, whose loads are then cleared.
    std::vector<std::uint64_t> take_cells(std::uint64_t least, std::size_t budget) {
        constexpr std::uint32_t heavy = 1 << 16;  // fuller cells need no order among themselves
        std::vector<std::size_t> words_at(heavy + 1);
        for (const auto load : loads_) words_at[std::min(load, heavy)] += load;
        std::uint32_t lightest = heavy;
        std::size_t heavier = 0;
        while (lightest > 1 && heavier + words_at[lightest] < budget)
            heavier += words_at[lightest--];

        std::vector<std::uint64_t> chosen(loads_.size() / 64);
        std::size_t ties = 0, taken = 0;
        for (std::size_t cell = 0; cell < loads_.size(); ++cell) {
            const std::uint32_t load = std::min(loads_[cell], heavy);
            if (load < lightest || loads_[cell] < least) continue;
            if (load == lightest) {
                if (heavier + ties >= budget) continue;
                ties += loads_[cell];
            }
            chosen[cell / 64] |= Word{1} << cell % 64;
            loads_[cell] = 0;
            ++taken;
        }
        return taken ? chosen : std::vector<std::uint64_t>();
    }

    Buckets collect(const std::vector<std::uint64_t>& chosen) {
        const auto blocks = split(sequences_.bases.size(), 1 << 18);
        Buckets buckets(runtime_.workers(blocks.size()));
        runtime_.for_each(blocks.size(), [&](std::size_t block, unsigned worker) {
            buckets[worker].resize(1 << bucket_bits);
            const auto keep = [bits = chosen.data(), own = buckets[worker].data(), shift = shift_,
                               canonical = canonical_](std::size_t, Word forward) {
                const Word word = canonical(forward), cell = hash(word) >> shift;
                if (bits[cell / 64] >> cell % 64 & 1)
                    own[cell % (1 << bucket_bits)].push_back(word);
            };
            for_each_word(sequences_.windows_from(blocks[block], width_), width_, keep);
        });
        std::erase_if(buckets, [](const auto& part) { return part.empty(); });
        return buckets;
    }

    void count_bucket(const Buckets& buckets, std::size_t bucket, std::uint64_t least,
                      Champions& champions) const {
        std::size_t size = 0;
        for (const auto& part : buckets) size += part[bucket].size();
        std::vector<CountedWord> table(std::bit_ceil(size + size / 2 + 1));
        const std::size_t mask = table.size() - 1;
        for (const auto& part : buckets) {
            for (const Word word : part[bucket]) {
                std::size_t slot = scramble(word) & mask;
                while (table[slot].count && table[slot].word != word) slot = (slot + 1) & mask;
                table[slot] = {word, table[slot].count + 1};
            }
        }
        for (const auto entry : table) {
            if (entry.count >= least) champions.offer(entry);
        }
    }

    Runtime& runtime_;
    const Sequences& sequences_;
    int width_;
    Canonical canonical_;
    int shift_;
    std::vector<std::uint32_t> loads_;
};
}  // namespace

std::vector<CountedWord> commonest_words(Runtime& runtime, const Sequences& sequences,
                                         const SeedRules& rules) {
    const int width = rules.width;
    const bool both_strands = rules.both_strands;
    require_word_width(width);
    require(rules.wanted_index >= 0 && rules.least_count > 0, "the seed rules are out of range");
    const auto canonical = [=](Word word) {
        return both_strands ? std::min(word, reverse_complement(word, width)) : word;
    };
    Champions champions(rules);

    if (2 * width <= std::min<int>(max_sketch_bits, std::bit_width(sequences.bases.size()))) {
        const auto counts = count_words(runtime, sequences, width);
        for (Word word = 0; word < counts.size(); ++word) {
            if (word != canonical(word)) continue;
            const Word opposite = both_strands ? reverse_complement(word, width) : word;
            champions.offer({word, Word{counts[word]} + (opposite != word ? counts[opposite] : 0)});
        }
        return champions.best();
    }

    // A small first round usually finds the seed, and then rules out nearly every other cell.
    const std::size_t bases = sequences.bases.size();
    const std::size_t first_round = std::clamp<std::size_t>(bases / 64, 64, max_words_per_round);
    const auto finish = [&](auto& search) {
        while (search.count_next(max_words_per_round, champions)) continue;
        return champions.best();
    };
    const int bits = std::clamp<int>(std::bit_width(bases), 6, max_sketch_bits);
    if (bits > cached_sketch_bits) {
        // A sketch that fits the cache is much faster, and a common seed needs no finer one.
        SketchSearch coarse(runtime, sequences, width, canonical, cached_sketch_bits);
        if (coarse.has_peak()) coarse.count_next(first_round, champions);
        if (coarse.words_left(champions.least_useful()) <= 4 * first_round) return finish(coarse);
    }
    SketchSearch fine(runtime, sequences, width, canonical, bits);
    fine.count_next(first_round, champions);
    return finish(fine);
}

std::vector<CountedWord> best_words(std::span<const Word> words,
                                    std::span<const std::uint64_t> merits, const SeedRules& rules) {
    require_word_width(rules.width);
    require(words.size() == merits.size(), "each word needs a merit");
    Champions champions(rules);
    for (std::size_t i = 0; i < words.size(); ++i) {
        champions.offer({words[i] & word_mask(rules.width), merits[i]});
    }
    return champions.best();
}
}  // namespace motifsmith::seedham
