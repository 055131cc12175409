#include "bindings/matrix.hpp"
#include "discover/seeds.hpp"
#include "discover/stretch.hpp"

namespace motifsmith::bindings {
void register_discover(py::module_ module) {
    using namespace discover;

    py::class_<NegativeCount>(module, "NegativeCount")
        .def_readonly("count", &NegativeCount::count)
        .def_readonly("scale", &NegativeCount::scale);

    py::class_<discover::Seed>(module, "Seed")
        .def_readonly("shape", &discover::Seed::shape)
        .def_readonly("word", &discover::Seed::word)
        .def_readonly("count", &discover::Seed::count)
        .def_readonly("negatives", &discover::Seed::negatives)
        .def_readonly("gain", &discover::Seed::gain);

    py::class_<SeedRanker>(module, "SeedRanker")
        .def(py::init<Runtime&, const std::vector<Sequences>&, const std::vector<Shape>&, bool>(),
             released)
        .def("words", &SeedRanker::words)
        .def("best", &SeedRanker::best, released);

    module.def("best_stretch", [](const CountMatrix& counts, double pseudocount, double cost,
                                  std::size_t narrowest, std::size_t widest) {
        const Range best = best_stretch(counts, pseudocount, cost, {narrowest, widest + 1});
        return std::pair(best.begin, best.end);
    });
}
}  // namespace motifsmith::bindings
