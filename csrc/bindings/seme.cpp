#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_seme(py::module_) {}
}  // namespace motifsmith::bindings
