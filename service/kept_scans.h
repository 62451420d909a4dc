#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>

#include "service/http/upload.h"
#include "shop/parts/inspect.h"

namespace cradle {

/// All that a comparison needs. It outlives the request when the client does not wait.
struct PostedScan {
  OpenJob open;
  InspectionOrder order;
  std::optional<Upload> upload;
};

/// The scans of the latest inspections, so that their aligned points can be asked for.
class KeptScans {
 public:
  static constexpr std::size_t kMost = 4;

  /// Lets the oldest go, until they are few enough and together no larger than `most_bytes`.
  void keep(const InspectionRecord& inspection, std::shared_ptr<const PostedScan> scan,
            std::uint64_t most_bytes);
  /// Null once it has gone.
  std::shared_ptr<const PostedScan> find(const InspectionRecord& inspection);

 private:
  std::mutex mutex_;
  /// By the inspection's name, latest last.
  std::deque<std::pair<std::string, std::shared_ptr<const PostedScan>>> scans_;
};

}  // namespace cradle
