#pragma once
#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <thread>
#include <type_traits>
#include <vector>

#include "runtime/memory.hpp"
#include "simd/level.hpp"

namespace motifsmith {
/// Throws std::invalid_argument(message) unless `condition` holds.
inline void require(bool condition, const char* message) {
    if (!condition) throw std::invalid_argument(message);
}

/// The half-open range [begin, end).
struct Range {
    std::size_t begin, end;
    std::size_t size() const { return end - begin; }
};

/// [0, size) cut into consecutive ranges of `step`; the last may be shorter.
std::vector<Range> split(std::size_t size, std::size_t step);

/// The threads, instruction set, progress reports and cancellation of one job.
class Runtime {
public:
    /// Told the finished share of the current loop, a few times a second, always on the thread
    /// that made the Runtime. It cancels the job by throwing.
    using Poll = std::function<void(double)>;
    using Body = std::function<void(std::size_t block, unsigned worker)>;

    Runtime(unsigned threads, Level level, Poll poll);

    Level level() const { return level_; }

    /// How many workers for_each uses for that many blocks.
    unsigned workers(std::size_t blocks) const {
        return static_cast<unsigned>(std::clamp<std::size_t>(blocks, 1, threads_));
    }

    /// Run body(block, worker) for each block in [0, blocks), handed out in increasing order.
    ///
    /// For results that do not depend on the thread count, write per block and reduce in block
    /// order. Per-worker state suits scratch space and integer sums only. A loop inside a body
    /// runs serially, as worker 0. The first exception stops the loop and is rethrown.
    void for_each(std::size_t blocks, const Body& body, unsigned max_workers = ~0u);

    /// Throws if the job was cancelled. Call it now and then in work that outlasts 0.1 s.
    void checkpoint();

    /// Make `values` that many copies of `value`, with checkpoints: a gigabyte can take seconds.
    template <class T>
    void fill(std::vector<T>& values, std::size_t size, std::type_identity_t<T> value = {}) {
        values.clear();
        if (size > values.capacity()) values = with_room<T>(size);
        for (const Range range : split(size, (1 << 24) / sizeof(T))) {
            checkpoint();
            values.resize(range.end, value);
        }
    }

private:
    unsigned threads_;
    Level level_;
    Poll poll_;
    std::thread::id owner_ = std::this_thread::get_id();
    std::chrono::steady_clock::time_point next_poll_;
    std::atomic<bool> in_loop_ = false, stopping_ = false;
    std::atomic<double> progress_ = 0;
};

/// The parts joined in order. Each is freed once copied, which keeps the peak of memory low.
template <class T>
std::vector<T> concatenate(std::vector<std::vector<T>>&& parts) {
    std::size_t size = 0;
    for (const auto& part : parts) size += part.size();
    auto whole = with_room<T>(size);
    for (auto& part : parts) {
        whole.insert(whole.end(), part.begin(), part.end());
        part = std::vector<T>();
    }
    return whole;
}
}  // namespace motifsmith
