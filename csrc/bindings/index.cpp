#include <pybind11/stl.h>

#include "bindings/arrays.hpp"
#include "index/copies.hpp"
#include "index/hamming_scan.hpp"
#include "index/spaced_words.hpp"
#include "index/suffix_array.hpp"
#include "index/word_table.hpp"

namespace motifsmith::bindings {
void register_index(py::module_ module) {
    module.def("count_words", [](Runtime& runtime, const Sequences& sequences, int width) {
        return to_array(without_gil([&] { return count_words(runtime, sequences, width); }));
    });
    module.def("mask_copies", [](Runtime& runtime, const Sequences& sequences) {
        return to_array(without_gil([&] { return mask_copies(runtime, sequences); }));
    });
    module.def(
        "hamming_scan", [](Runtime& runtime, const Sequences& sequences, const Pattern& pattern,
                           int radius, bool both_strands, std::size_t max_sites) {
            return to_array(without_gil([&] {
                return hamming_scan(runtime, sequences, pattern, radius, both_strands, max_sites);
            }));
        });

    py::class_<Shape>(module, "Shape")
        .def(py::init<int, int>())
        .def_readonly("letters", &Shape::letters)
        .def_readonly("gap", &Shape::gap);

    py::class_<SpacedWords>(module, "SpacedWords")
        .def(py::init([](Runtime& runtime, const Sequences& sequences, std::vector<Shape> shapes) {
            return without_gil([&] { return SpacedWords(runtime, sequences, shapes); });
        }))
        .def("recount", &SpacedWords::recount, py::call_guard<py::gil_scoped_release>())
        .def("counts", [](const SpacedWords& self, std::size_t shape) {
            return to_array(std::vector(self.counts(shape).begin(), self.counts(shape).end()));
        });

    py::class_<SuffixArray>(module, "SuffixArray")
        .def(py::init([](Runtime& runtime, const Sequences& sequences) {
                 return without_gil([&] { return SuffixArray(runtime, sequences); });
             }),
             py::keep_alive<1, 3>())
        .def_readonly_static("max_bases", &SuffixArray::max_bases)
        .def("suffixes",
             [](const SuffixArray& index) {
                 return to_array(std::vector(index.suffixes().begin(), index.suffixes().end()));
             })
        .def("hamming_search",
             [](const SuffixArray& index, Runtime& runtime, const Pattern& pattern, int radius,
                bool both_strands, std::size_t max_sites) {
                 return to_array(without_gil([&] {
                     return index.hamming_search(runtime, pattern, radius, both_strands, max_sites);
                 }));
             });
}
}  // namespace motifsmith::bindings
