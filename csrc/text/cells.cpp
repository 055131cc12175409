#include "text/cells.hpp"

#include <cmath>
#include <cstdlib>
#include <limits>
#include <unordered_map>

namespace motifsmith {
namespace {
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t lines_per_checkpoint = 1 << 16;
constexpr int exact_digits = 15;  // a double holds any whole number of so many

bool is_blank(char letter) { return letter == ' ' || letter == '\t' || letter == '\x1a'; }
bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

/// Comments, a genome browser's settings, and Excel's hint of the separator.
bool is_remark(std::string_view line) {
    if (line.starts_with('#') || line.starts_with("\"#")) return true;
    if (line.size() == 5 && line.starts_with("sep=")) return true;
    if (line.starts_with('"')) line.remove_prefix(1);
    for (const std::string_view word : {"track", "browser"}) {
        if (!line.starts_with(word)) continue;
        const std::size_t next = line.find_first_not_of(" \t,;\"", word.size());
        return next == line.npos || (next > word.size() && !is_digit(line[next]));
    }
    return false;
}

/// The place of the quote that closes the one at `open`, or npos. A doubled quote closes nothing.
std::size_t closing_quote(std::string_view line, std::size_t open) {
    std::size_t close = line.find('"', open + 1);
    while (close < line.size() - 1 && line[close + 1] == '"') close = line.find('"', close + 2);
    return close;
}

double parse_long_number(std::string_view cell) {
    if (cell.find_first_not_of("0123456789+-.eE") != cell.npos) return not_a_number;
    const std::string terminated(cell);
    char* end = nullptr;
    const double value = std::strtod(terminated.c_str(), &end);
    return *end == '\0' ? value : not_a_number;
}

double parse_number(std::string_view cell) {
    const bool is_negative = cell.starts_with('-');
    std::uint64_t whole = 0, scale = 0;  // the scale is 0 until the point
    int digits = 0;
    for (const char letter : cell.substr(is_negative || cell.starts_with('+'))) {
        if (is_digit(letter) && digits < exact_digits) {
            whole = 10 * whole + (letter - '0');
            scale *= 10;
            ++digits;
        } else if (letter == '.' && scale == 0) {
            scale = 1;
        } else {
            return digits ? parse_long_number(cell) : not_a_number;
        }
    }
    if (digits == 0) return not_a_number;
    const double value = scale > 1 ? double(whole) / double(scale) : double(whole);
    return is_negative ? -value : value;
}
}  // namespace

Cells::Cells(Runtime& runtime, std::string_view text, char separator) : text_(text) {
    require(text.size() < std::numeric_limits<std::uint32_t>::max(), "the text is too long");
    for (std::size_t begin = 0, number = 1; begin < text.size(); ++number) {
        if (number % lines_per_checkpoint == 0) runtime.checkpoint();
        const std::size_t end = std::min(text.find('\n', begin), text.size());
        const std::string_view line = trimmed(text.substr(begin, end - begin));
        begin = end + 1;
        if (is_remark(line)) continue;
        add_row(line, line.find(separator) == line.npos ? ' ' : separator);
        if (cells_.size() == firsts_.back()) continue;
        firsts_.push_back(cells_.size());
        lines_.push_back(number);
    }
}

void Cells::add_row(std::string_view line, char separator) {
    const auto separates = [&](char letter) {
        return letter == separator || (separator == ' ' && letter == '\t');
    };
    for (std::size_t next = 0; next < line.size(); ++next) {
        while (next < line.size() && is_blank(line[next]) &&
               (separator != '\t' || line[next] != '\t')) {
            ++next;
        }
        const std::size_t begin = next;
        const bool opens = next < line.size() && line[next] == '"';
        const std::size_t close = opens ? closing_quote(line, next) : line.npos;
        if (close != line.npos) next = close;
        while (next < line.size() && !separates(line[next])) ++next;
        const std::string_view cell =
            trimmed(close == line.npos ? line.substr(begin, next - begin)
                                       : line.substr(begin + 1, close - begin - 1));
        cells_.push_back({std::uint32_t(cell.data() - text_.data()), std::uint32_t(cell.size())});
    }
    while (cells_.size() > firsts_.back() && cells_.back().size == 0) cells_.pop_back();
}

std::string_view Cells::cell(std::size_t row, std::size_t column) const {
    require(row < size(), "no such row");
    if (column >= firsts_[row + 1] - firsts_[row]) return {};
    const Span span = cells_[firsts_[row] + column];
    return {text_.data() + span.begin, span.size};
}

std::vector<std::int64_t> Cells::widths(Rows rows) const {
    auto counts = with_room<std::int64_t>(rows.size());
    for (const std::size_t row : rows) counts.push_back(width(row));
    return counts;
}

std::vector<double> Cells::numbers(Rows rows, std::size_t column) const {
    auto values = with_room<double>(rows.size());
    for (const std::size_t row : rows) values.push_back(parse_number(cell(row, column)));
    return values;
}

std::vector<double> Cells::all_numbers(Rows rows) const {
    std::vector<double> values;
    for (const std::size_t row : rows) {
        for (std::size_t column = 0; column < width(row); ++column) {
            values.push_back(parse_number(cell(row, column)));
        }
    }
    return values;
}

Labels Cells::labels(Rows rows, std::size_t column) const {
    Labels labels{{}, with_room<std::int64_t>(rows.size())};
    std::unordered_map<std::string_view, std::int64_t> seen;
    for (const std::size_t row : rows) {
        const auto [entry, is_new] = seen.try_emplace(cell(row, column), seen.size());
        if (is_new) labels.texts.append(entry->first).push_back('\n');
        labels.indices.push_back(entry->second);
    }
    return labels;
}

std::string Cells::joined(Rows rows, std::size_t column) const {
    std::string text;
    for (const std::size_t row : rows) text.append(cell(row, column)).push_back('\n');
    return text;
}

std::vector<std::int64_t> Cells::unlike(Rows rows, std::size_t row) const {
    const auto is_same = [&](std::size_t other) {
        if (width(other) != width(row)) return false;
        for (std::size_t column = 0; column < width(row); ++column) {
            if (cell(other, column) != cell(row, column)) return false;
        }
        return true;
    };
    auto kept = with_room<std::int64_t>(rows.size());
    for (const std::int64_t other : rows) {
        if (!is_same(other)) kept.push_back(other);
    }
    return kept;
}
}  // namespace motifsmith
