#include "affinity/likelihood.hpp"

namespace motifsmith::affinity {
namespace {
constexpr std::size_t block_reads = 128 * group;  // sums of so many keep their digits in floats
constexpr std::size_t longest_fitted = 10'000;
constexpr float least_share = 0.01;  // of a mode's affinity, for a window to count in the Jacobian

void require_shape(const Shape& shape) {
    require(shape.width >= 1 && shape.overhang + 2 <= flank, "no such shape");
}
}  // namespace

Problem::Problem(const Reads& given, Observations seen, const std::vector<Shape>& shapes,
                 std::span<const double> parameters)
    : reads(given), observed(seen) {
    const std::size_t columns = observed.rounds ? observed.rounds : 2;
    require(observed.rounds <= max_rounds && reads.longest() <= longest_fitted &&
                observed.columns.size() == columns * ((reads.size() + group - 1) / group * group),
            "each read needs its observations");
    for (const Shape& shape : shapes) {
        require_shape(shape);
        require(shape.parameters(reads) <= parameters.size(), "too few parameters");
        tables.emplace_back(shape, parameters.first(shape.parameters(reads)));
        parameters = parameters.subspan(shape.parameters(reads));
    }
    require(parameters.size() == 1 + std::max<std::size_t>(observed.rounds, 1) * (2 + traits),
            "the wrong number of parameters");
    shared.assign(parameters.begin(), parameters.end());
}

std::vector<double> loss_and_gradient(Runtime& runtime, const Problem& problem, std::size_t count) {
    require(count <= problem.reads.size(), "too many reads");
    const auto blocks = split(count, block_reads);
    std::vector<Sums> sums(blocks.size());
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        MOTIFSMITH_PICK(runtime.level(), weigh_block)(problem, blocks[block], &sums[block], nullptr,
                                                      0);
    });

    std::vector<double> result(1);
    for (std::size_t mode = 0; mode < problem.tables.size(); ++mode) {
        const Shape& shape = problem.tables[mode].shape;
        const std::size_t cells = triplets * shape.row(),
                          places = 2 * shape.windows(problem.reads.usual_length());
        std::vector<double> slopes(cells + 1 + places), gradient(shape.first_place());
        for (const Sums& part : sums) {
            for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] += part.modes[mode][i];
        }
        add_row_slopes(shape, slopes, gradient);
        gradient[0] = slopes[cells];
        result.insert(result.end(), gradient.begin(), gradient.end());
        result.insert(result.end(), slopes.end() - places, slopes.end());
    }
    std::vector<double> shared(1 + problem.shared.size());
    for (const Sums& part : sums) {
        for (std::size_t i = 0; i < part.lanes.size(); ++i) shared[i / group] += part.lanes[i];
    }
    result[0] = shared[0];
    result.insert(result.end(), shared.begin() + 1, shared.end());
    return result;
}

std::vector<float> read_details(Runtime& runtime, const Problem& problem, std::size_t count) {
    require(count <= problem.reads.size(), "too many reads");
    const auto blocks = split(count, block_reads);
    auto details = zeros<float>((first_mode + problem.tables.size()) * count);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        MOTIFSMITH_PICK(runtime.level(), weigh_block)(problem, blocks[block], nullptr,
                                                      details.data(), count);
    });
    return details;
}

std::vector<float> jacobian(Runtime& runtime, const Problem& problem,
                            std::span<const std::int64_t> chosen) {
    const Reads& reads = problem.reads;
    std::size_t columns = traits;
    for (const Table& table : problem.tables) columns += table.shape.parameters(reads);
    auto rows = zeros<float>(chosen.size() * columns);
    const auto blocks = split(chosen.size(), 256);
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        std::vector<float> windows(whole_vectors(2 * (reads.longest() + 2 * flank)));
        for (std::size_t row = blocks[block].begin; row < blocks[block].end; ++row) {
            const std::size_t read = chosen[row];
            require(read < reads.size(), "no such read");
            float* slopes = &rows[row * columns];
            for (const Table& table : problem.tables) {
                const float sum = MOTIFSMITH_PICK(runtime.level(), sum_windows)(table, reads, read,
                                                                                windows.data());
                add_read_slopes(table.shape, reads, read, windows.data(), least_share * sum,
                                slopes);
                slopes += table.shape.parameters(reads);
            }
            for (std::size_t trait = 0; trait < traits; ++trait) {
                slopes[trait] = reads.trait(read - read % group, trait)[read % group];
            }
        }
    });
    return rows;
}

std::vector<double> affinities(Runtime& runtime, const Reads& reads, const Shape& shape,
                               std::span<const double> parameters) {
    require_shape(shape);
    require(parameters.size() == shape.parameters(reads), "the wrong number of parameters");
    const Table table(shape, parameters);
    auto sums = zeros<double>(reads.size());
    const auto blocks = split(
        reads.size(), std::clamp<std::size_t>((1 << 20) / (reads.longest() + 1), 1, block_reads));
    runtime.for_each(blocks.size(), [&](std::size_t block, unsigned) {
        for (std::size_t read = blocks[block].begin; read < blocks[block].end; ++read) {
            sums[read] = MOTIFSMITH_PICK(runtime.level(), sum_windows)(table, reads, read, nullptr);
        }
    });
    return sums;
}
}  // namespace motifsmith::affinity
