// The cells of a delimited text, read a column at a time.
#pragma once
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/runtime.hpp"

namespace motifsmith {
/// A column as its distinct texts, in order of appearance, and each row's index into them.
struct Labels {
    std::string texts;  // each followed by LF
    std::vector<std::int64_t> indices;
};

/// A view of a text of under 4 GB. Empty lines and those that start with '#' make no row.
///
/// Cells lose their quotes and outer spaces, and rows their empty last cells. A space as the
/// separator stands for any run of spaces and tabs, which also splits lines that lack the
/// separator.
class Cells {
public:
    Cells(Runtime& runtime, std::string_view text, char separator);

    std::size_t size() const { return lines_.size(); }
    std::size_t line(std::size_t row) const { return lines_.at(row); }  // from 1

    /// Empty past the end of the row.
    std::string_view cell(std::size_t row, std::size_t column) const;
    std::size_t width(std::size_t row) const { return firsts_.at(row + 1) - firsts_[row]; }

    // The rest take the rows to work on, in any order.
    using Rows = std::span<const std::int64_t>;

    std::vector<std::int64_t> widths(Rows rows) const;

    /// NaN for a cell that is no plain decimal number.
    std::vector<double> numbers(Rows rows, std::size_t column) const;

    /// The same for every cell, row after row.
    std::vector<double> all_numbers(Rows rows) const;

    Labels labels(Rows rows, std::size_t column) const;

    /// The cells, each followed by LF.
    std::string joined(Rows rows, std::size_t column) const;

    /// The rows whose cells differ from those of `row`.
    std::vector<std::int64_t> unlike(Rows rows, std::size_t row) const;

private:
    struct Span {
        std::uint32_t begin, size;
    };
    void add_row(std::string_view line, char separator);

    std::string_view text_;
    std::vector<Span> cells_;
    std::vector<std::uint32_t> firsts_{0};  // each row's first cell, then the number of cells
    std::vector<std::uint32_t> lines_;
};
}  // namespace motifsmith
