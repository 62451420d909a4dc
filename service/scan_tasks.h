#pragma once

#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

namespace cradle {

/// A comparison that a client does not wait for, but asks after.
struct ScanTask {
  std::string id;
  std::int64_t job = 0;
  /// Empty while it waits its turn.
  std::string stage;
  double fraction = 0;
  std::optional<std::int64_t> inspection;
  /// The same bytes were on record already, as that inspection.
  bool was_on_record = false;
  std::exception_ptr failure;
};

/// The latest tasks. Their results are in the database, so old ones can be forgotten.
class ScanTasks {
 public:
  std::string add(std::int64_t job);
  void update(const std::string& id, const std::function<void(ScanTask&)>& change);
  /// Throws NotFound.
  ScanTask find(const std::string& id);

 private:
  std::mutex mutex_;
  std::deque<ScanTask> tasks_;
};

}  // namespace cradle
