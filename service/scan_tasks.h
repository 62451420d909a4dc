#pragma once

#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

namespace cradle {

/// A comparison that runs in the background while its client polls for progress.
struct ScanTask {
  std::string id;
  std::int64_t job = 0;
  /// The stage is empty while the task waits its turn.
  std::string stage;
  double fraction = 0;
  std::optional<std::int64_t> inspection;
  /// True if this scan was already on record as that inspection.
  bool was_on_record = false;
  std::exception_ptr failure;
};

/// The latest tasks. Their results are in the database, so old ones can be forgotten.
class ScanTasks {
 public:
  std::string add(std::int64_t job);
  void update(const std::string& id, const std::function<void(ScanTask&)>& change);
  /// Throws NotFound if the task is not known.
  ScanTask find(const std::string& id);

 private:
  std::mutex mutex_;
  std::deque<ScanTask> tasks_;
};

}  // namespace cradle
