#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_scan(py::module_) {}
}  // namespace motifsmith::bindings
