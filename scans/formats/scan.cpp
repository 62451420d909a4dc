#include "scans/formats/scan.h"

#include <limits>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/archive.h"
#include "scans/formats/formats.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Diagnostic, Count> kScanHasControlCharacter{"scan-has-control-character",
                                                          "{} has a control character, code {}.",
                                                          "Remove it, or export the scan again."};
const Message<Count> kScanFileTooLarge{"scan-file-too-large", "the file is larger than the limit of {} GiB."};
const Message<> kArchiveWithinArchive{"archive-within-archive", "this is an archive within an archive.",
                                      "Unpack it first."};
const Message<> kScanFileEmpty{"scan-file-empty", "the file is empty.", "Export the scan again."};
const Message<Count> kScanPlacePoint{"scan-place-point", "point {}"};
const Message<> kScanHoldsNoPoints{"scan-holds-no-points", "the file is empty: it holds no points."};
const Message<> kScanWhollyUnmeasured{"scan-wholly-unmeasured",
                                      "no point in the file was measured: all are NaN or empty."};
const Message<> kColumnsNamedForMesh{"columns-named-for-mesh",
                                     "the choice of columns was not used, since this file is not a table.",
                                     "Leave the columns out."};
const Message<Count, Diagnostic, Count> kScanCutShort{
    "scan-cut-short",
    "the file is cut short, or a count in it is wrong: it needs {} bytes for {}, and has {}.",
    "Copy or export it again."};
const Message<Count, Diagnostic> kScanCutShortWithinLine{
    "scan-cut-short-within-line", "the file is cut short: it ends after {} bytes, within {}."};
const Message<Diagnostic, double> kScanCoordinateNotFinite{
    "scan-coordinate-not-finite", "{} has a coordinate that is not a finite number under {:g}.",
    "Export the scan without invalid points."};
const Message<Count> kScanTooManyPoints{"scan-too-many-points",
                                        "the scan has more than the limit of {} million points.", "Thin it."};

using namespace std::string_view_literals;

constexpr std::size_t kTellingBytes = 1024;

bool is_control(char letter) {
  return static_cast<unsigned char>(letter) < ' ' && "\t\n\r\f\x1A"sv.find(letter) == std::string::npos;
}

bool looks_like_text(std::string_view bytes) {
  return std::ranges::none_of(bytes.substr(0, kTellingBytes), is_control);
}

/// Text with a stray control character would otherwise be reported as a damaged binary STL.
void refuse_spoilt_text(std::string_view bytes) {
  const std::string_view start = bytes.substr(0, kTellingBytes);
  const auto digits =
      std::ranges::count_if(start, [](char letter) { return letter >= '0' && letter <= '9'; });
  if (digits < 100 || digits < 3 * std::ranges::count_if(start, is_control)) return;
  const char* control = &*std::ranges::find_if(start, is_control);
  throw InputError(kScanHasControlCharacter(line_of(bytes, control), static_cast<unsigned char>(*control)));
}

/// Converts UTF-16 or UTF-32 to UTF-8. No number or known heading has a character past U+FFFF, so those may
/// be lost.
template <typename Unit>
std::string narrowed_text(std::string_view bytes, bool big_endian) {
  std::string text;
  text.reserve(bytes.size() / sizeof(Unit));
  const auto add = [&](unsigned bits) { text += static_cast<char>(bits); };
  for (std::size_t at = 0; at + sizeof(Unit) <= bytes.size(); at += sizeof(Unit)) {
    unsigned code = load_number<Unit>(bytes.data() + at, big_endian);
    if (code == 0xFEFF) continue;
    if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
    if (code < 0x80) {
      add(code);
      continue;
    }
    if (code >= 0x800) add(0xE0U | code >> 12U);
    add(code >= 0x800 ? 0x80U | (code >> 6U & 0x3FU) : 0xC0U | code >> 6U);
    add(0x80U | (code & 0x3FU));
  }
  return text;
}

