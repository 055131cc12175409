// Matrix passes to and from NumPy as width x 4.
#pragma once
#include <pybind11/stl.h>

#include <cstring>

#include "bindings/arrays.hpp"
#include "scan/matrix.hpp"

template <>
struct pybind11::detail::type_caster<motifsmith::Matrix> {
    PYBIND11_TYPE_CASTER(motifsmith::Matrix, const_name("numpy.ndarray"));

    bool load(handle source, bool) {
        const auto array = motifsmith::bindings::Array<double>::ensure(source);
        if (!array || array.ndim() != 2 || array.shape(0) == 0 || array.shape(1) != 4) return false;
        value.resize(array.shape(0));
        std::memcpy(value.data(), array.data(), array.nbytes());
        return true;
    }

    static handle cast(const motifsmith::Matrix& matrix, return_value_policy, handle) {
        const auto* cells = reinterpret_cast<const double*>(matrix.data());
        return array_t<double>({matrix.size(), std::size_t{4}}, cells).release();
    }
};
