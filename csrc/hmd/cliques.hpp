// The clique search (Algorithm 2 of the paper) starts from windows, not from words.
//
// The first instances of a centre, in the order of the sequences, form a clique. Each member
// that joins a clique rules out the windows that can share no centre with the members. What is
// left is listed column by column.
#pragma once
#include <cstdint>
#include <vector>

#include "hmd/problem.hpp"
#include "runtime/random.hpp"

namespace motifsmith::hmd {
/// How many members of a clique come from the sequences that the filter kept.
inline constexpr std::size_t seed_members = 3;

/// Centres that meet the quorum, as Centres::take gives them: at least all that have instances
/// in three of the first `kept` sequences. With `kept` of size - quorum + 3, that is all of them.
std::vector<Word> search_cliques(Runtime& runtime, const Problem& problem, std::size_t kept,
                                 std::size_t max_centres);

/// The cost of search_cliques in comparisons of words, estimated from random paths down its
/// tree (Knuth's method). It is the same on every machine.
double estimate_cliques(Runtime& runtime, const Problem& problem, std::size_t kept);

/// Add the centres of the cliques whose first member starts at one of `anchors`.
template <Level>
void grow_cliques(Runtime& runtime, const Problem& problem, std::size_t kept,
                  std::span<const std::uint32_t> anchors, Centres& centres);

/// An unbiased estimate of the comparisons of words that grow_cliques makes for one anchor.
template <Level>
double probe_cliques(Runtime& runtime, const Problem& problem, std::size_t kept,
                     std::uint32_t anchor, Random& random);
}  // namespace motifsmith::hmd
