#include "iupac/search.hpp"

#include <mutex>

#include "index/word_table.hpp"
#include "iupac/probabilities.hpp"
#include "iupac/sieve.hpp"

namespace motifsmith::iupac {
namespace {
/// The best patterns so far, shared by all threads. What it ends with does not depend on the
/// order of the offers.
class Leaders {
public:
    Leaders(std::size_t keep, double bar) : keep_(keep), bar_(bar) {}

    double bar() const { return bar_.load(std::memory_order_relaxed); }

    /// Returns whether the pattern was above the bar.
    bool offer(Scored pattern) {
        const double before = bar();
        if (!(pattern.score >= before)) return false;
        const std::lock_guard lock(mutex_);
        heap_.push_back(pattern);
        std::ranges::push_heap(heap_, better);
        if (heap_.size() > keep_) {
            std::ranges::pop_heap(heap_, better);
            heap_.pop_back();
        }
        if (heap_.size() == keep_) bar_ = heap_.front().score;
        return pattern.score > before;
    }

    std::vector<Scored> ranked() {
        std::ranges::sort(heap_, better);
        return std::move(heap_);
    }

private:
    static bool better(const Scored& a, const Scored& b) {
        return a.score != b.score ? a.score > b.score : a.code < b.code;
    }

    std::size_t keep_;
    std::atomic<double> bar_;
    std::mutex mutex_;
    std::vector<Scored> heap_;  // the worst on top
};

Word cell_of(Word word, int width) { return (word & 3) << 2 * (width - 1) | word >> 2; }

/// The pattern whose letters the sieve fixed in the order of the cells.
Code pattern_of(Code fixed, int width) {
    return (fixed << 4 & word_mask(2 * width)) | letter_at(fixed, width, 0);
}

/// The first `fixed` letters, in the order of the cells, of the patterns to be searched.
std::vector<Code> prefixes(int fixed, Limits limits, bool both_strands) {
    std::vector<Code> found;
    for (Code code = 0; code <= word_mask(2 * fixed); ++code) {
        bool wanted = limits.allow(code);
        for (int column = 0; column < fixed; ++column) wanted &= letter_at(code, fixed, column) > 0;
        if (both_strands && fixed >= 2) {
            const Code last = letter_at(code, fixed, 0), first = letter_at(code, fixed, 1);
            wanted &= first <= opposite(last, 1);
        }
        if (wanted) found.push_back(code);
    }
    // Patterns that match runs of one base are slowest to score, so they come when the bar is high.
    std::stable_partition(found.begin(), found.end(), [&](Code code) {
        int shared = 15;
        for (int column = 0; column < fixed; ++column) shared &= letter_at(code, fixed, column);
        return shared == 0;
    });
    return found;
}
}  // namespace

Search::Search(Runtime& runtime, const Sequences& sequences, const Markov& model,
               const Space& space, bool by_sequences)
    : runtime_(runtime), space_(space) {
    require(space.width >= min_width && space.width <= max_table_width,
            "the width must be 3 to 12");
    require(space.limits.kept(), "limits cannot be negative");
    scorer_ = (by_sequences ? sequence_scorer : total_scorer)(runtime, sequences, model, space);
    require(scorer_->exposure() > 0, "the sequences have no window of that width");
    fill_table(model);
}

void Search::fill_table(const Markov& model) {
    const int width = space_.width, sets = scorer_->sets();
    const std::size_t cells = word_mask(width) + 1;
    table_.reset(new float[(1 + std::max(sets, 1)) * cells]);  // untouched, for the threads to map
    float *const first = table_.get(), *const second = first + cells;

    // A block is the words that share all but their last letters.
    const int open = std::min(width, 7), fixed = width - open;
    const auto blocks = split(cells, word_mask(open) + 1);
    // The forward strand's expectations borrow the second plane.
    runtime_.for_each(blocks.size(), [&](std::size_t prefix, unsigned) {
        word_probabilities(model, open, scorer_->exposure() * model.probability(prefix, fixed),
                           second + blocks[prefix].begin, prefix, fixed);
    });
    std::vector<float> peaks(blocks.size());
    runtime_.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        float peak = 0;
        for (Word word = blocks[block].begin; word < blocks[block].end; ++word) {
            const float reverse = space_.both_strands ? second[reverse_complement(word, width)] : 0;
            const float expected = std::max(second[word] + reverse, 1e-36f);
            first[cell_of(word, width)] = expected;
            peak = std::max(peak, expected);
        }
        peaks[block] = peak;
    });
    likeliest_word_ = std::ranges::max(peaks);
    runtime_.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (Word word = blocks[block].begin; word < blocks[block].end; ++word) {
            const Word cell = cell_of(word, width);
            if (!sets) second[cell] = scorer_->count(word) - first[cell];
            for (int index = 0; index < sets; ++index) {
                second[index * cells + cell] = std::bit_cast<float>(scorer_->set(word, index));
            }
        }
    });
}

