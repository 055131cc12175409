#include "stats/clumps.hpp"

#include <cmath>
#include <numeric>

namespace motifsmith {
namespace {
double sum(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// Put the states that end a match in `states`, and return their stationary probabilities.
std::vector<double> matching_states(const Automaton& automaton, const Markov& model, int width,
                                    StateIndex& states) {
    const int lead = std::max(model.order() - width, 0);  // a context may outreach the pattern
    StateIndex reached;
    std::vector<double> mass{1}, reached_mass;
    states(State{});
    for (int column = -lead; column < width; ++column) {
        for (std::size_t from = 0; from < states.size(); ++from) {
            for (int base = 0; base < 4; ++base) {
                State state = automaton.next(states[from], base);
                if (column < 0) {
                    state.prefixes = 0;
                } else if (!(state.prefixes & Automaton::prefix(column))) {
                    continue;
                }
                const std::size_t to = reached(state);
                if (to == reached_mass.size()) reached_mass.push_back(0);
                reached_mass[to] +=
                    mass[from] * model.conditional(states[from].context << 2 | base, column + lead);
            }
        }
        std::swap(states, reached);
        std::swap(mass, reached_mass);
        reached.clear();
        reached_mass.clear();
    }
    return mass;
}
}  // namespace

Clumps::Clumps(const Pattern& pattern, bool both_strands, const Markov& model) {
    const Automaton automaton(pattern, both_strands, model.order());
    StateIndex matching;
    const auto stationary = matching_states(automaton, model, pattern.width(), matching);
    link_matches(automaton, model, pattern.width(), matching);
    drop_dead_ends();

    // A match starts a clump unless it is the next match of an earlier one.
    const auto following = next_match(stationary);
    reaching_.resize(matching.size());
    skipping_.resize(matching.size());
    for (std::size_t state = 0; state < matching.size(); ++state) {
        const double starting = std::max(stationary[state] - following[state], 0.0);
        (emissions_[state] == 1 ? reaching_ : skipping_)[state] = starting;
        match_rate_ += emissions_[state] * stationary[state];
        start_rate_ += starting;
    }
    log_scale_ = -std::log(start_rate_);
}

void Clumps::link_matches(const Automaton& automaton, const Markov& model, int width,
                          StateIndex& matching) {
    const std::uint32_t matches = matching.size();
    for (std::size_t state = 0; state < matches; ++state) {
        emissions_.push_back(automaton.emission(matching[state]));
    }
    const auto probabilities = model.transitions(model.order());
    StateIndex layer = matching, reached;
    std::uint32_t first = 0, first_reached = 2 * matches;
    for (int steps = 1; steps < width; ++steps) {
        for (std::uint32_t from = 0; from < layer.size(); ++from) {
            for (int base = 0; base < 4; ++base) {
                const State state = automaton.next(layer[from], base);
                if (!(state.prefixes & Automaton::prefixes_from(steps))) continue;
                const std::uint32_t to = automaton.emission(state) ? matches + matching(state)
                                                                   : first_reached + reached(state);
                transitions_.push_back(
                    {first + from, to, probabilities[layer[from].context << 2 | base]});
            }
        }
        first = first_reached;
        first_reached += reached.size();
        if (first_reached > max_automaton_states) throw std::length_error("too many states");
        std::swap(layer, reached);
        reached.clear();
    }
    nodes_.resize(first_reached);
}

void Clumps::drop_dead_ends() {
    const std::size_t matches = emissions_.size();
    std::vector<double>& continues = nodes_;
    std::fill_n(continues.begin() + matches, matches, 1.0);
    for (auto step = transitions_.rbegin(); step != transitions_.rend(); ++step) {
        continues[step->from] += step->probability * continues[step->to];
    }
    std::erase_if(transitions_, [&](const Transition& step) { return continues[step.to] == 0; });
    for (std::size_t state = 0; state < matches; ++state) {
        ends_.push_back(std::max(1 - continues[state], 0.0));
    }
}

std::span<const double> Clumps::next_match(std::span<const double> mass) {
    std::fill(std::ranges::copy(mass, nodes_.begin()).out, nodes_.end(), 0.0);
    for (const auto& step : transitions_) nodes_[step.to] += step.probability * nodes_[step.from];
    return std::span(nodes_).subspan(mass.size(), mass.size());
}

void Clumps::add_size() {
    const double alive = sum(reaching_) + sum(skipping_);
    const double ending = std::inner_product(ends_.begin(), ends_.end(), reaching_.begin(), 0.0);
    log_at_least_.push_back(log_scale_ + std::log(alive));
    log_exactly_.push_back(log_scale_ + std::log(ending));
    if (alive == 0) return;

    const auto following = next_match(reaching_);
    const double scale = 1 / alive;
    for (std::size_t state = 0; state < following.size(); ++state) {
        const bool single = emissions_[state] == 1;
        reaching_[state] = scale * (single ? following[state] : skipping_[state]);
        skipping_[state] = single ? 0 : scale * following[state];
    }
    log_scale_ = log_at_least_.back();
}

std::vector<double> Clumps::log_sizes(Runtime& runtime, std::size_t largest) {
    require(largest > 0 && !endless(), "clumps must have a size");
    while (log_exactly_.size() < largest) {
        if (nodes_.size() > 10'000 || log_exactly_.size() % 1024 == 1023) runtime.checkpoint();
        add_size();
    }
    std::vector<double> sizes(log_exactly_.begin(), log_exactly_.begin() + largest);
    sizes.back() = log_at_least_[largest - 1];
    return sizes;
}
}  // namespace motifsmith
