#pragma once

// Unpacks a scan that comes as a gzip file or in a ZIP archive.

#include <optional>
#include <string>
#include <string_view>

#include "scans/formats/file_bytes.h"

namespace cradle {

struct UnpackedScan {
  FileBytes file;
  /// "gzip" or "zip".
  std::string compression;
  /// The scan's name within a ZIP archive.
  std::string entry;
};

bool is_archive(std::string_view bytes);

/// Unpacks the one scan in a gzip file or ZIP archive. Throws InputError if the archive is damaged, holds no
/// scan or several, or unpacks to more than a scan would.
UnpackedScan unpack_scan(std::string_view bytes);

}  // namespace cradle
