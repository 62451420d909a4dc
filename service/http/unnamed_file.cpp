#include "service/http/unnamed_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Text> kUploadUnwritable{"upload-unwritable", "the upload cannot be written: {}."};

}  // namespace

UnnamedFile::UnnamedFile(std::string folder) : folder_(std::move(folder)) {
  std::string name = folder_ + "/.cradle-upload-XXXXXX";
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) fail();
  unlink(name.c_str());
}

UnnamedFile::~UnnamedFile() { close(descriptor_); }

void UnnamedFile::fail() const {
  throw SystemError(kUploadUnwritable(std::generic_category().message(errno)).at(folder_));
}

void UnnamedFile::write(std::string_view bytes) {
  size_ += bytes.size();
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

std::string UnnamedFile::read(std::uint64_t at, std::size_t most) const {
  std::string bytes(most, '\0');
  const ssize_t count = pread(descriptor_, bytes.data(), most, static_cast<off_t>(at));
  bytes.resize(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  return bytes;
}

std::string UnnamedFile::path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

}  // namespace cradle
