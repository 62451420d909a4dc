#pragma once

// Reading small files, and writing any file whole or not at all.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace cradle {

/// The largest job, machine or vehicle file that is read.
inline constexpr std::size_t kMostTextFileBytes = 1024 * 1024;

/// The file's bytes. Throws InputError, naming the file, if it cannot be opened or is over `most_bytes`.
std::string read_file(const std::string& path, std::size_t most_bytes = kMostTextFileBytes);

/// The absolute path with every symbolic link followed, even one that leads to nothing yet.
std::string real_path(const std::string& path);

/// The open descriptor that this path names, if it names one: 1 for /dev/stdout.
std::optional<int> descriptor_named(const std::string& path);

/// A stamp changes when its file is written to or replaced. It is all zero for a file that is not there.
struct FileStamp {
  std::uint64_t inode = 0;
  std::int64_t size = 0;
  std::int64_t written_ns = 0;

  bool operator==(const FileStamp&) const = default;
};
FileStamp stamp_of_file(const std::string& path);
FileStamp stamp_of_file(int descriptor);

/// A file that appears whole at `commit`, or not at all: until then the bytes go to a temporary file
/// beside it. A device or pipe is written directly, and so is a name such as /dev/stdout, at the place
/// where the shell left it.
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
  /// The temporary file gets its name only at `commit`, so a program that is killed leaves nothing.
  bool nameless_ = false;
};

/// Finds a wrong path before long work is done. It throws as OutputFile does, and leaves no file.
void require_writable(const std::string& path);

void write_file(const std::string& path, std::string_view bytes);

}  // namespace cradle
