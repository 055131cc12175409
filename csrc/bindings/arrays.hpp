// What every binding needs: NumPy arrays in and out, and work without the GIL.
#pragma once
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <span>
#include <utility>
#include <vector>

#include "dna/sequences.hpp"

namespace motifsmith::bindings {
namespace py = pybind11;
using namespace py::literals;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::span<const T> view(const Array<T>& array) {
    return {array.data(), static_cast<std::size_t>(array.size())};
}

/// Hand a vector to NumPy without a copy.
template <class T>
py::array to_array(std::vector<T>&& values) {
    auto* owned = new std::vector<T>(std::move(values));
    const py::capsule owner(owned, [](void* held) { delete static_cast<std::vector<T>*>(held); });
    return py::array(py::dtype::of<T>(), static_cast<py::ssize_t>(owned->size()), owned->data(),
                     owner);
}

template <class Work>
auto without_gil(Work&& work) {
    const py::gil_scoped_release released;
    return work();
}
}  // namespace motifsmith::bindings
