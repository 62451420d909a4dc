#include "service/kept_scans.h"

#include <algorithm>

namespace cradle {

void KeptScans::keep(const InspectionRecord& inspection, std::shared_ptr<const PostedScan> scan,
                     std::uint64_t most_bytes) {
  if (scan->order.request.deviations) return;
  const std::lock_guard lock(mutex_);
  scans_.emplace_back(inspection.name(), std::move(scan));
  std::uint64_t bytes = 0;
  for (const auto& [name, kept] : scans_) bytes += kept->upload.value().size();
  for (; scans_.size() > kMost || bytes > most_bytes; scans_.pop_front())
    bytes -= scans_.front().second->upload.value().size();
}

std::shared_ptr<const PostedScan> KeptScans::find(const InspectionRecord& inspection) {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(scans_, inspection.name(), &decltype(scans_)::value_type::first);
  return found == scans_.end() ? nullptr : found->second;
}

}  // namespace cradle
