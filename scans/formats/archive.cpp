#include "scans/formats/archive.h"

#include <zip.h>
#include <zlib.h>

#include <algorithm>
#include <new>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/large_pages.h"

namespace cradle {
namespace {

const Message<Count> kArchiveUnpacksTooLarge{"archive-unpacks-too-large",
                                             "the archive unpacks to more than the limit of {} GiB.",
                                             "If it is a scan, unpack it first."};
const Message<Count> kArchivePackedTooTightly{
    "archive-packed-too-tightly", "the archive unpacks to more than the limit of {} times its size.",
    "If it is a scan, unpack it first."};
const Message<Count> kGzipCutShort{"gzip-cut-short", "the gzip file is cut short, after {} bytes.",
                                   "Copy it again."};
const Message<Count> kGzipDamaged{"gzip-damaged", "the gzip file is damaged, at or before byte {}.",
                                  "Copy it again."};
const Message<> kZipLacksFileList{"zip-lacks-file-list",
                                  "the ZIP archive is cut short or damaged: it has no list of files.",
                                  "Copy it again."};
const Message<> kZipEmpty{"zip-empty", "the ZIP archive is empty.", "Pack the scan again."};
const Message<Count> kZipTooManyFiles{"zip-too-many-files", "the ZIP archive holds more than {} files.",
                                      "Give the scan alone."};
const Message<> kZipHasPassword{"zip-has-password", "the ZIP archive has a password.",
                                "Unpack the scan first."};
const Message<> kZipNotDeflated{"zip-not-deflated",
                                "the ZIP archive is packed by another method than Deflate.",
                                "Unpack the scan first."};
const Message<> kZipDamaged{"zip-damaged", "the ZIP archive is cut short or damaged.", "Copy it again."};
const Message<> kScanIsExcelWorkbook{"scan-is-excel-workbook", "this is an Excel workbook.",
                                     "Save the sheet of points as CSV."};
const Message<> kScanIsOpendocument{"scan-is-opendocument", "this is an OpenDocument workbook or text.",
                                    "Save the sheet of points as CSV."};
const Message<Diagnostic> kZipHoldsNoScan{"zip-holds-no-scan", "the ZIP archive holds no scan, only {}."};
const Message<Count, Diagnostic> kZipHoldsSeveralScans{
    "zip-holds-several-scans", "the ZIP archive holds {} files that may be scans: {}.",
    "Unpack it, and give one of them."};
const Message<Count> kZipMoreFiles{"zip-more-files", "and {} more"};

constexpr std::string_view kGzipMark = "\x1F\x8B\x08";
constexpr std::size_t kMostUnpackedBytes = std::size_t{2} << 30U;
/// Scans pack to between a half and a twentieth of their size.
constexpr std::size_t kMostPackingRatio = 100;
constexpr std::size_t kUnpackedRegardless = std::size_t{16} << 20U;
constexpr std::size_t kUnpackedAtOnce = std::size_t{1} << 20U;
constexpr std::size_t kMostZipEntries = 1000;
constexpr std::size_t kLargestReadme = 1 << 16;

std::size_t most_unpacked_from(std::size_t packed) {
  return std::min(kMostUnpackedBytes, kUnpackedRegardless + kMostPackingRatio * packed);
}

void check_unpacked_size(std::size_t unpacked, std::size_t packed) {
  if (unpacked <= most_unpacked_from(packed)) return;
  throw InputError(unpacked > kMostUnpackedBytes ? kArchiveUnpacksTooLarge(kMostUnpackedBytes >> 30U)
                                                 : kArchivePackedTooTightly(kMostPackingRatio));
}

FileBytes gunzipped(std::string_view bytes) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);

  // The last four bytes give the size, unless the file is cut short or is several joined.
  const std::size_t stated = bytes.size() < 8 ? 0 : load_number<std::uint32_t>(&bytes[bytes.size() - 4]);
  std::size_t room = std::min(stated, most_unpacked_from(bytes.size())) + 1;
  std::shared_ptr<void> memory = fresh_pages(room);
  std::size_t taken = 0;
  std::size_t size = 0;
  while (true) {
    if (size == room) {
      room = std::min(2 * room + kUnpackedAtOnce, kMostUnpackedBytes + 1);
      const std::shared_ptr<void> smaller = std::exchange(memory, fresh_pages(room));
      std::memcpy(memory.get(), smaller.get(), size);
    }
    const std::size_t offered = std::min(kUnpackedAtOnce, bytes.size() - taken);
    const std::size_t wanted = std::min(kUnpackedAtOnce, room - size);
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data() + taken));
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = static_cast<Bytef*>(memory.get()) + size;
    stream.avail_out = static_cast<uInt>(wanted);
    const int state = inflate(&stream, Z_NO_FLUSH);
    taken += offered - stream.avail_in;
    size += wanted - stream.avail_out;
    check_unpacked_size(size, taken);
    if (state == Z_STREAM_END && bytes.substr(taken).starts_with(kGzipMark)) {
      inflateReset(&stream);
    } else if (state == Z_STREAM_END && bytes.find_first_not_of('\0', taken) == std::string_view::npos) {
      return FileBytes({static_cast<const char*>(memory.get()), size}, memory);
    } else if (state == Z_BUF_ERROR) {
      throw InputError(kGzipCutShort(bytes.size()));
    } else if (state != Z_OK) {
      throw InputError(kGzipDamaged(taken));
    }
  }
}

struct ZipEntry {
  std::string name;
  zip_stat_t facts{};

