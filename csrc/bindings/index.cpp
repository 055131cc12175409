#include <pybind11/stl.h>

#include "bindings/arrays.hpp"
#include "index/copies.hpp"
#include "index/hamming_scan.hpp"
#include "index/spaced_words.hpp"
#include "index/suffix_array.hpp"
#include "index/word_table.hpp"

namespace motifsmith::bindings {
void register_index(py::module_ module) {
    module.def("count_words", kernel(count_words));
    module.def("count_words_by_offset", kernel(count_words_by_offset));
    module.attr("anchor_width") = anchor_width;
    module.def("find_copies", [](Runtime& runtime, const Sequences& sequences) {
        const auto copies = without_gil([&] { return find_copies(runtime, sequences); });
        const auto* fields = reinterpret_cast<const std::int64_t*>(copies.data());
        return py::array_t<std::int64_t>({copies.size(), std::size_t{4}}, fields);
    });
    module.def("hamming_scan", kernel(hamming_scan));

    py::class_<Shape>(module, "Shape")
        .def(py::init<int, int>())
        .def_readonly("letters", &Shape::letters)
        .def_readonly("gap", &Shape::gap);

    py::class_<SpacedWords>(module, "SpacedWords")
        .def(py::init<Runtime&, const Sequences&, std::vector<Shape>>(), released)
        .def("recount", &SpacedWords::recount, released)
        .def("counts", [](const SpacedWords& self, std::size_t shape) {
            return to_array(std::vector(self.counts(shape).begin(), self.counts(shape).end()));
        });

    py::class_<SuffixArray>(module, "SuffixArray")
        .def(py::init<Runtime&, const Sequences&>(), released, py::keep_alive<1, 3>())
        .def_readonly_static("max_bases", &SuffixArray::max_bases)
        .def("suffixes",
             [](const SuffixArray& index) {
                 return to_array(std::vector(index.suffixes().begin(), index.suffixes().end()));
             })
        .def("hamming_search", kernel(&SuffixArray::hamming_search));
}
}  // namespace motifsmith::bindings
