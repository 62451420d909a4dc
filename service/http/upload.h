#pragma once

#include <string>

#include "service/http/http.h"

namespace cradle {

/// A request's body, streamed to a file that has no name. So the disk takes the space back when this goes,
/// even if the service is killed.
class Upload {
 public:
  Upload(const HttpRequest& request, const std::string& folder, std::uint64_t most_bytes);
  Upload(const Upload&) = delete;
  Upload& operator=(const Upload&) = delete;
  ~Upload();

  /// By which this process can open the file.
  [[nodiscard]] std::string path() const;

 private:
  explicit Upload(const std::string& folder);

  int descriptor_ = -1;
};

}  // namespace cradle
