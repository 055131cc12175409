#include <pybind11/stl.h>

#include "bindings/arrays.hpp"
#include "stats/chi_square.hpp"
#include "stats/compound_poisson.hpp"
#include "stats/equilibrium.hpp"
#include "stats/exact_count.hpp"
#include "stats/sequence_count.hpp"

namespace motifsmith::bindings {
namespace {
void require_count(double windows, std::int64_t count) {
    require(windows >= 1 && windows < 1e15 && count >= 0 && count < 1e11,
            "give at least one window, and a count of 0 or more");
}
}  // namespace

void register_stats(py::module_ module) {
    // Clumps grow as they are asked, so each call works on a copy that no other thread sees.
    py::class_<Clumps>(module, "Clumps")
        .def(py::init<const Pattern&, bool, const Markov&>(), released)
        .def_property_readonly("match_rate", &Clumps::match_rate)
        .def_property_readonly("start_rate", &Clumps::start_rate)
        .def_property_readonly("endless", &Clumps::endless)
        .def("log_sizes",
             [](Clumps clumps, Runtime& runtime, std::size_t largest) {
                 return to_array(without_gil([&] { return clumps.log_sizes(runtime, largest); }));
             })
        .def("log_masses",
             [](Clumps clumps, Runtime& runtime, double windows, std::int64_t largest) {
                 require_count(windows, largest);
                 return to_array(without_gil([&] {
                     return compound_poisson_log_masses(runtime, clumps, windows, largest);
                 }));
             })
        .def("score", [](Clumps clumps, Runtime& runtime, double windows, std::int64_t observed) {
            require_count(windows, observed);
            return without_gil(
                [&] { return total_count_score(runtime, clumps, windows, observed); });
        });

    module.def("chi_square_pvalue", [](const std::vector<double>& observed,
                                       const std::vector<double>& expected) {
        require(observed.size() == expected.size(), "each count needs an expected share");
        return chi_square_pvalue(observed, expected);
    });

    module.def("equilibrium", kernel(equilibrium));

    module.def("sequence_count_score", [](const Array<std::int64_t>& windows, double rate,
                                          std::int64_t observed) {
        return without_gil([&] { return SequenceCount(view(windows)).score(rate, observed); });
    });

    py::class_<ExactCount>(module, "ExactCount")
        .def(py::init<const Pattern&, bool, const Markov&, const Sequences&>(), released)
        .def("work", &ExactCount::work)
        .def("bytes", &ExactCount::bytes)
        .def("log_masses", [](const ExactCount& count, Runtime& runtime, std::int64_t largest) {
            require_count(1, largest);
            return to_array(without_gil([&] { return count.log_masses(runtime, largest); }));
        });
}
}  // namespace motifsmith::bindings
