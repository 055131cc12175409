#include "bindings/arrays.hpp"
#include "dna/markov.hpp"
#include "dna/pattern.hpp"
#include "dna/shuffle.hpp"

namespace motifsmith::bindings {
void register_dna(py::module_ module) {
    // A view: the arrays must be of exactly these types, and live as long as it does.
    py::class_<Sequences>(module, "Sequences")
        .def(py::init([](const Array<std::uint8_t>& bases, const Array<std::int64_t>& starts) {
                 return without_gil([&] { return Sequences::checked(view(bases), view(starts)); });
             }),
             "bases"_a.noconvert(), "starts"_a.noconvert(), py::keep_alive<1, 2>(),
             py::keep_alive<1, 3>());

    py::class_<Pattern>(module, "Pattern").def(py::init([](const Array<std::uint8_t>& letters) {
        return Pattern(view(letters));
    }));

    py::class_<Markov>(module, "Markov")
        .def(py::init([](const Array<double>& frequencies) { return Markov(view(frequencies)); }))
        .def("probabilities", [](const Markov& model, const Array<Word>& words, int width) {
            require_word_width(width);
            std::vector<double> probabilities;
            for (const Word word : view(words)) {
                probabilities.push_back(model.probability(word, width));
            }
            return to_array(std::move(probabilities));
        });

    module.def("indices_at", [](const Sequences& sequences, const Array<std::int64_t>& positions) {
        return to_array(without_gil([&] { return indices_at(sequences, view(positions)); }));
    });
    module.def("count_windows", [](const Sequences& sequences, std::size_t width) {
        return to_array(without_gil([&] { return count_windows(sequences, width); }));
    });
    module.def("gc_content", [](const Sequences& sequences) {
        return to_array(without_gil([&] { return gc_content(sequences); }));
    });
    module.def("gather", [](const Sequences& sequences, const Array<std::int64_t>& chosen) {
        return to_array(without_gil([&] { return gather(sequences, view(chosen)); }));
    });
    module.def("site_words", [](const Sequences& sequences, const Array<Site>& sites, int width) {
        return to_array(without_gil([&] { return site_words(sequences, view(sites), width); }));
    });
    module.def("reverse_complements", [](const Array<Word>& words, int width) {
        require_word_width(width);
        std::vector<Word> reversed;
        for (const Word word : view(words)) reversed.push_back(reverse_complement(word, width));
        return to_array(std::move(reversed));
    });
    module.def(
        "shuffle", [](Runtime& runtime, const Sequences& sequences, int order, std::uint64_t seed) {
            return to_array(without_gil([&] { return shuffle(runtime, sequences, order, seed); }));
        });
    module.def("sample_sequences", [](Runtime& runtime, const Markov& model, std::size_t count,
                                      std::size_t length, std::uint64_t seed) {
        return to_array(
            without_gil([&] { return sample_sequences(runtime, model, count, length, seed); }));
    });
}
}  // namespace motifsmith::bindings
