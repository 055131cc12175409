#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_runtime(py::module_);
void register_text(py::module_);
void register_dna(py::module_);
void register_index(py::module_);
void register_scan(py::module_);
void register_em(py::module_);
void register_compare(py::module_);
void register_stats(py::module_);
void register_seedham(py::module_);
void register_seme(py::module_);
void register_iupac(py::module_);
void register_dips(py::module_);
void register_hmd(py::module_);
void register_discover(py::module_);
void register_affinity(py::module_);

PYBIND11_MODULE(_core, module) {
    register_runtime(module.def_submodule("runtime"));
    register_text(module.def_submodule("text"));
    register_dna(module.def_submodule("dna"));
    register_index(module.def_submodule("index"));
    register_scan(module.def_submodule("scan"));
    register_em(module.def_submodule("em"));
    register_compare(module.def_submodule("compare"));
    register_stats(module.def_submodule("stats"));
    register_seedham(module.def_submodule("seedham"));
    register_seme(module.def_submodule("seme"));
    register_iupac(module.def_submodule("iupac"));
    register_dips(module.def_submodule("dips"));
    register_hmd(module.def_submodule("hmd"));
    register_discover(module.def_submodule("discover"));
    register_affinity(module.def_submodule("affinity"));
}
}  // namespace motifsmith::bindings
