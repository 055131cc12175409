#include <pybind11/stl.h>

#include "affinity/algebra.hpp"
#include "affinity/likelihood.hpp"
#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_affinity(py::module_ module) {
    using affinity::Problem, affinity::Reads;
    module.attr("flank") = affinity::flank;
    module.attr("traits") = affinity::traits;
    module.attr("group") = affinity::group;
    module.attr("max_rounds") = affinity::max_rounds;

    py::class_<affinity::Shape>(module, "Shape")
        .def(py::init<std::size_t, std::size_t, bool, bool>());
    py::class_<Reads>(module, "Reads")
        .def(py::init([](const Sequences& inserts, const Array<std::uint8_t>& left,
                         const Array<std::uint8_t>& right, std::size_t usual_length) {
            return without_gil(
                [&] { return Reads(inserts, view(left), view(right), usual_length); });
        }))
        .def("traits", kernel(&Reads::all_traits));
    py::class_<Problem>(module, "Problem")
        .def(py::init([](const Reads& reads, const Array<float>& columns, std::size_t rounds,
                         const std::vector<affinity::Shape>& shapes,
                         const Array<double>& parameters) {
                 return Problem(reads, {view(columns), rounds}, shapes, view(parameters));
             }),
             py::arg(), py::arg().noconvert(), py::arg(), py::arg(), py::arg(),
             py::keep_alive<1, 2>(), py::keep_alive<1, 3>());

    module.def("loss_and_gradient", kernel(affinity::loss_and_gradient));
    module.def("read_details", kernel(affinity::read_details));
    module.def("cross_products", kernel(affinity::cross_products));
    module.def("cholesky", kernel(affinity::cholesky));
    module.def("solve", kernel(affinity::solve));
    module.def("jacobian", kernel(affinity::jacobian));
    module.def("affinities", kernel(affinity::affinities));
    module.def("weigh_words", kernel(affinity::weigh_words));
}
}  // namespace motifsmith::bindings
