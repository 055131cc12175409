#include "runtime/memory.hpp"

#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace motifsmith {
#ifdef __GLIBC__
constexpr std::size_t huge_page = 2 << 20;

void prefer_huge_pages(void* data, std::size_t bytes) {
    if (std::align(huge_page, huge_page, data, bytes)) {
        madvise(data, bytes - bytes % huge_page, MADV_HUGEPAGE);
    }
}

void keep_freed_memory() {
    // glibc hands large blocks back to the system, and faulting them in again is slow.
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
    // The heap grows now, untouched, so that it can later fill by huge pages.
    constexpr std::size_t size = 6 * huge_page;
    void* spare = std::aligned_alloc(huge_page, size);
    if (spare) prefer_huge_pages(spare, size);
    std::free(spare);
}
#else
void prefer_huge_pages(void*, std::size_t) {}
void keep_freed_memory() {}
#endif
}  // namespace motifsmith
