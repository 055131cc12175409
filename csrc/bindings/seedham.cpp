#include <pybind11/stl.h>

#include "bindings/arrays.hpp"
#include "seedham/artefacts.hpp"
#include "seedham/neighbourhood.hpp"
#include "seedham/seed.hpp"

namespace motifsmith::bindings {
namespace {
py::list to_list(const std::vector<seedham::CountedWord>& entries) {
    py::list words;
    for (const auto entry : entries) words.append(py::make_tuple(entry.word, entry.count));
    return words;
}
}  // namespace

void register_seedham(py::module_ module) {
    using namespace seedham;

    module.def("commonest_words", [](Runtime& runtime, const Sequences& sequences, int width,
                                     bool both_strands, std::uint64_t least_count, int wanted_index,
                                     std::optional<Word> aligned_with) {
        const SeedRules rules{width, both_strands, least_count, wanted_index, aligned_with};
        return to_list(without_gil([&] { return commonest_words(runtime, sequences, rules); }));
    });
    module.def("best_words", [](const Array<Word>& words, const Array<std::uint64_t>& merits,
                                int width, bool both_strands, std::uint64_t least_count,
                                int wanted_index, std::optional<Word> aligned_with) {
        const SeedRules rules{width, both_strands, least_count, wanted_index, aligned_with};
        return to_list(without_gil([&] { return best_words(view(words), view(merits), rules); }));
    });
    module.def(
        "dominant_sites", [](Runtime& runtime, const Sequences& sequences, const Array<Site>& sites,
                             const Pattern& seed, bool both, int gap) {
            return to_array(without_gil(
                [&] { return dominant_sites(runtime, sequences, view(sites), seed, both, gap); }));
        });
    module.def("hamming_ball", kernel(hamming_ball));
    module.def("multinomial_counts", [](const Pattern& seed, int radius, const Array<Word>& words,
                                        const Array<double>& weights) {
        return to_array(without_gil([&] {
                   return multinomial_counts(seed, radius, view(words), view(weights));
               }))
            .reshape({seed.width(), 4});
    });
    module.def(
        "artefact_chances",
        [](Runtime& runtime, const Array<Word>& words, const Pattern& seed, bool both_strands,
           int gap, const Array<double>& composition, const Array<double>& matrix) {
            auto chances = without_gil([&] {
                return artefact_chances(runtime, view(words), seed, both_strands, gap,
                                        view(composition), view(matrix));
            });
            return py::make_tuple(to_array(std::move(chances.background)),
                                  to_array(std::move(chances.overlap)));
        });
}
}  // namespace motifsmith::bindings
