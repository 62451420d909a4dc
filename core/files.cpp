#include "core/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>
#include <vector>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Text> kFileUnreadable{"file-unreadable", "cannot be read: {}."};
const Message<Text> kFileUnwritable{"file-unwritable", "cannot be written: {}."};
const Message<Count> kFileTooLarge{"file-too-large", "the file is larger than the limit of {} KiB.",
                                   "Is it the right file?"};

constexpr std::size_t kBufferBytes = 1 << 16;

[[noreturn]] void fail_on_file(const std::string& path, const Message<Text>& failure) {
  const int cause = errno;
  const Diagnostic message = failure(std::generic_category().message(cause)).at(path);
  for (const int wrong_path : {ENOENT, ENOTDIR, EISDIR, EACCES, ENAMETOOLONG, ELOOP}) {
    if (cause == wrong_path) throw InputError(message);
  }
  throw SystemError(message);
}

/// Returns the path, and then where each symbolic link leads in turn. Links among the folders are resolved.
std::vector<std::filesystem::path> chain_of_links(const std::string& path) {
  namespace fs = std::filesystem;
  constexpr std::size_t kMostLinks = 40;
  std::vector<fs::path> chain;
  std::error_code failure;
  for (fs::path next = fs::absolute(path, failure); chain.size() < kMostLinks;) {
    const fs::path folder = fs::weakly_canonical(next.parent_path(), failure);
    chain.push_back(failure ? next : folder / next.filename());
    const fs::path target = fs::read_symlink(chain.back(), failure);
    if (failure) break;
    next = folder / target;
  }
  return chain;
}

/// Opens a file with no name yet. Returns -1 if the file system has no such files, or if there is no /proc
/// through which to name it later.
int open_nameless_beside(const std::filesystem::path& path) {
  if (access("/proc/self/fd", F_OK) != 0) return -1;
  return open(path.has_parent_path() ? path.parent_path().c_str() : ".", O_WRONLY | O_TMPFILE | O_CLOEXEC,
              0666);
}

FileStamp stamp_from(const struct stat& status) {
  return {.inode = status.st_ino,
          .size = status.st_size,
          .written_ns = status.st_mtim.tv_sec % 1'000'000'000 * 1'000'000'000 + status.st_mtim.tv_nsec};
}

}  // namespace

std::string real_path(const std::string& path) { return chain_of_links(path).back(); }

std::optional<int> descriptor_named(const std::string& path) {
  const std::filesystem::path own = fmt::format("/proc/{}/fd", getpid());
  for (const std::filesystem::path& link : chain_of_links(path)) {
    const std::string name = link.filename();
    int descriptor = 0;
    const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), descriptor);
    if (link.parent_path() == own && error == std::errc() && end == name.data() + name.size())
      return descriptor;
  }
  return std::nullopt;
}

FileStamp stamp_of_file(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? stamp_from(status) : FileStamp();
}

FileStamp stamp_of_file(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 ? stamp_from(status) : FileStamp();
}

std::string read_file(const std::string& path, std::size_t most_bytes) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) fail_on_file(path, kFileUnreadable);
  std::string bytes;
  std::array<char, kBufferBytes> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > most_bytes) throw InputError(kFileTooLarge(most_bytes / 1024).at(path));
  }
  if (std::ferror(file.get()) != 0) fail_on_file(path, kFileUnreadable);
  return bytes;
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  struct stat existing {};
  const bool exists = stat(path_.c_str(), &existing) == 0;
  if (const std::optional<int> open_already = descriptor_named(path_)) {
    // Opening it anew, or replacing the file behind it, would erase what ">>" was told to keep.
    std::fflush(stdout);
    descriptor_ = fcntl(*open_already, F_DUPFD_CLOEXEC, 0);
  } else if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    if (exists) {
      if (access(path_.c_str(), W_OK) != 0) fail();
      target_ = std::filesystem::canonical(path_);  // replace what a link points to, not the link
    }
    static std::atomic<unsigned> serial;
    temporary_ = std::filesystem::path(target_).replace_filename(
        fmt::format(".cradle-{}-{}.part", getpid(), serial++));
    descriptor_ = open_nameless_beside(target_);
    nameless_ = descriptor_ >= 0;
    if (!nameless_) descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ >= 0 && exists) fchmod(descriptor_, existing.st_mode & 0777);
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::fail() const { fail_on_file(path_, kFileUnwritable); }

void OutputFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > kBufferBytes) flush();
  if (bytes.size() > kBufferBytes) {
    send(bytes);
  } else {
    buffer_ += bytes;
  }
}

void OutputFile::flush() {
  send(buffer_);
  buffer_.clear();
}

void OutputFile::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

void OutputFile::commit() {
  flush();
  if (!temporary_.empty() && fsync(descriptor_) != 0) fail();
  const std::string opened = fmt::format("/proc/self/fd/{}", descriptor_);
  if (nameless_ && linkat(AT_FDCWD, opened.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0)
    fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void require_writable(const std::string& path) {
  // Opening and closing a named pipe would end it for its reader.
  std::error_code unknown;
  if (!std::filesystem::is_fifo(path, unknown)) const OutputFile trial(path);
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace cradle
