#include "bindings/arrays.hpp"
#include "hmd/cliques.hpp"
#include "hmd/filter.hpp"
#include "hmd/instances.hpp"
#include "hmd/sweep.hpp"

namespace motifsmith::bindings {
void register_hmd(py::module_ module) {
    using namespace hmd;

    py::class_<Problem>(module, "Problem")
        .def(py::init([](Runtime& runtime, const Sequences& sequences, int width, int mismatches,
                         std::size_t quorum, bool both_strands) {
            return without_gil([&] {
                return Problem(runtime, sequences, width, mismatches, quorum, both_strands);
            });
        }))
        .def_readonly_static("row", &Problem::row)
        .def_readonly_static("max_text", &Problem::max_text);
    module.attr("seed_members") = seed_members;
    module.attr("swept_letters") = max_middle_width + max_tail_width;

    module.def("count_collisions",
               [](Runtime& runtime, const Problem& problem, int columns, std::size_t threshold,
                  std::size_t trials, std::uint64_t seed) {
                   return to_array(without_gil([&] {
                       return count_collisions(runtime, problem, columns, threshold, trials, seed);
                   }));
               });
    module.def("sweep", [](Runtime& runtime, const Problem& problem, std::size_t max_centres) {
        return to_array(without_gil([&] { return sweep(runtime, problem, max_centres); }));
    });
    module.def("search_cliques", [](Runtime& runtime, const Problem& problem, std::size_t kept,
                                    std::size_t max_centres) {
        return to_array(
            without_gil([&] { return search_cliques(runtime, problem, kept, max_centres); }));
    });
    module.def("estimate_cliques", &estimate_cliques, py::call_guard<py::gil_scoped_release>());

    py::class_<Instances>(module, "Instances")
        .def(py::init([](Runtime& runtime, const Sequences& sequences, int width, int mismatches,
                         bool both_strands, bool indexed) {
                 return without_gil([&] {
                     return Instances(runtime, sequences, width, mismatches, both_strands, indexed);
                 });
             }),
             py::keep_alive<1, 3>())
        .def("of",
             [](const Instances& instances, Runtime& runtime, Word centre) {
                 return to_array(without_gil([&] { return instances.of(runtime, centre); }));
             })
        .def("score",
             [](const Instances& instances, Runtime& runtime, const Array<Word>& centres) {
                 return to_array(
                     without_gil([&] { return instances.score(runtime, view(centres)); }));
             })
        .def("fold", [](const Instances& instances, Runtime& runtime, const Array<Word>& centres) {
            return to_array(without_gil([&] { return instances.fold(runtime, view(centres)); }));
        });
}
}  // namespace motifsmith::bindings
