// Sites as lines of text. A genome has millions, too many to format in Python.
#pragma once
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace motifsmith {
/// One entry a site. A grade stands for one score of one matrix.
struct SiteColumns {
    std::span<const std::int32_t> sequences, matrices, grades;
    std::span<const std::int64_t> starts, first_bases;  // the latter index `bases`
    std::span<const bool> reverse;
    std::span<const std::uint8_t> bases;
};

struct Grades {
    std::vector<double> scores, pvalues, qvalues;  // the last may be empty
};

class RowWriter {
public:
    /// labels: each matrix's fields, as they are to be written.
    RowWriter(std::vector<std::string> labels, std::vector<std::size_t> widths, Grades grades,
              bool rna);

    /// FIMO's columns, or BED6.
    std::string write(const std::vector<std::string>& names, const SiteColumns& sites, bool bed);

private:
    /// The score, p-value and q-value, formatted when first needed.
    const char* statistics(std::size_t grade);

    std::vector<std::string> labels_;
    std::vector<std::size_t> widths_;
    Grades grades_;
    const char* letters_;
    std::string texts_ = std::string(1, '\0');  // each ends in a null
    std::vector<std::size_t> text_of_;          // per grade; 0 until it is formatted
};
}  // namespace motifsmith
