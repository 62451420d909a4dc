#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>

#include "service/http/upload.h"
#include "shop/parts/inspect.h"

namespace cradle {

/// Everything that a comparison needs. If the client does not wait for the result, this outlives the request.
struct PostedScan {
  OpenJob open;
  InspectionOrder order;
  std::optional<Upload> upload;
};

/// The scans of the latest inspections, so that their aligned points can be asked for.
class KeptScans {
 public:
  static constexpr std::size_t kMost = 4;

  /// Keeps this scan, and drops the oldest until at most `kMost` remain and together they fit in
  /// `most_bytes`.
  void keep(const InspectionRecord& inspection, std::shared_ptr<const PostedScan> scan,
            std::uint64_t most_bytes);
  /// Returns null if the scan has been dropped.
  std::shared_ptr<const PostedScan> find(const InspectionRecord& inspection);

 private:
  std::mutex mutex_;
  /// Each scan is kept with its inspection's name. The latest is last.
  std::deque<std::pair<std::string, std::shared_ptr<const PostedScan>>> scans_;
};

}  // namespace cradle
