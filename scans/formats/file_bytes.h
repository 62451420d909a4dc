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
  /// For bytes that the caller keeps.
  explicit FileBytes(std::string_view bytes, std::shared_ptr<const void> memory = {})
      : bytes_(bytes), memory_(std::move(memory)) {}

  [[nodiscard]] std::string_view all() const { return bytes_; }
  /// What keeps `all` alive.
  [[nodiscard]] const std::shared_ptr<const void>& memory() const { return memory_; }

  /// The same file, less some bytes at its start or end. `bytes` must lie in `all`.
  [[nodiscard]] FileBytes part(std::string_view bytes) const;
  /// For bytes that are used where they lie. Up to some size a copy is quicker to use than a mapping.
  [[nodiscard]] FileBytes resident() const;

  /// Bytes that are needed only once. From a mapped file they are read into `buffer`, which is several times
  /// as quick as touching the mapping, and takes no memory.
  [[nodiscard]] const char* passing(std::size_t offset, std::size_t count, std::vector<char>& buffer) const;

  /// A mapped file that is written over in place changes under its reader. This throws InputError if it
  /// has. One that is replaced by another of its name does not change.
  void require_unchanged() const;
  /// Of these very bytes, whatever has become of the file's name. Throws as `require_unchanged` does.
  [[nodiscard]] std::string sha256() const;

 private:
  struct Mapped;

  std::string_view bytes_;
  std::shared_ptr<const void> memory_;
  std::shared_ptr<const Mapped> mapped_;
  std::size_t offset_in_file_ = 0;
};

/// The result of `work` on the file. If the file changed meanwhile, that is the error, whatever came of it.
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
