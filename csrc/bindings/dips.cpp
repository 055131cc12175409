#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_dips(py::module_) {}
}  // namespace motifsmith::bindings
