#include "affinity/mode.hpp"

namespace motifsmith::affinity {
namespace {
constexpr float never = -1e4;  // the energy of a strand that is not searched

/// Call use(parameter, share) for a base at an offset of a window, and for its pair with the next.
template <class Use>
void for_each_term(const Shape& shape, std::ptrdiff_t offset, bool reverse, int base, int next,
                   Use use) {
    const std::ptrdiff_t width = shape.width;
    if (offset < 0 || offset >= width) return;
    const std::size_t column = reverse ? width - 1 - offset : offset;
    if (base != unknown) {
        use(1 + 4 * column + (reverse ? 3 - base : base), 1.0);
    } else {
        for (int any = 0; any < 4; ++any) use(1 + 4 * column + any, 0.25);
    }
    if (shape.has_pairs && offset + 1 < width && base != unknown && next != unknown) {
        const int pair = reverse ? 4 * (3 - next) + 3 - base : 4 * base + next;
        use(shape.first_pair() + base_pairs * (column - reverse) + pair, 1.0);
    }
}

/// Call use(triplet, cell of its row, parameter, share) for all that makes up the table.
template <class Use>
void for_each_cell(const Shape& shape, Use use) {
    for (std::size_t triplet = 0; triplet < triplets; ++triplet) {
        const int bases[] = {int(triplet / 25), int(triplet / 5 % 5), int(triplet % 5), unknown};
        for (std::size_t cell = 0; cell < 2 * (shape.width + shape.stride() - 1); ++cell) {
            for (std::size_t i = 0; i < shape.stride(); ++i) {
                for_each_term(shape, shape.width - 1 - cell / 2 + i, cell % 2, bases[i],
                              bases[i + 1], [&](std::size_t parameter, double share) {
                                  use(triplet, cell, parameter, share);
                              });
            }
        }
    }
}
}  // namespace

Table::Table(const Shape& given, std::span<const double> parameters)
    : shape(given), pitch(shape.row() + widest_vector), rows(triplets * pitch + widest_vector) {
    for_each_cell(shape, [&](auto triplet, auto cell, auto parameter, double share) {
        rows[widest_vector + triplet * pitch + cell] += share * parameters[parameter];
    });
    const auto start = [&](std::size_t cell, double place) {
        return cell % 2 && !shape.both_strands ? never : float(parameters[0] + place);
    };
    const auto places = parameters.subspan(shape.first_place());
    usual_starts.resize(whole_vectors(places.size()));
    for (std::size_t i = 0; i < places.size(); ++i) usual_starts[i] = start(i, places[i]);
    for (std::size_t i = 0; i < widest_vector; ++i) other_starts.push_back(start(i, 0));
}

void add_row_slopes(const Shape& shape, std::span<const double> by_cell,
                    std::span<double> gradient) {
    for_each_cell(shape,
                  [&, row = shape.row()](auto triplet, auto cell, auto parameter, double share) {
                      gradient[parameter] += share * by_cell[triplet * row + cell];
                  });
}

void add_read_slopes(const Shape& shape, const Reads& reads, std::size_t read,
                     const float* affinities, float least, float* slopes) {
    const bool is_usual = reads.length(read) == reads.usual_length();
    for (std::size_t cell = 0; cell < 2 * shape.windows(reads.length(read)); ++cell) {
        const float affinity = affinities[cell];
        if (affinity < least) continue;
        slopes[0] += affinity;
        if (is_usual) slopes[shape.first_place() + cell] += affinity;
        const std::uint8_t* codes = reads.codes(read) - shape.overhang + cell / 2;
        for (std::size_t i = 0; i < shape.width; ++i) {
            for_each_term(
                shape, i, cell % 2, codes[i] / 25, codes[i] / 5 % 5,
                [&](std::size_t parameter, float share) { slopes[parameter] += share * affinity; });
        }
    }
}
}  // namespace motifsmith::affinity