  /// The entry's name in lower case, without its folder.
  [[nodiscard]] std::string file_name() const {
    return lower_case(name.substr(name.find_last_of("/\\") + 1));
  }
  [[nodiscard]] bool ends_in_one_of(std::string_view endings) const {
    const std::string file = file_name();
    return std::ranges::any_of(split(endings, ' '),
                               [&](const std::string& ending) { return file.ends_with("." + ending); });
  }
};

/// A ZIP or Zip64 archive in memory, read by libzip.
class ZipArchive {
 public:
  explicit ZipArchive(std::string_view bytes) : size_(bytes.size()) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source == nullptr) throw std::bad_alloc();
    zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (zip_) return;
    zip_source_free(source);
    throw InputError(kZipLacksFileList());
  }

  std::vector<ZipEntry> entries() {
    const auto count = static_cast<std::size_t>(zip_get_num_entries(zip_.get(), 0));
    if (count == 0) throw InputError(kZipEmpty());
    if (count > kMostZipEntries) {
      throw InputError(kZipTooManyFiles(kMostZipEntries));
    }
    std::vector<ZipEntry> all(count);
    for (std::size_t index = 0; index < count; ++index) {
      require_sound(zip_stat_index(zip_.get(), index, 0, &all[index].facts) == 0);
      all[index].name = all[index].facts.name;
    }
    return all;
  }

  FileBytes unpacked(const ZipEntry& entry) {
    if (entry.facts.encryption_method != ZIP_EM_NONE) throw InputError(kZipHasPassword());
    if (entry.facts.comp_method != ZIP_CM_STORE && entry.facts.comp_method != ZIP_CM_DEFLATE)
      throw InputError(kZipNotDeflated());
    const std::size_t size = entry.facts.size;
    check_unpacked_size(size, std::min<std::size_t>(entry.facts.comp_size, size_));
    const std::shared_ptr<void> memory = fresh_pages(size + 1);
    char* const start = static_cast<char*>(memory.get());
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(zip_.get(), entry.facts.index, 0), zip_fclose);
    require_sound(file != nullptr);
    // The checksum is compared only when a read finds the end, so one more byte is asked for.
    require_sound(zip_fread(file.get(), start, size) == static_cast<zip_int64_t>(size) &&
                  zip_fread(file.get(), start + size, 1) == 0);
    return FileBytes({start, size}, memory);
  }

 private:
  static void require_sound(bool is_sound) {
    if (!is_sound) throw InputError(kZipDamaged());
  }

  std::size_t size_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
};

/// Several kinds of document are ZIP archives inside.
void refuse_zipped_document(const std::vector<ZipEntry>& entries) {
  const auto has = [&](std::string_view start) {
    return std::ranges::any_of(entries, [&](const ZipEntry& entry) { return entry.name.starts_with(start); });
  };
  if (has("xl/workbook")) throw InputError(kScanIsExcelWorkbook());
  if (has("mimetype") && has("content.xml")) throw InputError(kScanIsOpendocument());
  if (has("[Content_Types].xml")) refuse_format(has("3D/") ? "a 3MF model" : "an Office document");
}

/// Whether the entry is a folder, a file that an operating system adds, or a picture or report that comes
/// with a scan.
bool is_no_scan(const ZipEntry& entry) {
  const std::string file = entry.file_name();
  return file.empty() || file.starts_with('.') || entry.name.find("__MACOSX") != std::string::npos ||
         entry.facts.size == 0 ||
         entry.ends_in_one_of(
             "mtl png jpg jpeg bmp gif tif tiff pdf md htm html rtf doc docx xml json toml ini "
             "log url db md5 sha256");
}

/// A short list of probed points is as small as a readme, but is mostly digits.
bool is_readme(ZipArchive& archive, const ZipEntry& entry) {
  if (entry.facts.size > kLargestReadme || entry.ends_in_one_of("stl ply obj g3d asc xyz csv msr"))
    return false;
  const FileBytes file = archive.unpacked(entry);
  const auto digits =
      std::ranges::count_if(file.all(), [](char letter) { return letter >= '0' && letter <= '9'; });
  return digits < 100 || 5 * digits < std::ssize(file.all());
}

Diagnostic names_of_entries(const std::vector<ZipEntry>& entries) {
  constexpr std::size_t kNamed = 6;
  std::vector<Argument> names;
  for (std::size_t i = 0; i < std::min(kNamed, entries.size()); ++i)
    names.emplace_back(in_quotes(entries[i].name));
  if (entries.size() > kNamed) names.emplace_back(kZipMoreFiles(entries.size() - kNamed));
  return listed(names, ", ");
}

UnpackedScan unzipped(std::string_view bytes) {
  ZipArchive archive(bytes);
  const std::vector<ZipEntry> entries = archive.entries();
  refuse_zipped_document(entries);
  std::vector<ZipEntry> scans = entries;
  std::erase_if(scans, is_no_scan);
  if (scans.size() > 1)
    std::erase_if(scans, [&](const ZipEntry& entry) { return is_readme(archive, entry); });
  if (scans.empty()) throw InputError(kZipHoldsNoScan(names_of_entries(entries)));
  if (scans.size() > 1) {
    throw InputError(kZipHoldsSeveralScans(scans.size(), names_of_entries(scans)));
  }
  return {.file = archive.unpacked(scans[0]), .compression = "zip", .entry = scans[0].name};
}

}  // namespace

bool is_archive(std::string_view bytes) {
  return bytes.starts_with(kGzipMark) || bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

UnpackedScan unpack_scan(std::string_view bytes) {
  if (bytes.starts_with(kGzipMark)) return {.file = gunzipped(bytes), .compression = "gzip"};
  return unzipped(bytes);
}

}  // namespace cradle
