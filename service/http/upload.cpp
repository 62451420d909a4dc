#include "service/http/upload.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace cradle {
namespace {

[[noreturn]] void fail_to_keep_upload(const std::string& folder) {
  throw SystemError(
      fmt::format("{}: the upload cannot be written: {}.", folder, std::generic_category().message(errno)));
}

}  // namespace

Upload::Upload(const std::string& folder) {
  std::string name = folder + "/.cradle-upload-XXXXXX";
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail_to_keep_upload(folder);
  unlink(name.c_str());
}

// Delegating lets the destructor close the file when the body fails.
Upload::Upload(const HttpRequest& request, const std::string& folder, std::uint64_t most_bytes)
    : Upload(folder) {
  request.stream_body(most_bytes, [&](std::string_view block) {
    while (!block.empty()) {
      const ssize_t count = write(descriptor_, block.data(), block.size());
      if (count < 0 && errno != EINTR) fail_to_keep_upload(folder);
      if (count > 0) block.remove_prefix(static_cast<std::size_t>(count));
    }
  });
}

Upload::~Upload() { close(descriptor_); }

std::string Upload::path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

}  // namespace cradle
