#include "scans/scan.h"

#include <fmt/core.h>

#include <limits>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats.h"
#include "scans/words.h"

namespace cradle {
namespace {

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
  throw InputError(fmt::format("{} has a control character, code {}. Remove it, or export the scan again.",
                               line_of(bytes, control), static_cast<int>(*control)));
}

/// UTF-16 or UTF-32 with one byte a character. Numbers and keywords are ASCII, so the rest may be lost.
template <typename Unit>
std::string narrowed_text(std::string_view bytes, bool big_endian) {
  std::string text;
  text.reserve(bytes.size() / sizeof(Unit));
  for (std::size_t at = 0; at + sizeof(Unit) <= bytes.size(); at += sizeof(Unit)) {
    const auto code = load_number<Unit>(bytes.data() + at, big_endian);
    if (code != 0xFEFF) text += code < 0x80 ? static_cast<char>(code) : '?';
  }
  return text;
}

/// Empty unless the bytes are wide text, with or without a byte-order mark.
std::string text_if_wide(std::string_view bytes) {
  for (const auto narrow : {narrowed_text<char32_t>, narrowed_text<char16_t>}) {
    for (const bool big_endian : {false, true}) {
      const std::string start = narrow(bytes.substr(0, kTellingBytes), big_endian);
      const auto lost = static_cast<std::size_t>(std::ranges::count(start, '?'));
      if (looks_like_text(start) && 4 * lost < start.size()) return narrow(bytes, big_endian);
    }
  }
  return {};
}

void refuse_other_kinds(std::string_view bytes) {
  for (const auto& [mark, kind] : {std::pair{"PK\3\4"sv, "a ZIP archive or a workbook"},
                                   {"\x1F\x8B\x08"sv, "a gzip archive"},
                                   {"7z\xBC\xAF"sv, "a 7-Zip archive"},
                                   {"%PDF-"sv, "a PDF document"},
                                   {"\x89PNG"sv, "a picture"},
                                   {"\xFF\xD8\xFF"sv, "a picture"},
                                   {"ISO-10303-21"sv, "a STEP model"}}) {
    if (bytes.starts_with(mark)) {
      throw InputError(fmt::format("this is {}. Give the scan itself, as STL, PLY, ASC or G3D.", kind));
    }
  }
}

void read_any_format(const FileBytes& file, Scan& scan, const Progress& progress) {
  const std::string_view bytes = file.all();
  if (bytes.size() > kMostScanBytes) {
    throw InputError(fmt::format("the file is larger than the limit of {} GiB.", kMostScanBytes >> 30U));
  }
  if (bytes.starts_with(kG3dMark)) return read_g3d(bytes, scan);
  refuse_other_kinds(bytes);

  // A binary STL has no mark, and its header may begin with any word.
  const bool sized_as_stl =
      bytes.size() > kStlHeaderBytes &&
      bytes.size() == kStlHeaderBytes + kStlFacetBytes * load_number<std::uint32_t>(bytes.data() + 80);
  if (sized_as_stl && !looks_like_text(bytes)) return read_binary_stl(file, scan, progress);

  const auto wide = std::make_shared<const std::string>(text_if_wide(bytes));
  std::string_view text = wide->empty() ? bytes : *wide;
  while (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) throw InputError("the file is empty. Export the scan again.");
  const std::string start = lower_case(text.substr(first, 6));
  if (start.starts_with("ply") && trimmed(start.substr(3, 1)).empty()) {
    read_ply(text, scan, progress);
    if (scan.binary) scan.points.keep(wide);
    return;
  }
  if (!looks_like_text(text)) {
    refuse_spoilt_text(text);
    return read_binary_stl(file, scan, progress);
  }

  scan.binary = false;
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // the end-of-file mark of DOS programs
  const bool solid = start.starts_with("solid") &&
                     (trimmed(start.substr(5)).empty() ||
                      lower_case(text.substr(first, kTellingBytes)).find("facet") != std::string::npos);
  (solid ? read_text_stl : read_point_list)(text, scan, progress);
}

/// The box is not finite if a point is not.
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

void find_bounds(Scan& scan) {
  const std::vector<PointRun>& runs = scan.points.runs();
  std::vector<Eigen::AlignedBox3d> boxes(runs.size());
  in_parallel(runs.size(), [&](std::size_t i) {
    boxes[i] = runs[i].doubles ? box_of_run<double>(runs[i]) : box_of_run<float>(runs[i]);
  });
  const auto usable = [](const Vec3& point) { return (point.array().abs() <= kLargestCoordinate).all(); };
  Eigen::AlignedBox3d whole;
  std::size_t before = 0;
  for (std::size_t i = 0; i < runs.size(); before += runs[i++].count) {
    if (!usable(boxes[i].min()) || !usable(boxes[i].max())) {
      std::size_t bad = 0;
      while (bad + 1 < runs[i].count && usable(runs[i][bad])) ++bad;
      refuse_coordinate(fmt::format("point {}", before + bad + 1));
    }
    whole.extend(boxes[i]);
  }
  scan.min = whole.min();
  scan.max = whole.max();
}

Scan scan_in(const FileBytes& file, const std::string& name, const Progress& progress) {
  Scan scan;
  scan.name = name;
  scan.points.keep(file.memory());
  try {
    read_any_format(file, scan, progress);
    if (scan.points.size() == 0) throw InputError("the file is empty: it holds no points.");
    find_bounds(scan);
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
  return scan;
}

}  // namespace

std::string_view name_of(ScanFormat format) {
  return std::array{"stl"sv, "ply"sv, "asc"sv, "g3d"sv}[static_cast<std::size_t>(format)];
}

void refuse_cut_short(std::string_view what, std::size_t needed_bytes, std::size_t bytes) {
  throw InputError(fmt::format(
      "the file is cut short, or a count in it is wrong: it needs {} bytes for {}, and has {}. Copy or "
      "export it again.",
      needed_bytes, what, bytes));
}

void refuse_coordinate(std::string_view place) {
  throw InputError(fmt::format(
      "{} has a coordinate that is not a finite number under {:g}. Export the scan without invalid points.",
      place, kLargestCoordinate));
}

void check_point_count(std::size_t count) {
  if (count > kMostScanPoints) {
    throw InputError(fmt::format("the scan has more than the limit of {} million points. Thin it.",
                                 kMostScanPoints / 1'000'000));
  }
}

Scan read_scan_bytes(std::string_view bytes, const std::string& name, const Progress& progress) {
  return scan_in(FileBytes(bytes), name, progress);
}

Scan read_scan(const std::string& path, const Progress& progress, const std::string& name) {
  return scan_in(FileBytes::open(path), name.empty() ? path : name, progress);
}

}  // namespace cradle