double Search::largest_expected(Limits limits) const {
    double words = 1;
    for (int column = 0; column < space_.width; ++column) {
        words *= limits.fourfold-- > 0    ? 4
                 : limits.threefold-- > 0 ? 3
                 : limits.twofold-- > 0   ? 2
                                          : 1;
    }
    return words * likeliest_word_;
}

std::vector<Scored> Search::sift(Limits limits, std::size_t keep, double bar) const {
    const int width = space_.width, fixed = std::min(width - min_width, 3);
    const auto starts = prefixes(fixed, limits, space_.both_strands);
    const double largest = largest_expected(limits);
    Leaders leaders(keep, bar);

    struct Worker {
        Scorer::Judge judge;
        double bar;
        Cutoff cutoff;
    };
    std::vector workers(runtime_.workers(starts.size()),
                        Worker{scorer_->judge(), bar, scorer_->cutoff(bar, largest)});
    runtime_.for_each(starts.size(), [&](std::size_t start, unsigned index) {
        Worker& worker = workers[index];
        const auto sink = [&](std::span<const Candidate> passed) -> const Cutoff& {
            runtime_.checkpoint();
            for (std::size_t judged = 0; Candidate candidate : passed) {
                const Code code = candidate.code = pattern_of(candidate.code, width);
                if (code != canonical(code, space_)) continue;
                const Scored scored{code, worker.judge(candidate, leaders.bar())};
                // A better pattern usually lies near the best so far. Finding it early prunes more.
                if (leaders.offer(scored) && keep == 1) leaders.offer(climb(scored));
                if (++judged % 64 == 0) runtime_.checkpoint();
            }
            if (leaders.bar() > 1.02 * worker.bar) {
                worker.bar = leaders.bar();
                worker.cutoff = scorer_->cutoff(worker.bar, largest);
            }
            return worker.cutoff;
        };
        const SieveTask task{table_.get(), width, starts[start], fixed, limits};
        if (const int sets = scorer_->sets()) {
            MOTIFSMITH_PICK(runtime_.level(), sieve_by_sets)(task, sets, sink);
        } else {
            MOTIFSMITH_PICK(runtime_.level(), sieve_by_exponent)(task, sink);
        }
    });
    return leaders.ranked();
}

Scored Search::climb(Scored peak) const {
    const int width = space_.width;
    while (true) {
        std::vector<Code> neighbours;
        for (int column = 0; column < width; ++column) {
            for (Code letter = 1; letter < 16; ++letter) {
                const Code code = with_letter(peak.code, width, column, letter);
                if (code == peak.code || !space_.limits.allow(code)) continue;
                neighbours.push_back(canonical(code, space_));
            }
        }
        const auto best = best_among(neighbours, 1, peak.score);
        if (best.empty() || best[0].score == peak.score) return peak;
        peak = best[0];
    }
}

std::vector<Scored> Search::best(std::size_t keep, double bar) const {
    require(keep > 0 && bar > 0, "keep at least one pattern, above a positive bar");
    // Small parts of the space cost little, and their winners raise the bar for the whole.
    for (const Limits part : {Limits{0, 0, 0}, Limits{2, 0, 0}}) {
        const Limits limits = part.within(space_.limits);
        if (limits == space_.limits) break;
        const auto found = sift(limits, keep, bar);
        if (found.size() == keep) bar = found.back().score;
    }
    return sift(space_.limits, keep, bar);
}

std::vector<Scored> Search::best_among(std::span<const Code> codes, std::size_t keep,
                                       double bar) const {
    require(keep > 0 && bar > 0, "keep at least one pattern, above a positive bar");
    const int width = space_.width;
    const auto blocks = split(codes.size(), 8);
    std::vector judges(runtime_.workers(blocks.size()), scorer_->judge());
    Leaders leaders(keep, bar);
    runtime_.for_each(blocks.size(), [&](std::size_t block, unsigned worker) {
        for (const Code code : codes.subspan(blocks[block].begin, blocks[block].size())) {
            double count = 0, expected = 0;
            for_each_match(code, width, [&](Word word) {
                count += scorer_->count(word);
                expected += table_[cell_of(word, width)];
            });
            require(expected > 0, "not an IUPAC letter");
            const Candidate candidate{code, static_cast<float>(count),
                                      static_cast<float>(expected)};
            leaders.offer({code, judges[worker](candidate, leaders.bar())});
        }
    });
    return leaders.ranked();
}
}  // namespace motifsmith::iupac
