#include "bindings/matrix.hpp"
#include "em/steps.hpp"

namespace motifsmith::bindings {
namespace {
template <class T>
py::array copy_of(std::span<const T> values) {
    return to_array(std::vector<T>(values.begin(), values.end()));
}
}  // namespace

void register_em(py::module_ module) {
    using namespace em;

    py::class_<Foreground>(module, "Foreground")
        .def(py::init([](Runtime& runtime, const Sequences& sequences,
                         const std::vector<Markov>& models, const Array<std::uint8_t>& classes,
                         bool both_strands, bool zoops, std::uint64_t seed) {
                 const auto distribution = zoops ? SiteDistribution::zoops : SiteDistribution::anr;
                 return without_gil([&] {
                     return Foreground(runtime, sequences, models, view(classes), both_strands,
                                       distribution, seed);
                 });
             }),
             py::keep_alive<1, 3>())
        .def_property_readonly("position_edges", &Foreground::position_edges)
        .def("possible_sites", &Foreground::possible_sites);

    py::class_<PossibleSites>(module, "PossibleSites")
        .def_readonly("total", &PossibleSites::total)
        .def_readonly("position", &PossibleSites::position)
        .def_readonly("rank", &PossibleSites::rank);

    py::class_<Model>(module, "Model")
        .def(py::init<Pwm, int, double, std::optional<PositionShares>, std::optional<RankShares>>(),
             "matrix"_a, "first"_a, "sites"_a, "position"_a = py::none(), "rank"_a = py::none())
        .def_readwrite("matrix", &Model::matrix)
        .def_readwrite("first", &Model::first)
        .def_readwrite("sites", &Model::sites)
        .def_readwrite("position", &Model::position)
        .def_readwrite("rank", &Model::rank);

    py::class_<Expectation>(module, "Expectation")
        .def_property_readonly("shares",
                               [](const Expectation& self) { return copy_of<float>(self.shares); })
        .def_readonly("sites", &Expectation::sites)
        .def_readonly("position", &Expectation::position)
        .def_readonly("rank", &Expectation::rank);

    py::class_<Sample>(module, "Sample")
        .def(py::init([](Runtime& runtime, const Foreground& foreground, const Pwm& matrix,
                         double rate, int margin) {
                 return without_gil(
                     [&] { return Sample::draw(runtime, foreground, matrix, rate, margin); });
             }),
             py::keep_alive<1, 3>())
        .def("__len__", &Sample::size)
        .def_property_readonly("possible_sites", &Sample::possible_sites)
        .def_property_readonly("frame_width", &Sample::frame_width)
        .def_property_readonly("sites", [](const Sample& self) { return copy_of(self.sites()); })
        .def_property_readonly("indices",
                               [](const Sample& self) { return copy_of(self.indices()); })
        .def_property_readonly("weights",
                               [](const Sample& self) { return copy_of(self.sampling_weights()); })
        .def("share_overlaps", [](Sample& self, const Expectation& expectation,
                                  int width) { self.share_overlaps(expectation.odds, width); })
        .def("odds",
             [](Sample& self, Runtime& runtime, const LogOddsMatrix& weights, int first) {
                 auto odds = without_gil([&] { return self.odds(runtime, weights, first, false); });
                 odds.resize(self.size());
                 return to_array(std::move(odds));
             })
        .def("counts", [](const Sample& self, Runtime& runtime, const Array<float>& values,
                          int first, int width) {
            std::vector<float> padded(values.data(), values.data() + values.size());
            padded.resize(whole_groups(padded.size()));
            return without_gil([&] { return self.counts(runtime, padded, first, width); });
        });

    module.def(
        "converge",
        [](Runtime& runtime, Sample& sample, Model& model, int rounds, double tolerance,
           double pseudocount) {
            return converge(runtime, sample, model, rounds, tolerance, pseudocount);
        },
        released);
    module.def("likeliest_sites", kernel(likeliest_sites));
    module.def("expect", &expect, released);
    module.def("log_likelihood", &log_likelihood, released);
}
}  // namespace motifsmith::bindings
