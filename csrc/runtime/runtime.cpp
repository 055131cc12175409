#include "runtime/runtime.hpp"

#include <exception>
#include <future>
#include <utility>

namespace motifsmith {
namespace {
constexpr std::chrono::milliseconds poll_interval{50};

/// Unwinds the other workers once one has failed. It never leaves for_each.
struct Stopped {};
}  // namespace

std::vector<Range> split(std::size_t size, std::size_t step) {
    std::vector<Range> ranges;
    for (std::size_t begin = 0; begin < size; begin += step) {
        ranges.push_back({begin, std::min(begin + step, size)});
    }
    return ranges;
}

Runtime::Runtime(unsigned threads, Level level, Poll poll)
    : threads_(threads), level_(level), poll_(std::move(poll)) {
    require(threads > 0, "threads must be positive");
}

void Runtime::checkpoint() {
    if (stopping_) throw Stopped{};
    if (std::this_thread::get_id() != owner_) return;
    const auto now = std::chrono::steady_clock::now();
    if (now < next_poll_) return;
    next_poll_ = now + poll_interval;
    poll_(progress_);
}

void Runtime::for_each(std::size_t blocks, const Body& body, unsigned max_workers) {
    checkpoint();
    if (in_loop_.exchange(true)) {
        for (std::size_t block = 0; block < blocks; ++block) {
            checkpoint();
            body(block, 0);
        }
        return;
    }

    std::atomic<std::size_t> next = 0;
    std::exception_ptr failure;
    const auto guarded = [&](auto&& action) {
        try {
            action();
        } catch (...) {
            if (!stopping_.exchange(true)) failure = std::current_exception();
        }
    };
    const auto work = [&](unsigned worker) {
        guarded([&] {
            for (std::size_t block; (block = next++) < blocks;) {
                if (worker == 0) progress_ = static_cast<double>(block) / blocks;
                checkpoint();
                body(block, worker);
            }
        });
    };

    std::vector<std::future<void>> others;
    try {
        for (unsigned worker = 1; worker < std::min(workers(blocks), max_workers); ++worker) {
            others.push_back(std::async(std::launch::async, work, worker));
        }
    } catch (const std::exception&) {
        // The system has no more threads to give. Those that started do all the blocks.
    }
    work(0);
    for (const auto& other : others) {
        while (other.wait_for(poll_interval) != std::future_status::ready) {
            guarded([&] { checkpoint(); });
        }
    }
    in_loop_ = stopping_ = false;
    if (failure) std::rethrow_exception(failure);
}
}  // namespace motifsmith
