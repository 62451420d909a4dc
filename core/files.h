#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace cradle {

/// The largest job, machine or vehicle file that is read.
inline constexpr std::size_t kMostTextFileBytes = 1024 * 1024;

/// The file's bytes. Throws InputError, naming the file, if it cannot be opened or is over `most_bytes`.
std::string read_file(const std::string& path, std::size_t most_bytes = kMostTextFileBytes);

/// A file that appears whole at `commit`, or not at all: until then the bytes go to a temporary file
/// beside it. A device or pipe is written directly.
/// Throws InputError for a path that cannot be used and SystemError when the disk fails.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void flush();
  void send(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;
  std::string temporary_;
  std::string buffer_;
  int descriptor_ = -1;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace cradle
