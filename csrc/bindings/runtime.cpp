#include "runtime/runtime.hpp"

#include "bindings/arrays.hpp"

namespace motifsmith::bindings {
void register_runtime(py::module_ module) {
    module.def("supported_levels", [] {
        py::list names;
        for (const auto name : supported_levels()) names.append(name);
        return names;
    });

    module.def("keep_freed_memory", &keep_freed_memory);

    py::class_<Runtime>(module, "Runtime")
        .def(py::init([](unsigned threads, const std::string& level, py::function report) {
            return new Runtime(threads, level_named(level), [report](double share) {
                const py::gil_scoped_acquire acquired;
                if (PyErr_CheckSignals() != 0) throw py::error_already_set();
                report(share);
            });
        }));
}
}  // namespace motifsmith::bindings
