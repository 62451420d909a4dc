#include "service/work_queue.h"

#include <sys/resource.h>
#include <unistd.h>

#include "service/http/http.h"

namespace cradle {
namespace {

const Message<Text> kWorkQueueFull{"work-queue-full", "Too many {} are waiting.", "Try again in a moment."};

}  // namespace

WorkQueue::WorkQueue(std::string what, int threads, int places)
    : what_(std::move(what)), free_places_(places) {
  for (int i = 0; i < threads; ++i) threads_.emplace_back([this] { serve(); });
}

WorkQueue::~WorkQueue() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

WorkQueue::Place WorkQueue::reserve() {
  const std::lock_guard lock(mutex_);
  if (free_places_ == 0) throw HttpError(503, kWorkQueueFull(what_), 5);
  --free_places_;
  return {this, [this](void*) {
            const std::lock_guard freeing(mutex_);
            ++free_places_;
          }};
}

void WorkQueue::start(Place place, std::function<void()> work) {
  const std::lock_guard lock(mutex_);
  waiting_.emplace_back(std::move(place), std::move(work));
  changed_.notify_one();
}

void WorkQueue::serve() {
  // On Linux the priority applies to this thread alone, and to the threads that it starts.
  setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), getpriority(PRIO_PROCESS, 0) + 10);
  for (;;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
    if (waiting_.empty()) return;
    const auto [place, work] = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    work();
  }
}

}  // namespace cradle
