#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/files.h"

namespace cradle {

/// A scan file's bytes. A large file is mapped. A small one, and a pipe, is read.
class FileBytes {
 public:
  /// Throws InputError or SystemError, naming the file.
  static FileBytes open(const std::string& path);
  FileBytes() = default;
  /// Wraps bytes that the caller, or `memory`, keeps alive.
  explicit FileBytes(std::string_view bytes, std::shared_ptr<const void> memory = {})
      : bytes_(bytes), memory_(std::move(memory)) {}

  [[nodiscard]] std::string_view all() const { return bytes_; }
  /// The owner of the bytes that `all` returns.
  [[nodiscard]] const std::shared_ptr<const void>& memory() const { return memory_; }

  /// Returns this file without some bytes at its start or end. `bytes` must lie in `all`.
  [[nodiscard]] FileBytes part(std::string_view bytes) const;
  /// Returns the bytes for a reader that uses them where they lie. A mapped file of moderate size is copied,
  /// since the copy is quicker to use.
  [[nodiscard]] FileBytes resident() const;

  /// Returns bytes that are needed only once. From a mapped file they are read into `buffer`, which is
  /// several times as quick as touching the mapping, and takes no memory.
  [[nodiscard]] const char* passing(std::size_t offset, std::size_t count, std::vector<char>& buffer) const;

  /// A mapped file that is written over in place changes under its reader. This throws InputError if that has
  /// happened. A file that is replaced by another of the same name does not count as changed.
  void require_unchanged() const;
  /// The SHA-256 of the bytes that were opened, even if another file now has their name. Throws as
  /// `require_unchanged` does.
  [[nodiscard]] std::string sha256() const;

 private:
  struct Mapped;

  std::string_view bytes_;
  std::shared_ptr<const void> memory_;
  std::shared_ptr<const Mapped> mapped_;
  std::size_t offset_in_file_ = 0;
};

/// Returns the result of `work`. If the file changed meanwhile, that is reported in place of any result or
/// other error.
template <typename Work>
auto while_unchanged(const FileBytes& file, Work work) {
  try {
    auto result = work();
    file.require_unchanged();
    return result;
  } catch (const std::exception&) {
    file.require_unchanged();
    throw;
  }
}

}  // namespace cradle
