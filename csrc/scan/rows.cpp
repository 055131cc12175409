#include "scan/rows.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <string_view>

#include "runtime/runtime.hpp"

namespace motifsmith {
namespace {
constexpr std::size_t max_digits = 20, max_statistics = 64;

char* put(char* next, std::string_view field) {
    next = std::copy(field.begin(), field.end(), next);
    *next = '\t';
    return next + 1;
}

char* put(char* next, std::int64_t field) {
    next = std::to_chars(next, next + max_digits, field).ptr;
    *next = '\t';
    return next + 1;
}
}  // namespace

RowWriter::RowWriter(std::vector<std::string> labels, std::vector<std::size_t> widths,
                     Grades grades, bool rna)
    : labels_(std::move(labels)),
      widths_(std::move(widths)),
      grades_(std::move(grades)),
      letters_(rna ? "ACGU" : "ACGT"),
      text_of_(grades_.scores.size()) {
    require(labels_.size() == widths_.size(), "each label needs a width");
    require(grades_.pvalues.size() == text_of_.size() &&
                (grades_.qvalues.empty() || grades_.qvalues.size() == text_of_.size()),
            "each score needs its statistics");
}

const char* RowWriter::statistics(std::size_t grade) {
    if (!text_of_[grade]) {
        char text[max_statistics];
        const int size = std::snprintf(text, sizeof text, "%.6g\t%.3g\t", grades_.scores[grade],
                                       grades_.pvalues[grade]);
        if (!grades_.qvalues.empty()) {
            std::snprintf(text + size, sizeof text - size, "%.3g", grades_.qvalues[grade]);
        }
        text_of_[grade] = texts_.size();
        texts_.append(text).push_back('\0');
    }
    return &texts_[text_of_[grade]];
}

std::string RowWriter::write(const std::vector<std::string>& names, const SiteColumns& sites,
                             bool bed) {
    const std::size_t count = sites.starts.size();
    require(sites.sequences.size() == count && sites.matrices.size() == count &&
                sites.grades.size() == count && sites.first_bases.size() == count &&
                sites.reverse.size() == count,
            "the columns differ in length");
    std::string text;
    std::vector<char> line;
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t sequence = sites.sequences[i], matrix = sites.matrices[i];
        const std::size_t grade = sites.grades[i], first = sites.first_bases[i];
        require(sequence < names.size() && matrix < labels_.size() && grade < text_of_.size() &&
                    first <= sites.bases.size() && widths_[matrix] <= sites.bases.size() - first,
                "a site is out of range");
        const std::string &name = names[sequence], &label = labels_[matrix];
        const std::size_t width = widths_[matrix];
        const std::size_t room =
            name.size() + label.size() + width + 3 * max_digits + max_statistics;
        if (line.size() < room) line.resize(room);
        const std::int64_t start = sites.starts[i], end = start + width;
        const std::string_view strand(&"+-"[sites.reverse[i]], 1);

        char* next = line.data();
        if (bed) {
            const std::int64_t score = std::lrint(std::clamp(10 * grades_.scores[grade], 0.0, 1e3));
            next = put(put(put(next, name), start), end);
            next = put(put(put(next, label), score), strand) - 1;
        } else {
            next = put(put(put(put(next, label), name), start + 1), end);
            next = put(put(next, strand), statistics(grade));
            for (const std::uint8_t base : sites.bases.subspan(first, width)) {
                *next++ = letters_[base & 3];
            }
        }
        *next++ = '\n';
        text.append(line.data(), next - line.data());
    }
    return text;
}
}  // namespace motifsmith
