#include "bindings/arrays.hpp"
#include "iupac/search.hpp"

namespace motifsmith::bindings {
namespace {
py::tuple to_arrays(const std::vector<iupac::Scored>& patterns) {
    std::vector<iupac::Code> codes;
    std::vector<double> scores;
    for (const auto& [code, score] : patterns) {
        codes.push_back(code);
        scores.push_back(score);
    }
    return py::make_tuple(to_array(std::move(codes)), to_array(std::move(scores)));
}
}  // namespace

void register_iupac(py::module_ module) {
    using iupac::Search;
    py::class_<Search>(module, "Search")
        .def(py::init([](Runtime& runtime, const Sequences& sequences, const Markov& model,
                         int width, int twofold, int threefold, int fourfold, bool both_strands,
                         bool by_sequences) {
                 const iupac::Space space{width, {twofold, threefold, fourfold}, both_strands};
                 return without_gil(
                     [&] { return Search(runtime, sequences, model, space, by_sequences); });
             }),
             py::keep_alive<1, 2>(), py::keep_alive<1, 4>())
        .def("best",
             [](const Search& search, std::size_t keep, double bar) {
                 return to_arrays(without_gil([&] { return search.best(keep, bar); }));
             })
        .def("best_among", [](const Search& search, const Array<iupac::Code>& codes,
                              std::size_t keep, double bar) {
            return to_arrays(
                without_gil([&] { return search.best_among(view(codes), keep, bar); }));
        });
}
}  // namespace motifsmith::bindings
