#pragma once
#include "runtime/runtime.hpp"
#include "scan/matrix.hpp"

namespace motifsmith::discover {
/// The columns of a frame whose gain in bits most exceeds their `cost`: the motif's width.
///
/// counts: of the sites' bases, with their surroundings. widths: those allowed.
Range best_stretch(const CountMatrix& counts, double pseudocount, double cost, Range widths);
}  // namespace motifsmith::discover
