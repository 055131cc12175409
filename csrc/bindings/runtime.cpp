#include "runtime/runtime.hpp"

#include <cstdlib>

#include "bindings/arrays.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace motifsmith::bindings {
void register_runtime(py::module_ module) {
    module.def("supported_levels", [] {
        py::list names;
        for (const auto name : supported_levels()) names.append(name);
        return names;
    });

    // glibc hands large blocks back to the system, and faulting them in again is slow.
    module.def("keep_freed_memory", [] {
#ifdef __GLIBC__
        mallopt(M_MMAP_THRESHOLD, 16 << 20);
        mallopt(M_TRIM_THRESHOLD, 32 << 20);
        // The heap grows now, untouched, so that it can later fill by huge pages.
        constexpr std::size_t huge_page = 2 << 20, size = 6 * huge_page;
        void* spare = std::aligned_alloc(huge_page, size);
        if (spare) madvise(spare, size, MADV_HUGEPAGE);
        std::free(spare);
#endif
    });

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
