#include "hmd/problem.hpp"

#include <algorithm>

namespace motifsmith::hmd {
Problem::Problem(Runtime& runtime, const Sequences& sequences, int width_, int mismatches_,
                 std::size_t quorum_, bool both_strands_, std::size_t clique_size_)
    : width(width_),
      mismatches(mismatches_),
      quorum(quorum_),
      both_strands(both_strands_),
      clique_size(clique_size_) {
    require_word_width(width);
    require(clique_size >= 3 && clique_size <= max_members, "a clique has 3 to 8 members");
    require(mismatches >= 0 && mismatches < width, "mismatches must be fewer than the width");
    require(quorum >= 1 && quorum <= sequences.size(), "the quorum must be 1 to all sequences");

    for (std::size_t index = 0; index < sequences.size(); ++index) {
        if (index % 1024 == 0) runtime.checkpoint();
        const auto bases = sequences[index];
        starts.push_back(text.size());
        text.insert(text.end(), bases.begin(), bases.end());
        forward_ends.push_back(text.size());
        if (both_strands) {
            text.push_back(unknown);
            for (auto base = bases.rbegin(); base != bases.rend(); ++base) {
                text.push_back(*base == unknown ? unknown : 3 - *base);
            }
        }
        text.resize((text.size() / row + 1) * row, unknown);
        require(text.size() <= max_text, "too many bases");
        row_owners.resize(text.size() / row, index);
    }
    starts.push_back(text.size());
    runtime.fill(words, text.size());
    runtime.fill(budgets, text.size(), -1);
    for_each_word(text, width, [&](std::size_t position, Word word) {
        words[position] = word;
        budgets[position] = mismatches;
    });
    text.resize(text.size() + row, unknown);
}

void Centres::add(Word centre) {
    if (problem_.both_strands)
        centre = std::min(centre, reverse_complement(centre, problem_.width));
    const std::lock_guard lock(mutex_);
    words_.push_back(centre);
    if (words_.size() / 2 > limit_) compact();
}

std::vector<Word> Centres::take() {
    compact();
    return std::move(words_);
}

void Centres::compact() {
    std::ranges::sort(words_);
    words_.erase(std::unique(words_.begin(), words_.end()), words_.end());
    if (words_.size() > limit_) throw std::length_error("too many centres");
}
}  // namespace motifsmith::hmd
