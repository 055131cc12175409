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

inline constexpr py::call_guard<py::gil_scoped_release> released;

/// How Python passes a kernel's argument: a span as an array, and all else as it is.
template <class T>
struct Argument {
    using Passed = T;
    static T from(T value) { return value; }
};
template <class T>
struct Argument<std::span<const T>> {
    using Passed = const Array<T>&;
    static std::span<const T> from(Passed array) { return view(array); }
};

/// Bind a function or a method that returns a vector. It runs without the GIL, and gives an array.
template <class T, class... Args>
auto kernel(std::vector<T> (*function)(Args...)) {
    return [function](typename Argument<Args>::Passed... args) {
        return to_array(without_gil([&] { return function(Argument<Args>::from(args)...); }));
    };
}
template <class T, class Class, class... Args>
auto kernel(std::vector<T> (Class::*method)(Args...) const) {
    return [method](const Class& self, typename Argument<Args>::Passed... args) {
        return to_array(without_gil([&] { return (self.*method)(Argument<Args>::from(args)...); }));
    };
}
}  // namespace motifsmith::bindings
