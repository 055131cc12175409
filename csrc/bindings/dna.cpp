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

    module.def("indices_at", kernel(indices_at));
    module.def("count_windows", kernel(count_windows));
    module.def("gc_content", kernel(gc_content));
    module.def("mask_ranges", kernel(mask_ranges));
    module.def("gather", kernel(gather));
    module.def("hash_sequences", kernel(hash_sequences));
    module.def("splice", kernel(splice));
    module.def("site_words", kernel(site_words));
    module.def("reverse_complements", [](const Array<Word>& words, int width) {
        require_word_width(width);
        std::vector<Word> reversed;
        for (const Word word : view(words)) reversed.push_back(reverse_complement(word, width));
        return to_array(std::move(reversed));
    });
    module.def("shuffle", kernel(shuffle));
    module.def("sample_sequences", kernel(sample_sequences));
}
}  // namespace motifsmith::bindings
