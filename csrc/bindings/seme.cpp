#include "bindings/matrix.hpp"
#include "seme/phases.hpp"

namespace motifsmith::bindings {
void register_seme(py::module_ module) {
    using namespace seme;

    py::class_<Candidate>(module, "Candidate")
        .def_readonly("model", &Candidate::model)
        .def_readonly("gaps", &Candidate::gaps)
        .def_readonly("log_likelihood", &Candidate::log_likelihood)
        .def_property_readonly(
            "sites", [](const Candidate& self) { return to_array(std::vector(self.sites)); });

    // Each takes a list, so that the threads can share the candidates among them.
    module.def(
        "extend",
        [](Runtime& runtime, const em::Foreground& foreground, const std::vector<Pattern>& seeds,
           int max_width, const Row& composition) {
            std::vector<Candidate> extended(seeds.size());
            runtime.for_each(seeds.size(), [&](std::size_t i, unsigned) {
                extended[i] = extend(runtime, foreground, seeds[i], max_width, composition);
            });
            return extended;
        },
        released);
    module.def(
        "refine",
        [](Runtime& runtime, const em::Foreground& foreground, std::vector<Candidate> candidates,
           double rate) {
            runtime.for_each(candidates.size(), [&](std::size_t i, unsigned) {
                candidates[i] = refine(runtime, foreground, candidates[i], rate);
            });
            return candidates;
        },
        released);
}
}  // namespace motifsmith::bindings
