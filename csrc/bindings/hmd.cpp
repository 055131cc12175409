#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_hmd(py::module_) {}
}  // namespace motifsmith::bindings
