// Threads, progress and interruption for one call into the kernel.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace magnusian {

using std::size_t;
using std::uint64_t;
using std::vector;

// Unwinds every thread. The reason is the pending Python exception, or another thread's error.
struct Stopped {};

class Monitor {
  public:
    // Called on the thread that made the monitor, with the steps done since the last call.
    // A result other than 0 stops the work.
    using Poll = int (*)(void *context, double steps);

    Monitor(Poll poll, void *context, int threads)
        : poll_(poll), context_(context), threads_(threads) {}

    int threads() const { return threads_; }

    // Count work, from any thread. Throws Stopped.
    void tick(uint64_t steps) {
        static thread_local uint64_t uncounted = 0;
        uncounted += steps;
        if (uncounted >= (1 << 16)) {
            steps_ += uncounted;
            uncounted = 0;
            check();
        }
    }

    // Run body(0), ..., body(count - 1), on all threads if `parallel`.
    void for_each(size_t count, bool parallel, const std::function<void(size_t)> &body) {
        std::atomic<size_t> next{0};
        std::exception_ptr error;
        std::mutex mutex;
        std::condition_variable finished;
        size_t helpers_done = 0;

        auto guarded = [&](auto action) {
            try {
                action();
            } catch (...) {
                std::lock_guard<std::mutex> lock(mutex);
                if (!error) error = std::current_exception();
                stopped_ = true;
            }
        };
        auto work = [&] {
            for (size_t i = next++; i < count && !stopped_; i = next++) body(i);
        };

        vector<std::thread> helpers;
        const size_t wanted = parallel ? std::min<size_t>(threads_, count) : 1;
        helpers.reserve(wanted);
        try {
            while (helpers.size() + 1 < wanted) {
                helpers.emplace_back([&] {
                    guarded(work);
                    std::lock_guard<std::mutex> lock(mutex);
                    ++helpers_done;
                    finished.notify_one();
                });
            }
        } catch (const std::system_error &) {
            // The system grants no more threads, so those that we have do all the work.
        }
        guarded(work);
        for (;;) {
            std::unique_lock<std::mutex> lock(mutex);
            if (finished.wait_for(lock, INTERVAL, [&] { return helpers_done == helpers.size(); }))
                break;
            lock.unlock();
            guarded([&] { check(); });
        }
        for (auto &helper : helpers) helper.join();
        if (error) std::rethrow_exception(error);
        if (stopped_) throw Stopped();
    }

  private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds INTERVAL{50};

    __attribute__((noinline)) void check() {
        if (!stopped_ && std::this_thread::get_id() == owner_ &&
            Clock::now() - last_poll_ >= INTERVAL) {
            if (poll_(context_, double(steps_.exchange(0))) != 0) stopped_ = true;
            last_poll_ = Clock::now();
        }
        if (stopped_) throw Stopped();
    }

    Poll poll_;
    void *context_;
    int threads_;
    std::thread::id owner_ = std::this_thread::get_id();
    Clock::time_point last_poll_ = Clock::now();
    std::atomic<uint64_t> steps_{0};
    std::atomic<bool> stopped_{false};
};

}  // namespace magnusian
