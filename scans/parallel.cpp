#include "scans/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <vector>

#ifdef CRADLE_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace cradle {
namespace {

// ThreadSanitizer cannot see the order that Debian's oneTBB keeps between threads. So this file is built
// without it, and tells it of that order alone: races between the calls of `work` are still found.
#ifdef CRADLE_THREAD_SANITIZER
void take_over(char& baton) { __tsan_acquire(&baton); }
void hand_over(char& baton) { __tsan_release(&baton); }
#else
void take_over(char& /*baton*/) {}
void hand_over(char& /*baton*/) {}
#endif

/// The scope of one task. It acquires one baton as it starts and releases another as it ends, which tells the
/// sanitizer what happens before the task and what after it.
class Leg {
 public:
  Leg(char& from, char& to) : to_(to) { take_over(from); }
  ~Leg() { hand_over(to_); }
  Leg(const Leg&) = delete;
  Leg& operator=(const Leg&) = delete;

 private:
  char& to_;
};

/// The scope of the thread that starts the legs and waits for them.
struct Relay {
  Relay() { hand_over(start); }
  ~Relay() { take_over(end); }
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;

  char start = 0;
  char end = 0;
};

}  // namespace

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work, const Progress& progress,
                 std::string_view stage) {
  std::mutex lock;
  std::atomic<std::size_t> first_failed = count;
  std::exception_ptr failure;
  std::size_t done = 0;
  Relay relay;
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
    const Leg leg(relay.start, relay.end);
    if (index > first_failed) return;
    try {
      work(index);
      if (!progress) return;
      const std::scoped_lock guard(lock);
      progress(stage, static_cast<double>(++done) / count);
    } catch (...) {
      const std::scoped_lock guard(lock);
      if (index < first_failed) {
        first_failed = index;
        failure = std::current_exception();
      }
    }
  });
  take_over(relay.end);
  if (failure) std::rethrow_exception(failure);
}

void in_shares(std::size_t count, std::size_t share_size,
               const std::function<void(std::size_t, std::size_t)>& work) {
  in_parallel((count + share_size - 1) / share_size, [&](std::size_t share) {
    work(share * share_size, std::min((share + 1) * share_size, count));
  });
}

std::size_t pipeline_slots() { return std::min(2 * tbb::this_task_arena::max_concurrency(), 16); }

void in_pipeline(std::size_t count, std::size_t slots, const std::function<void(std::size_t)>& prepare,
                 const std::function<void(std::size_t)>& finish) {
  std::vector<char> slot_batons(slots);
  char finished = 0;
  std::size_t next = 0;
  Relay relay;
  const auto deal = [&](tbb::flow_control& flow) {
    if (next >= count) flow.stop();
    return next++;
  };
  const auto prepare_one = [&](std::size_t index) {
    const Leg leg(relay.start, relay.end);
    const Leg in_slot(slot_batons[index % slots], slot_batons[index % slots]);
    prepare(index);
    return index;
  };
  const auto finish_one = [&](std::size_t index) {
    const Leg leg(relay.start, relay.end);
    const Leg in_slot(slot_batons[index % slots], slot_batons[index % slots]);
    const Leg in_order(finished, finished);
    finish(index);
  };
  tbb::parallel_pipeline(
      slots, tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, deal) &
                 tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, prepare_one) &
                 tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, finish_one));
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0) return work();
  tbb::task_arena(std::min(threads, tbb::this_task_arena::max_concurrency())).execute(work);
}

}  // namespace cradle
