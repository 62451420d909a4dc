#include "scans/formats/file_bytes.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "core/digest.h"
#include "core/error.h"
#include "core/files.h"
#include "scans/formats/cut_short.h"
#include "scans/large_pages.h"
#include "scans/parallel.h"

namespace cradle {
namespace {

const Message<> kScanCutShortWhileRead{"scan-cut-short-while-read",
                                       "the file was cut short while it was being read.",
                                       "Wait until it is written."};
const Message<Text> kScanReadFailed{"scan-read-failed", "The scan cannot be read: {}."};
const Message<Text> kScanCannotBeMapped{"scan-cannot-be-mapped", "cannot be read: {}."};
const Message<> kScanChangedWhileRead{"scan-changed-while-read", "the file changed while it was being read.",
                                      "Wait until it is written, and try again."};
const Message<> kScanIsDevice{"scan-is-device", "this is a device, not a scan file."};

constexpr std::size_t kMostPipedBytes = std::size_t{2} << 30U;
constexpr std::size_t kLeastMappedBytes = 4'000'000;
constexpr std::size_t kMostCopiedBytes = 80'000'000;
constexpr std::size_t kCopiedAtOnce = std::size_t{2} << 20U;

void read_exactly(int descriptor, std::size_t offset, std::size_t count, char* into) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t got = pread(descriptor, into + done, count - done, static_cast<off_t>(offset + done));
    if (got == 0) throw InputError(kScanCutShortWhileRead());
    if (got < 0 && errno != EINTR) throw SystemError(kScanReadFailed(std::generic_category().message(errno)));
    if (got > 0) done += static_cast<std::size_t>(got);
  }
}

FileBytes copy_of_file(int descriptor, std::size_t from, std::size_t size) {
  const std::shared_ptr<void> memory = fresh_pages(size);
  auto* bytes = static_cast<char*>(memory.get());
  in_parallel((size + kCopiedAtOnce - 1) / kCopiedAtOnce, [&](std::size_t piece) {
    const std::size_t offset = piece * kCopiedAtOnce;
    read_exactly(descriptor, from + offset, std::min(kCopiedAtOnce, size - offset), bytes + offset);
  });
  return FileBytes({bytes, size}, memory);
}

[[noreturn]] void refuse_changed_scan(const std::string& path) {
  throw InputError(kScanChangedWhileRead().at(path));
}

}  // namespace

struct FileBytes::Mapped {
  Mapped(std::string name, int opened)
      : path(std::move(name)), descriptor(opened), stamp(stamp_of_file(opened)) {}
  Mapped(const Mapped&) = delete;
  Mapped& operator=(const Mapped&) = delete;
  ~Mapped() { close(descriptor); }

  void require_unchanged() const {
    if (stamp_of_file(descriptor) != stamp) refuse_changed_scan(path);
  }

  std::string path;
  int descriptor;
  FileStamp stamp;
};

FileBytes FileBytes::open(const std::string& path) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (exists && (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)))
    throw InputError(kScanIsDevice().at(path));
  const int opened = exists && S_ISREG(status.st_mode) && status.st_size > 0
                         ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC)
                         : -1;
  if (opened < 0) {
    // This is a pipe, or a file that cannot be opened, for which read_file gives the cause.
    const auto piped = std::make_shared<const std::string>(read_file(path, kMostPipedBytes));
    return FileBytes(*piped, piped);
  }
  const auto file = std::make_shared<const Mapped>(path, opened);
  const auto size = static_cast<std::size_t>(file->stamp.size);
  if (size == 0) refuse_changed_scan(path);
  if (size < kLeastMappedBytes) {
    try {
      FileBytes copy = copy_of_file(opened, 0, size);
      file->require_unchanged();
      return copy;
    } catch (const InputError&) {
      refuse_changed_scan(path);
    }
  }
  void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, opened, 0);
  if (start == MAP_FAILED)
    throw SystemError(kScanCannotBeMapped(std::generic_category().message(errno)).at(path));
  const std::string_view bytes(static_cast<const char*>(start), size);
  watch_mapping(bytes, kScanChangedWhileRead().at(path));
  FileBytes mapped(bytes, std::shared_ptr<void>(start, [bytes](void* memory) {
                     forget_mapping(bytes);
                     munmap(memory, bytes.size());
                   }));
  mapped.mapped_ = file;
  return mapped;
}

void FileBytes::require_unchanged() const {
  if (mapped_) mapped_->require_unchanged();
}

std::string FileBytes::sha256() const {
  Sha256 sum;
  std::vector<char> buffer;
  try {
    for (std::size_t offset = 0; offset < bytes_.size(); offset += kCopiedAtOnce) {
      const std::size_t count = std::min(kCopiedAtOnce, bytes_.size() - offset);
      sum.add({passing(offset, count, buffer), count});
    }
  } catch (const InputError&) {
    refuse_changed_scan(mapped_->path);
  }
  require_unchanged();
  return sum.hex();
}

FileBytes FileBytes::part(std::string_view bytes) const {
  FileBytes file = *this;
  file.bytes_ = bytes;
  file.offset_in_file_ += bytes.data() - bytes_.data();
  return file;
}

FileBytes FileBytes::resident() const {
  if (!mapped_ || bytes_.size() > kMostCopiedBytes) return *this;
  return copy_of_file(mapped_->descriptor, offset_in_file_, bytes_.size());
}

const char* FileBytes::passing(std::size_t offset, std::size_t count, std::vector<char>& buffer) const {
  if (!mapped_) return bytes_.data() + offset;
  if (buffer.size() < count) buffer.resize(count);
  read_exactly(mapped_->descriptor, offset_in_file_ + offset, count, buffer.data());
  return buffer.data();
}

}  // namespace cradle
