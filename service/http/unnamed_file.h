#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cradle {

/// A temporary file that has no name, so that its space is freed when it is closed, even if the service is
/// killed.
class UnnamedFile {
 public:
  /// The constructor and `write` throw SystemError.
  explicit UnnamedFile(std::string folder);
  UnnamedFile(const UnnamedFile&) = delete;
  UnnamedFile& operator=(const UnnamedFile&) = delete;
  ~UnnamedFile();

  void write(std::string_view bytes);
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Reads up to `most` bytes from offset `at`. The result is empty at the end of the file, or if the disk
  /// fails.
  [[nodiscard]] std::string read(std::uint64_t at, std::size_t most) const;
  /// A path by which this process can open the file.
  [[nodiscard]] std::string path() const;

 private:
  [[noreturn]] void fail() const;

  std::string folder_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
};

}  // namespace cradle
