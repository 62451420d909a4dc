#include "service/scan_tasks.h"

#include "core/digest.h"
#include "core/error.h"

namespace cradle {
namespace {

const Message<> kComparisonTaskUnknown{"comparison-task-unknown", "This comparison is no longer known.",
                                       "If it finished, it is among the job's inspections."};

}  // namespace

std::string ScanTasks::add(std::int64_t job) {
  constexpr std::size_t kMostTasksKept = 1000;
  const std::lock_guard lock(mutex_);
  if (tasks_.size() == kMostTasksKept) tasks_.pop_front();
  tasks_.push_back({random_hex(12), job});
  return tasks_.back().id;
}

void ScanTasks::update(const std::string& id, const std::function<void(ScanTask&)>& change) {
  const std::lock_guard lock(mutex_);
  for (ScanTask& task : tasks_) {
    if (task.id == id) change(task);
  }
}

ScanTask ScanTasks::find(const std::string& id) {
  ScanTask found;
  update(id, [&](const ScanTask& task) { found = task; });
  if (found.id.empty()) throw NotFound(kComparisonTaskUnknown());
  return found;
}

}  // namespace cradle
