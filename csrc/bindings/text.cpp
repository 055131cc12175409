#include "bindings/arrays.hpp"
#include "text/cells.hpp"
#include "text/fasta_index.hpp"
#include "text/genes.hpp"

namespace motifsmith::bindings {
namespace {
std::string_view as_text(const Array<std::uint8_t>& bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), std::size_t(bytes.size())};
}
}  // namespace

void register_text(py::module_ module) {
    using Rows = const Array<std::int64_t>&;
    py::class_<Cells>(module, "Cells")
        .def(py::init([](Runtime& runtime, const Array<std::uint8_t>& text, char separator) {
                 return without_gil([&] { return Cells(runtime, as_text(text), separator); });
             }),
             "runtime"_a, "text"_a.noconvert(), "separator"_a, py::keep_alive<1, 3>())
        .def("__len__", &Cells::size)
        .def("line", &Cells::line)
        .def("row",
             [](const Cells& cells, std::size_t row) {
                 py::list texts;
                 for (std::size_t column = 0; column < cells.width(row); ++column) {
                     texts.append(py::bytes(std::string(cells.cell(row, column))));
                 }
                 return texts;
             })
        .def("widths", kernel(&Cells::widths))
        .def("numbers", kernel(&Cells::numbers))
        .def("all_numbers", kernel(&Cells::all_numbers))
        .def("unlike", kernel(&Cells::unlike))
        .def("labels",
             [](const Cells& cells, Rows rows, std::size_t column) {
                 Labels labels = without_gil([&] { return cells.labels(view(rows), column); });
                 return py::make_tuple(py::bytes(labels.texts),
                                       to_array(std::move(labels.indices)));
             })
        .def("joined", [](const Cells& cells, Rows rows, std::size_t column) {
            return py::bytes(without_gil([&] { return cells.joined(view(rows), column); }));
        });

    py::class_<FastaIndexer>(module, "FastaIndexer")
        .def(py::init())
        .def("feed",
             [](FastaIndexer& indexer, const Array<std::uint8_t>& chunk) {
                 return without_gil([&] { return indexer.feed(as_text(chunk)); });
             })
        .def("records", kernel(&FastaIndexer::records));

    using Genes = const GeneCollector&;
    using Keys = const std::vector<std::string>&;
    py::class_<GeneCollector>(module, "GeneCollector")
        .def(py::init())
        .def("feed",
             [](GeneCollector& genes, const Array<std::uint8_t>& lines) {
                 return without_gil([&] { return genes.feed(as_text(lines)); });
             })
        .def("line", &GeneCollector::line)
        .def("extents", kernel(&GeneCollector::extents))
        .def("contigs", [](Genes genes) { return py::bytes(genes.contigs()); })
        .def("identifiers", [](Genes genes) { return py::bytes(genes.identifiers()); })
        .def("first_values",
             [](Genes genes, Keys keys) { return py::bytes(genes.first_values(keys)); })
        .def("all_values", [](Genes genes, Keys keys) { return py::bytes(genes.all_values(keys)); })
        .def("chromosomes", [](Genes genes) { return py::bytes(genes.chromosomes()); });
}
}  // namespace motifsmith::bindings
