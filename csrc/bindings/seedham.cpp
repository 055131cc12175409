#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_seedham(py::module_) {}
}  // namespace motifsmith::bindings
