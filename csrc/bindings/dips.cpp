#include "bindings/arrays.hpp"
#include "dips/posterior.hpp"
#include "dips/scorer.hpp"
#include "dips/substrings.hpp"

namespace motifsmith::bindings {
void register_dips(py::module_ module) {
    using namespace dips;

    py::class_<Model>(module, "Model")
        .def(py::init([](const Markov& background, const py::list& matrices,
                         const Array<double>& densities, bool both_strands) {
            const auto given = view(densities);
            Model model{background, {}, {given.begin(), given.end()}, both_strands};
            for (const py::handle matrix : matrices) {
                model.motifs.emplace_back(view(matrix.cast<Array<double>>()), both_strands);
            }
            return model;
        }))
        .def_readonly_static("max_width", &max_motif_width);

    module.def("wscores", kernel(wscores));
    module.def("likely_sites", kernel(likely_sites));
    module.def("weigh_words", kernel(weigh_words));

    py::class_<Scorer>(module, "Scorer")
        .def(py::init<Runtime&, const Sequences&, const Model&, int, double, bool>(), released)
        .def("near",
             [](const Scorer& scorer, Runtime& runtime, const Array<double>& matrix, double least) {
                 return without_gil([&] { return scorer.near(runtime, view(matrix), least); });
             })
        .def_property_readonly("links", &Scorer::links)
        .def("wscores", kernel(&Scorer::wscores))
        .def("gradients", kernel(&Scorer::gradients));

    py::class_<Substrings>(module, "Substrings")
        .def(py::init<Runtime&, const Sequences&, int, bool>(), released)
        .def("__len__", [](const Substrings& substrings) { return substrings.words().size(); })
        .def("at",
             [](const Substrings& substrings, const Array<std::int64_t>& ranks) {
                 std::vector<Word> words;
                 for (const std::size_t rank : view(ranks)) {
                     require(rank < substrings.words().size(), "no such substring");
                     words.push_back(substrings.words()[rank]);
                 }
                 return to_array(std::move(words));
             })
        .def("best_additions",
             [](const Substrings& substrings, Runtime& runtime, const Array<Word>& sets,
                const Array<double>& gains, std::size_t limit) {
                 const auto additions = without_gil([&] {
                     return substrings.best_additions(runtime, view(sets), view(gains), limit);
                 });
                 std::vector<std::int64_t> chosen;
                 std::vector<Word> words;
                 for (const Addition& addition : additions) {
                     chosen.push_back(addition.set);
                     words.push_back(addition.word);
                 }
                 return py::make_tuple(to_array(std::move(chosen)), to_array(std::move(words)));
             });
}
}  // namespace motifsmith::bindings
