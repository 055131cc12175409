#include "bindings/matrix.hpp"
#include "scan/best.hpp"
#include "scan/library.hpp"
#include "scan/rows.hpp"
#include "scan/scanner.hpp"

namespace motifsmith::bindings {
namespace {
using Small = Array<std::int32_t>;
using Large = Array<std::int64_t>;
using Reals = Array<double>;

py::tuple to_arrays(ScoredSites found) {
    return py::make_tuple(to_array(std::move(found.sites)), to_array(std::move(found.scores)));
}
}  // namespace

void register_scan(py::module_ module) {
    module.def("best_sites", [](Runtime& runtime, const Sequences& sequences,
                                const LogOddsMatrix& weights, bool both_strands) {
        return to_arrays(without_gil(
            [&] { return Scanner(runtime, sequences, weights, both_strands).best_sites(); }));
    });
    const auto define_search = [&](const char* name, ScoredSites (Scanner::*find)(float) const) {
        module.def(name, [find](Runtime& runtime, const Sequences& sequences,
                                const LogOddsMatrix& weights, bool both_strands, float threshold) {
            return to_arrays(without_gil([&] {
                return (Scanner(runtime, sequences, weights, both_strands).*find)(threshold);
            }));
        });
    };
    define_search("sites_above", &Scanner::sites_above);
    define_search("separate_sites_above", &Scanner::separate_sites_above);

    module.def("count_reaching", kernel(count_reaching));
    module.attr("best_width") = best_width;
    py::class_<BestWindows>(module, "BestWindows")
        .def(py::init<Runtime&, const Sequences&>(), released)
        .def_static("steps", &BestWindows::steps)
        .def("search", kernel(&BestWindows::search));

    py::class_<Alignment>(module, "Alignment")
        .def_readonly("cosine", &Alignment::cosine)
        .def_readonly("overlap", &Alignment::overlap)
        .def_readonly("offset", &Alignment::offset)
        .def_readonly("reverse", &Alignment::reverse);
    module.def("align", &align);

    module.def("score_distribution", kernel(score_distribution));

    py::class_<Library>(module, "Library")
        .def(py::init([](const Runtime& runtime, bool both_strands) {
            return Library(runtime.level(), both_strands);
        }))
        .def("add", [](Library& library, const Small& steps,
                       std::int32_t threshold) { library.add(view(steps), threshold); })
        .def("search", [](const Library& library, const Sequences& sequences, std::size_t begin,
                          std::size_t end) {
            Hits hits = without_gil([&] { return library.search(sequences, {begin, end}); });
            return py::make_tuple(
                to_array(std::move(hits.sites)), to_array(std::move(hits.matrices)),
                to_array(std::move(hits.scores)), to_array(std::move(hits.bases)));
        });

    py::class_<RowWriter>(module, "RowWriter")
        .def(
            py::init([](std::vector<std::string> labels, std::vector<std::size_t> widths,
                        const Reals& scores, const Reals& pvalues, const Reals& qvalues, bool rna) {
                return RowWriter(std::move(labels), std::move(widths),
                                 {view(scores), view(pvalues), view(qvalues)}, rna);
            }),
            py::arg(), py::arg(), py::arg().noconvert(), py::arg().noconvert(),
            py::arg().noconvert(), py::arg(), py::keep_alive<1, 4>(), py::keep_alive<1, 5>(),
            py::keep_alive<1, 6>())
        .def("write", [](const RowWriter& writer, const std::vector<std::string>& names,
                         const Array<std::uint8_t>& bases, const Small& sequences,
                         const Large& starts, const Large& ends, const Array<bool>& reverse,
                         const Small& matrices, const Small& grades, const Large& first_bases,
                         bool bed) {
            const SiteColumns sites{view(sequences), view(matrices),    view(grades),  view(starts),
                                    view(ends),      view(first_bases), view(reverse), view(bases)};
            return without_gil([&] { return writer.write(names, sites, bed); });
        });
}
}  // namespace motifsmith::bindings
