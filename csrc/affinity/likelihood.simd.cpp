// A read's windows share vectors while its affinity is summed, and a group of reads shares them
// in the likelihood. Sums are kept in 16 lanes at every level, so that all round alike.
#include "affinity/likelihood.hpp"

#include <cmath>

#include "simd/exp.hpp"

namespace motifsmith::affinity {
namespace {
using namespace simd;
using Floats = Vector<float>;
constexpr std::size_t step = lanes<float>;

void add_to(float* target, Floats more) { store(target, load(target) + more); }

template <std::size_t stride>
float sum_by(const Table& table, const Reads& reads, std::size_t read, float* windows) {
    static constexpr float order[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const std::size_t length = reads.length(read), width = table.shape.width, pitch = table.pitch;
    const std::size_t cells = 2 * table.shape.windows(length),
                      bases = length + 2 * table.shape.overhang;
    const std::uint8_t* codes = reads.codes(read) - table.shape.overhang;
    const bool is_usual = length == reads.usual_length();
    Floats sums[widest_vector / step] = {};
    for (std::size_t first = 0; first < cells; first += widest_vector) {
        for (std::size_t part = 0; part < widest_vector / step; ++part) {
            const std::size_t cell = first + part * step;
            Floats energy = load(is_usual ? &table.usual_starts[cell] : table.other_starts.data());
            const std::size_t end = std::min(cell / 2 + step / 2 + width - 1, bases);
            std::size_t base = cell / 2 / stride * stride;
            const float* rows = table.row(0) + cell + 2 * (width - 1) - 2 * base;
            for (; base < end; base += stride, rows -= 2 * stride)
                energy += load(rows + codes[base] * pitch);
            const Floats affinity =
                load(order + part * step) < float(cells - first) ? exp(energy) : Floats{};
            sums[part] += affinity;
            if (windows) store(windows + cell, affinity);
        }
    }
    using Four = float __attribute__((vector_size(16)));
    Four fours[4];
    std::memcpy(fours, sums, sizeof fours);
    const Four four = (fours[0] + fours[2]) + (fours[1] + fours[3]);
    return (four[0] + four[2]) + (four[1] + four[3]);
}

/// `windows` has a row of zeros before it and after it. `slope` is the loss's by the affinity.
void add_slopes(const Table& table, const Reads& reads, std::size_t read, const float* windows,
                float affinity, float slope, float* sums) {
    const Shape& shape = table.shape;
    const std::size_t length = reads.length(read), row = shape.row(), stride = shape.stride();
    const std::size_t bases = shape.windows(length) ? length + 2 * shape.overhang : 0;
    const std::uint8_t* codes = reads.codes(read) - shape.overhang;
    const float* around = windows - 2 * (shape.width - 1);
    for (std::size_t base = 0; base < bases; base += stride, around += 2 * stride) {
        float* target = sums + codes[base] * row;
        for (std::size_t i = 0; i < row; i += step) add_to(target + i, slope * load(around + i));
    }
    sums += triplets * row;
    *sums++ += slope * affinity;
    if (length != reads.usual_length()) return;
    for (std::size_t i = 0; i < table.usual_starts.size(); i += step)
        add_to(sums + i, slope * load(windows + i));
}

struct Response {
    Floats loss, slope, curvature;
};

/// Some lanes of a group of reads.
struct Lanes {
    const Problem& problem;
    std::size_t first, lane;
    Floats counted;  // 0 past the last read
    float* sums;     // a group of lanes for each parameter that follows log K

    const float* parameters() const { return &problem.shared[1]; }
    Floats observed(std::size_t column) const {
        return counted * load(problem.observed.column(column) + first + lane);
    }
    Floats trait(std::size_t index) const { return load(problem.reads.trait(first, index) + lane); }
    void add(std::size_t parameter, Floats slope) const {
        add_to(sums + parameter * group + lane, slope);
    }

    Floats bias(std::size_t first_parameter) const {
        Floats parts[4] = {};
        for (std::size_t i = 0; i < traits; ++i)
            parts[i % 4] += parameters()[first_parameter + i] * trait(i);
        return (parts[0] + parts[1]) + (parts[2] + parts[3]);
    }
    void add_bias(std::size_t first_parameter, Floats slope) const {
        for (std::size_t i = 0; i < traits; ++i) add(first_parameter + i, slope * trait(i));
    }
};

Response by_rounds(const Lanes lanes, Floats x) {
    const std::size_t rounds = lanes.problem.observed.rounds;
    const float *depths = lanes.parameters(), *steps = depths + rounds;
    Floats shares[max_rounds], highest = broadcast(-1e30f), total{}, weight{}, fit{};
    for (std::size_t r = 0; r < rounds; ++r) {
        shares[r] = depths[r] + steps[r] * x + lanes.bias(2 * rounds + r * traits);
        highest = shares[r] > highest ? shares[r] : highest;
    }
    for (std::size_t r = 0; r < rounds; ++r) {
        weight += lanes.observed(r);
        fit += lanes.observed(r) * (shares[r] - highest);
        total += shares[r] = exp(shares[r] - highest);
    }
    Floats by_x{}, mean{}, spread{};
    for (std::size_t r = 0; r < rounds; ++r) {
        shares[r] /= total;
        const Floats excess = weight * shares[r] - lanes.observed(r);
        by_x += steps[r] * excess;
        mean += steps[r] * shares[r];
        lanes.add(r, excess);
        lanes.add(rounds + r, excess * x);
        lanes.add_bias(2 * rounds + r * traits, excess);
    }
    for (std::size_t r = 0; r < rounds; ++r)
        spread += shares[r] * (steps[r] - mean) * (steps[r] - mean);
    return {weight * log(total) - fit, by_x, weight * spread};
}

Response by_values(const Lanes lanes, Floats x) {
    constexpr float nu = degrees_of_freedom;
    x += lanes.bias(2);
    const Floats bound = exp(x < 20 ? x : broadcast(20.0f)), rise = lanes.parameters()[1] * bound;
    const Floats precision = lanes.observed(1);
    const Floats error = (lanes.parameters()[0] + rise - lanes.observed(0)) * precision;
    const Floats by_value = (nu + 1) * error / (nu + error * error) * precision;
    lanes.add(0, by_value);
    lanes.add(1, by_value * bound);
    lanes.add_bias(2, by_value * rise);
    return {(nu + 1) / 2 * log(1 + error * error / nu), by_value * rise,
            (nu + 1) / (nu + 3) * (rise * precision) * (rise * precision)};
}
}  // namespace

template <Level>
float sum_windows(const Table& table, const Reads& reads, std::size_t read, float* windows) {
    return table.shape.has_pairs ? sum_by<2>(table, reads, read, windows)
                                 : sum_by<3>(table, reads, read, windows);
}

template <Level level>
void weigh_block(const Problem& problem, Range block, Sums* sums, float* details,
                 std::size_t count) {
    const Reads& reads = problem.reads;
    const std::size_t modes = problem.tables.size();
    Sums unused;
    Sums& out = sums ? *sums : unused;
    out.lanes.assign((1 + problem.shared.size()) * group, 0);
    std::size_t margin = 0, most = 0;
    for (const Table& table : problem.tables) {
        margin = std::max(margin, table.shape.row());
        most = std::max(most, whole_vectors(2 * table.shape.windows(reads.longest())));
        if (sums)
            out.modes.emplace_back(triplets * table.shape.row() + 1 + table.usual_starts.size());
    }
    const std::size_t pitch = margin + most;
    std::vector<float> buffer(modes * group * pitch + margin), found((first_mode + modes) * group);
    const auto windows = [&](std::size_t mode, std::size_t lane) {
        return &buffer[margin + (mode * group + lane) * pitch];
    };
    const float ceiling = std::exp(std::min(problem.shared[0], 60.0f));
    std::size_t lengths[group] = {};

    for (std::size_t first = block.begin; first < block.end; first += group) {
        const std::size_t size = std::min(group, block.end - first);
        float counted[group] = {}, by_affinity[group];
        for (std::size_t lane = 0; lane < size; ++lane) {
            counted[lane] = 1;
            const bool is_shorter = reads.length(first + lane) < lengths[lane];
            lengths[lane] = reads.length(first + lane);
            for (std::size_t mode = 0; mode < modes; ++mode) {
                if (is_shorter) std::fill_n(windows(mode, lane), most, 0);
                found[(first_mode + mode) * group + lane] = sum_windows<level>(
                    problem.tables[mode], reads, first + lane, windows(mode, lane));
            }
        }
        for (std::size_t lane = 0; lane < group; lane += step) {
            Floats affinity = broadcast(1.0f);
            for (std::size_t mode = 0; mode < modes; ++mode)
                affinity += load(&found[(first_mode + mode) * group + lane]);
            const Floats free = ceiling / (ceiling + affinity);
            const Floats x = log(affinity * free);
            const Lanes some{problem, first, lane, load(counted + lane), &out.lanes[2 * group]};
            const Response response =
                problem.observed.rounds ? by_rounds(some, x) : by_values(some, x);
            add_to(&out.lanes[lane], response.loss);
            add_to(&out.lanes[group + lane], response.slope * (affinity / (ceiling + affinity)));
            store(by_affinity + lane, response.slope * free / affinity);
            store(&found[loss * group + lane], response.loss);
            store(&found[selection * group + lane], x);
            store(&found[slope * group + lane], response.slope);
            store(&found[curvature * group + lane], response.curvature);
        }
        for (std::size_t row = 0; details && row < first_mode + modes; ++row) {
            std::copy_n(&found[row * group], size, details + row * count + first);
        }
        for (std::size_t mode = 0; sums && mode < modes; ++mode) {
            for (std::size_t lane = 0; lane < size; ++lane) {
                add_slopes(problem.tables[mode], reads, first + lane, windows(mode, lane),
                           found[(first_mode + mode) * group + lane], by_affinity[lane],
                           out.modes[mode].data());
            }
        }
    }
}

MOTIFSMITH_INSTANTIATE(sum_windows);
MOTIFSMITH_INSTANTIATE(weigh_block);
}  // namespace motifsmith::affinity