/// Converts a file of UTF-16 or UTF-32 text, with or without a byte-order mark, to UTF-8. Any other file is
/// returned as it is.
FileBytes narrowed(const FileBytes& file) {
  for (const auto narrow : {narrowed_text<char32_t>, narrowed_text<char16_t>}) {
    for (const bool big_endian : {false, true}) {
      const std::string start = narrow(file.all().substr(0, kTellingBytes), big_endian);
      const auto plain = std::ranges::count_if(start, [](unsigned char byte) { return byte < 0x80; });
      const auto others = std::ranges::count_if(start, [](unsigned char byte) { return byte >= 0xC0; });
      if (!looks_like_text(start) || 3 * others >= plain) continue;
      const auto text = std::make_shared<const std::string>(narrow(file.all(), big_endian));
      return FileBytes(*text, text);
    }
  }
  return file;
}

/// Makes the scan keep the file's bytes alive, for a format whose points are used where they lie.
std::string_view kept_bytes(const FileBytes& file, Scan& scan) {
  const FileBytes resident = file.resident();
  scan.points.keep(resident.memory());
  return resident.all();
}

void read_any_format(const FileBytes& file, std::string_view columns, Scan& scan, const Progress& progress) {
  const std::string_view bytes = file.all();
  if (bytes.size() > kMostScanBytes) {
    throw InputError(kScanFileTooLarge(kMostScanBytes >> 30U));
  }
  if (bytes.starts_with(kG3dMark)) return read_g3d(kept_bytes(file, scan), scan);
  if (is_archive(bytes)) throw InputError(kArchiveWithinArchive());

  // A binary STL has no mark, and its header may begin with any word.
  if (!looks_like_text(bytes)) {
    if (bytes.size() > kStlHeaderBytes &&
        bytes.size() == kStlHeaderBytes + kStlFacetBytes * load_number<std::uint32_t>(bytes.data() + 80))
      return read_binary_stl(file, scan, progress);
    refuse_other_binary(bytes);
  }

  const FileBytes narrow = narrowed(file);
  std::string_view text = narrow.all();
  while (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) throw InputError(kScanFileEmpty());
  const std::string start = lower_case(text.substr(first, 6));
  if (start.starts_with("ply") && trimmed(start.substr(3, 1)).empty())
    return read_ply(kept_bytes(narrow.part(text), scan), scan, progress);
  refuse_other_text(text);
  if (!looks_like_text(text)) {
    refuse_spoilt_text(text);
    return read_binary_stl(file, scan, progress);
  }

  scan.binary = false;
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // the end-of-file mark of DOS programs
  const bool solid = start.starts_with("solid") &&
                     (trimmed(start.substr(5)).empty() ||
                      lower_case(text.substr(first, kTellingBytes)).find("facet") != std::string::npos);
  if (solid) return read_text_stl(narrow.part(text), scan, progress);
  if (starts_as_probing_results(text)) return read_probing_results(text, scan);
  if (starts_as_obj(text)) return read_obj(narrow.part(text), scan, progress);
  read_point_list(narrow.part(text), columns, scan, progress);
}

/// The bounding box of a run. The box is not finite if one of the points is not.
template <typename Number>
Eigen::AlignedBox3d box_of_run(const PointRun& run) {
  using Lanes = Eigen::Array<Number, 4, 1>;
  Lanes low = Lanes::Constant(std::numeric_limits<Number>::max());
  Lanes high = -low;
  Lanes poison = Lanes::Zero();
  for (std::size_t i = 0; i < run.count; ++i) {
    Lanes point = Lanes::Zero();
    // Four numbers are one load. The fourth is ignored, and the last point may have none after it.
    if (i + 1 < run.count) {
      std::memcpy(point.data(), run.first + i * run.stride, sizeof(Lanes));
    } else {
      point.template head<3>() = run.stored<Number>(i);
    }
    low = low.min(point);
    high = high.max(point);
    poison += point * 0;
  }
  return {Vec3((low + poison).template head<3>().template cast<double>()),
          Vec3(high.template head<3>().template cast<double>())};
}

/// The run's points without those that are NaN. `before` points come earlier in the file.
std::vector<Vec3> measured_points(const PointRun& run, std::size_t before) {
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < run.count; ++i) {
    const Vec3 point = run[i];
    if (point.hasNaN()) continue;
    if (is_out_of_range(point.cwiseAbs().maxCoeff())) refuse_coordinate(kScanPlacePoint(before + i + 1));
    points.push_back(point);
  }
  return points;
}

