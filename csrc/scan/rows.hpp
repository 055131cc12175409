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
    std::span<const std::int64_t> starts, ends, first_bases;  // the latter index `bases`
    std::span<const bool> reverse;
    std::span<const std::uint8_t> bases;
};

struct Grades {
    std::span<const double> scores, pvalues, qvalues;  // the last may be empty
};

class RowWriter {
public:
    /// labels: each matrix's fields, as they are to be written. It keeps a view of the grades.
    RowWriter(std::vector<std::string> labels, std::vector<std::size_t> widths, Grades grades,
              bool rna);

    /// FIMO's columns, or BED6. Many threads may write at once.
    std::string write(const std::vector<std::string>& names, const SiteColumns& sites,
                      bool bed) const;

private:
    std::vector<std::string> labels_;
    std::vector<std::size_t> widths_;
    Grades grades_;
    const char* letters_;
};
}  // namespace motifsmith
