#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace cradle {

/// A scan file's bytes. A large file is mapped. A small one, and a pipe, is read.
class FileBytes {
 public:
  /// Throws InputError or SystemError, naming the file.
  static FileBytes open(const std::string& path);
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

 private:
  std::string_view bytes_;
  std::shared_ptr<const void> memory_;
  /// Only for a mapped file.
  std::shared_ptr<const int> descriptor_;
  std::size_t offset_in_file_ = 0;
};

}  // namespace cradle
