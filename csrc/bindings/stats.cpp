#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_stats(py::module_) {}
}  // namespace motifsmith::bindings
