#include "scans/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <exception>
#include <mutex>

namespace cradle {

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work, const Progress& progress,
                 std::string_view stage) {
  std::mutex lock;
  std::atomic<std::size_t> first_failed = count;
  std::exception_ptr failure;
  std::size_t done = 0;
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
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
  if (failure) std::rethrow_exception(failure);
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0) return work();
  tbb::task_arena(std::min(threads, tbb::this_task_arena::max_concurrency())).execute(work);
}

}  // namespace cradle
