#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_compare(py::module_) {}
}  // namespace motifsmith::bindings
