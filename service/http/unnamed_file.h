#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cradle {

/// A file that has no name. So the disk takes the space back when this goes, even if the service is killed.
class UnnamedFile {
 public:
  /// This and `write` throw SystemError.
  explicit UnnamedFile(std::string folder);
  UnnamedFile(const UnnamedFile&) = delete;
  UnnamedFile& operator=(const UnnamedFile&) = delete;
  ~UnnamedFile();

  void write(std::string_view bytes);
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Up to `most` bytes from there. Empty at the end, or if the disk fails.
  [[nodiscard]] std::string read(std::uint64_t at, std::size_t most) const;
  /// By which this process can open the file.
  [[nodiscard]] std::string path() const;

 private:
  [[noreturn]] void fail() const;

  std::string folder_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
};

}  // namespace cradle
