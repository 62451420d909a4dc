#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <future>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace cradle {

/// Runs heavy work in order, on a few threads of low priority, so that pages and stored sheets are served
/// meanwhile. It holds a bounded number of pieces, and finishes them all before it is destroyed.
class WorkQueue {
 public:
  /// Keeps one of the queue's places taken while it lives.
  using Place = std::shared_ptr<void>;

  /// `what` names the work in the message for a full queue: "scans".
  WorkQueue(std::string what, int threads, int places);
  ~WorkQueue();

  /// Throws 503 if the queue is full. A place is taken before an upload, so that none is sent in vain.
  Place reserve();

  /// `work` must not throw.
  void start(Place place, std::function<void()> work);

  /// Waits for `work`, and gives its result or its exception.
  template <typename Work>
  auto run(Work work, Place place = nullptr) {
    auto task = std::make_shared<std::packaged_task<decltype(work())()>>(std::move(work));
    auto result = task->get_future();
    start(place ? std::move(place) : reserve(), [task] { (*task)(); });
    return result.get();
  }

 private:
  void serve();

  std::string what_;
  int free_places_;
  bool closing_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::pair<Place, std::function<void()>>> waiting_;
  std::vector<std::thread> threads_;
};

}  // namespace cradle
