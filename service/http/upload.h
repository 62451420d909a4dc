#pragma once

#include <string>

#include "service/http/http.h"
#include "service/http/unnamed_file.h"

namespace cradle {

/// A request's body, streamed to the disk.
class Upload : public UnnamedFile {
 public:
  Upload(const HttpRequest& request, const std::string& folder, std::uint64_t most_bytes)
      : UnnamedFile(folder) {
    request.stream_body(most_bytes, [&](std::string_view block) { write(block); });
  }
};

}  // namespace cradle
