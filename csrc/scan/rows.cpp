#include "scan/rows.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

#include "runtime/runtime.hpp"
#include "scan/decimal.hpp"

namespace motifsmith {
namespace {
constexpr std::size_t usual_line = 100;
constexpr std::size_t max_digits = 20, max_statistics = 3 * (max_decimal_size + 1);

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

char* put(char* next, double field, int digits) {
    next = write_decimal(next, field, digits);
    *next = '\t';
    return next + 1;
}
}  // namespace

RowWriter::RowWriter(std::vector<std::string> labels, std::vector<std::size_t> widths,
                     Grades grades, bool rna)
    : labels_(std::move(labels)),
      widths_(std::move(widths)),
      grades_(grades),
      letters_(rna ? "ACGU" : "ACGT") {
    require(labels_.size() == widths_.size(), "each label needs a width");
    require(grades.pvalues.size() == grades.scores.size() &&
                (grades.qvalues.empty() || grades.qvalues.size() == grades.scores.size()),
            "each score needs its statistics");
}

std::string RowWriter::write(const std::vector<std::string>& names, const SiteColumns& sites,
                             bool bed) const {
    const std::size_t count = sites.starts.size();
    require(sites.sequences.size() == count && sites.matrices.size() == count &&
                sites.grades.size() == count && sites.first_bases.size() == count &&
                sites.ends.size() == count && sites.reverse.size() == count,
            "the columns differ in length");
    // Grades lie far apart in memory. A loop of their own waits for many at once.
    std::vector<std::array<double, 3>> statistics(count);
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t grade = sites.grades[i];
        require(grade < grades_.scores.size(), "a grade is out of range");
        statistics[i] = {grades_.scores[grade], grades_.pvalues[grade],
                         grades_.qvalues.empty() ? 0 : grades_.qvalues[grade]};
    }
    std::string text;
    text.reserve(count * usual_line);
    std::vector<char> line;
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t sequence = sites.sequences[i], matrix = sites.matrices[i];
        const std::size_t first = sites.first_bases[i];
        const auto [score, pvalue, qvalue] = statistics[i];
        require(sequence < names.size() && matrix < labels_.size() && first <= sites.bases.size() &&
                    widths_[matrix] <= sites.bases.size() - first,
                "a site is out of range");
        const std::string &name = names[sequence], &label = labels_[matrix];
        const std::size_t width = widths_[matrix];
        const std::size_t room =
            name.size() + label.size() + width + 3 * max_digits + max_statistics;
        if (line.size() < room) line.resize(room);
        const std::int64_t start = sites.starts[i], end = sites.ends[i];
        const std::string_view strand(&"+-"[sites.reverse[i]], 1);

        char* next = line.data();
        if (bed) {
            const std::int64_t shade = std::lrint(std::clamp(10 * score, 0.0, 1e3));
            next = put(put(put(next, name), start), end);
            next = put(put(put(next, label), shade), strand) - 1;
        } else {
            next = put(put(put(put(next, label), name), start + 1), end);
            next = put(put(put(next, strand), score, 6), pvalue, 3);
            next = grades_.qvalues.empty() ? put(next, "") : put(next, qvalue, 3);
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
