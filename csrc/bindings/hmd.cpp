#include "bindings/arrays.hpp"
#include "hmd/cliques.hpp"
#include "hmd/filter.hpp"
#include "hmd/instances.hpp"
#include "hmd/sweep.hpp"

namespace motifsmith::bindings {
void register_hmd(py::module_ module) {
    using namespace hmd;

    py::class_<Problem>(module, "Problem")
        .def(py::init<Runtime&, const Sequences&, int, int, std::size_t, bool, std::size_t>(),
             released)
        .def_readonly_static("row", &Problem::row)
        .def_readonly_static("max_text", &Problem::max_text);
    module.attr("seed_members") = seed_members;
    module.attr("swept_letters") = max_middle_width + max_tail_width;

    module.def("count_collisions", kernel(count_collisions));
    module.def("count_pairs", kernel(count_pairs));
    module.def("sweep", kernel(sweep));
    module.def("search_cliques", kernel(search_cliques));
    module.def("estimate_cliques", &estimate_cliques, released);

    py::class_<Instances>(module, "Instances")
        .def(py::init<Runtime&, const Sequences&, int, int, bool, bool>(), released,
             py::keep_alive<1, 3>())
        .def("of", kernel(&Instances::of))
        .def("score", kernel(&Instances::score))
        .def("fold", kernel(&Instances::fold));
}
}  // namespace motifsmith::bindings
