#include "bindings/matrix.hpp"
#include "scan/scanner.hpp"

namespace motifsmith::bindings {
namespace {
py::tuple to_arrays(ScoredSites found) {
    return py::make_tuple(to_array(std::move(found.sites)), to_array(std::move(found.scores)));
}
}  // namespace

void register_scan(py::module_ module) {
    module.def("best_sites", [](Runtime& runtime, const Sequences& sequences, const Matrix& weights,
                                bool both_strands) {
        return to_arrays(without_gil(
            [&] { return Scanner(runtime, sequences, weights, both_strands).best_sites(); }));
    });
    const auto define_search = [&](const char* name, ScoredSites (Scanner::*find)(float) const) {
        module.def(name, [find](Runtime& runtime, const Sequences& sequences, const Matrix& weights,
                                bool both_strands, float threshold) {
            return to_arrays(without_gil([&] {
                return (Scanner(runtime, sequences, weights, both_strands).*find)(threshold);
            }));
        });
    };
    define_search("sites_above", &Scanner::sites_above);
    define_search("separate_sites_above", &Scanner::separate_sites_above);

    py::class_<Alignment>(module, "Alignment")
        .def_readonly("cosine", &Alignment::cosine)
        .def_readonly("overlap", &Alignment::overlap)
        .def_readonly("offset", &Alignment::offset)
        .def_readonly("reverse", &Alignment::reverse);
    module.def("align", &align);
}
}  // namespace motifsmith::bindings
