#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_iupac(py::module_) {}
}  // namespace motifsmith::bindings
