// Large arrays, on huge pages where the system has them.
#pragma once
#include <cstddef>
#include <vector>

namespace motifsmith {
/// Ask for huge pages under memory that is not yet touched. They are quicker to fault in, and a
/// table on them misses the TLB far less. Small blocks are left alone.
void prefer_huge_pages(void* data, std::size_t bytes);

/// Have the allocator keep freed memory for reuse. This concerns the whole process.
void keep_freed_memory();

/// An empty vector with room for `size` values.
template <class T>
std::vector<T> with_room(std::size_t size) {
    std::vector<T> values;
    values.reserve(size);
    prefer_huge_pages(values.data(), size * sizeof(T));
    return values;
}

template <class T>
std::vector<T> zeros(std::size_t size) {
    auto values = with_room<T>(size);
    values.resize(size);
    return values;
}
}  // namespace motifsmith
