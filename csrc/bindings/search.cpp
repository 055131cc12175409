#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_search(py::module_) {}
}  // namespace motifsmith::bindings
