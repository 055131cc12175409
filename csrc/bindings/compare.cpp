#include "bindings/matrix.hpp"
#include "compare/similarity.hpp"

namespace motifsmith::bindings {
namespace {
/// A database is too large to copy for each query, as a Pwm would be.
std::span<const Row> rows(const Array<double>& array) {
    require(array.ndim() == 2 && array.shape(1) == 4, "a row has four numbers");
    return {reinterpret_cast<const Row*>(array.data()), static_cast<std::size_t>(array.shape(0))};
}
}  // namespace

void register_compare(py::module_ module) {
    module.def("similarities", [](Runtime& runtime, const Pwm& query, const Array<double>& columns,
                                  const Array<std::int64_t>& starts, bool both_strands) {
        return to_array(without_gil([&, targets = rows(columns)] {
            return similarities(runtime, query, targets, view(starts), both_strands);
        }));
    });
    module.def("chance_within", [](Runtime& runtime, const Pwm& query, const Array<double>& pool,
                                   int width, double distance, bool both_strands) {
        return without_gil([&, columns = rows(pool)] {
            return chance_within(runtime, query, columns, width, distance, both_strands);
        });
    });
}
}  // namespace motifsmith::bindings