/// Finds the bounds, and on the way leaves out the points that are NaN.
void settle_points(Scan& scan) {
  const auto all = std::make_shared<const PointCloud>(std::exchange(scan.points, {}));
  scan.points.keep(all);
  const std::vector<PointRun>& runs = all->runs();
  std::vector<Eigen::AlignedBox3d> boxes(runs.size());
  in_parallel(runs.size(), [&](std::size_t i) {
    boxes[i] = runs[i].doubles ? box_of_run<double>(runs[i]) : box_of_run<float>(runs[i]);
  });
  const auto usable = [](const Vec3& point) { return (point.array().abs() <= kLargestCoordinate).all(); };
  Eigen::AlignedBox3d whole;
  std::size_t before = 0;
  for (std::size_t i = 0; i < runs.size(); before += runs[i++].count) {
    if (usable(boxes[i].min()) && usable(boxes[i].max())) {
      whole.extend(boxes[i]);
      scan.points.add(runs[i]);
      continue;
    }
    std::vector<Vec3> measured = measured_points(runs[i], before);
    for (const Vec3& point : measured) whole.extend(point);
    scan.unmeasured += runs[i].count - measured.size();
    scan.points.add(std::move(measured));
  }
  if (scan.points.size() == 0) {
    throw InputError(scan.unmeasured == 0 ? kScanHoldsNoPoints() : kScanWhollyUnmeasured());
  }
  scan.min = whole.min();
  scan.max = whole.max();
}

Scan scan_in(FileBytes file, const ReadOptions& options, const Progress& progress) {
  Scan scan;
  scan.name = options.name;
  std::string place = options.name;
  try {
    if (is_archive(file.all())) {
      const UnpackedScan unpacked = unpack_scan(file.all());
      file = unpacked.file;
      scan.compression = unpacked.compression;
      if (!unpacked.entry.empty()) place += ", " + in_quotes(unpacked.entry);
    }
    read_any_format(file, options.columns, scan, progress);
    settle_points(scan);
  } catch (const InputError& error) {
    throw InputError(error.diagnostic().at(place));
  }
  if (scan.format != ScanFormat::asc && !options.columns.empty())
    scan.warnings.push_back(kColumnsNamedForMesh());
  for (Diagnostic& warning : scan.warnings) warning = warning.at(place);
  return scan;
}

}  // namespace

std::string_view name_of(ScanFormat format) {
  return std::array{"stl"sv, "ply"sv, "asc"sv, "g3d"sv, "obj"sv, "msr"sv}[static_cast<std::size_t>(format)];
}

void refuse_cut_short(const Diagnostic& part, std::size_t needed_bytes, std::size_t bytes) {
  throw InputError(kScanCutShort(needed_bytes, part, bytes));
}

void refuse_cut_short_within(std::string_view text, std::string_view last_line) {
  throw InputError(kScanCutShortWithinLine(text.size(), quoted_line(text, last_line)));
}

void refuse_coordinate(const Diagnostic& place) {
  throw InputError(kScanCoordinateNotFinite(place, kLargestCoordinate));
}

void check_point_count(std::size_t count) {
  if (count > kMostScanPoints) {
    throw InputError(kScanTooManyPoints(kMostScanPoints / 1'000'000));
  }
}

Scan read_scan_bytes(std::string_view bytes, const ReadOptions& options, const Progress& progress) {
  return scan_in(FileBytes(bytes), options, progress);
}

Scan read_scan_bytes(std::string_view bytes, const std::string& name, const Progress& progress) {
  return read_scan_bytes(bytes, ReadOptions{.name = name}, progress);
}

Scan read_scan(const FileBytes& file, const ReadOptions& options, const Progress& progress) {
  return while_unchanged(file, [&] { return scan_in(file, options, progress); });
}

Scan read_scan(const std::string& path, const ReadOptions& options, const Progress& progress) {
  return read_scan(FileBytes::open(path),
                   {.name = options.name.empty() ? path : options.name, .columns = options.columns},
                   progress);
}

}  // namespace cradle
