// Reads the records of a PLY file, in text or in binary of either byte order.

#include <atomic>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/formats.h"
#include "scans/formats/ply_header.h"
#include "scans/formats/triangles.h"
#include "scans/formats/words.h"

namespace cradle {
namespace {

const Message<Count, Text> kPlyPartRecords{"ply-part-records", "{} of element {}"};
const Message<Diagnostic, Count, Count> kPlyTextCutShort{
    "ply-text-cut-short", "the file is cut short: it promises {}, and ends after {} of them, at {} bytes."};
const Message<Diagnostic, Text> kPlyNumberUnreadable{"ply-number-unreadable",
                                                     "{} has {} where a number belongs."};
const Message<Diagnostic> kPlyRecordUnlikeHeader{
    "ply-record-unlike-header", "{}, or the line before it, does not have the values that the header lists."};
const Message<Diagnostic> kPlyTextPastCounts{"ply-text-past-counts",
                                             "{} has more data than the header's counts allow."};
const Message<Count, Count> kPlyBytesPastCounts{
    "ply-bytes-past-counts", "the header's counts need {} bytes, but the file has {}. It is damaged."};
const Message<Count> kPlyPlaceRecord{"ply-place-record", "the record before byte {}"};
const Message<Diagnostic, double> kPlyListLengthImpossible{"ply-list-length-impossible",
                                                           "{} has a list of {} values."};
const Message<Count, double, Count> kPlyCornerOutOfRange{"ply-corner-out-of-range",
                                                         "face {} uses point {}, and the file has {}."};
const Message<Count, Diagnostic> kPlyCountsPastSize{
    "ply-counts-past-size", "the file is cut short, or a count in it is wrong: {} bytes cannot hold {}."};

constexpr std::size_t kMostPlyPaddingBytes = 1024;

Diagnostic counted_records(const PlyElement& element) {
  return kPlyPartRecords(element.count, in_quotes(element.name));
}

/// The size of one record, if every face is a triangle and every other list is empty.
std::size_t usual_record_bytes(const PlyElement& element) {
  std::size_t bytes = 0;
  for (const PlyProperty& property : element.properties) {
    bytes += size_of(property.length_type.value_or(property.type));
    if (property.corners) bytes += 3 * size_of(property.type);
  }
  return bytes;
}

/// Vertices and faces, either where they lie in the file or as they were read from it.
struct PlyMesh {
  std::size_t vertices = 0;
  PointRun points_in_place;
  std::vector<Vec3> points;
  std::string_view triangles_in_place;
  std::vector<CornerNumbers> triangles;
};

/// A triangle is one byte for the count of 3, and four bytes for each corner.
constexpr std::size_t kPlyTriangleBytes = 13;

class PlyTextValues {
 public:
  PlyTextValues(std::string_view text, const PlyHeader& header) : words_(text, header.first_data_byte) {}

  double next(PlyType /*type*/, const PlyElement& element, std::size_t record) {
    const std::string_view word = words_.next();
    if (const std::optional<double> value = number_in(word)) return *value;
    if (words_.at_end()) {
      throw InputError(kPlyTextCutShort(counted_records(element), record, words_.offset()));
    }
    throw InputError(kPlyNumberUnreadable(place(), in_quotes(word)));
  }

  /// Requires the record to end with its line. A value too few or too many would otherwise shift every point
  /// after it.
  void end_record() {
    if (!trimmed(words_.rest_of_line()).empty()) {
      throw InputError(kPlyRecordUnlikeHeader(place()));
    }
  }

  void end_file() {
    if (!words_.next().empty()) throw InputError(kPlyTextPastCounts(place()));
  }

  [[nodiscard]] Diagnostic place() const { return words_.line(); }
  [[nodiscard]] double share_read() const { return words_.share_read(); }

 private:
  Words words_;
};

class PlyBinaryValues {
 public:
  PlyBinaryValues(std::string_view bytes, const PlyHeader& header)
      : bytes_(bytes), at_(header.first_data_byte), big_endian_(header.big_endian) {}

  double next(PlyType type, const PlyElement& element, std::size_t record) {
    if (size_of(type) > bytes_.size() - at_) {
      const std::size_t later = (element.count - record - 1) * usual_record_bytes(element);
      refuse_cut_short(counted_records(element), at_ + size_of(type) + later, bytes_.size());
    }
    switch (type) {
      case PlyType::int8:
        return take<std::int8_t>();
      case PlyType::uint8:
        return take<std::uint8_t>();
      case PlyType::int16:
        return take<std::int16_t>();
      case PlyType::uint16:
        return take<std::uint16_t>();
      case PlyType::int32:
        return take<std::int32_t>();
      case PlyType::uint32:
        return take<std::uint32_t>();
      case PlyType::float32:
        return take<float>();
      default:
        return take<double>();
    }
  }

  void end_record() {}

  void end_file() const {
    if (bytes_.size() - at_ > kMostPlyPaddingBytes) {
      throw InputError(kPlyBytesPastCounts(at_, bytes_.size()));
    }
  }

  [[nodiscard]] Diagnostic place() const { return kPlyPlaceRecord(at_); }
  [[nodiscard]] double share_read() const { return static_cast<double>(at_) / bytes_.size(); }

  /// Uses vertices where they lie, if they are laid out as a PointRun.
  bool take_vertices_whole(const PlyElement& element, PlyMesh& mesh) {
    if (element.count != mesh.vertices) return false;
    const auto& properties = element.properties;
    const auto x = std::ranges::find(properties, 0, &PlyProperty::axis);
    if (properties.end() - x < 3 || x->type < PlyType::float32 || !fits(element)) return false;
    if (x[1].axis != 1 || x[2].axis != 2 || x[1].type != x->type || x[2].type != x->type) return false;
    if (std::ranges::any_of(properties, [](const PlyProperty& one) { return one.length_type.has_value(); })) {
      return false;
    }
    const std::size_t before_x = usual_record_bytes({"", 0, {properties.begin(), x}});
    const std::size_t stride = usual_record_bytes(element);
    mesh.points_in_place = {bytes_.data() + at_ + before_x, element.count, stride,
                            x->type == PlyType::float64};
    at_ += element.count * stride;
    return true;
  }

  /// Uses faces where they lie, if all are triangles with valid corners. They are checked on all cores.
  bool take_triangles_whole(const PlyElement& element, PlyMesh& mesh) {
    constexpr std::size_t kShare = 65536;
    if (element.properties.size() != 1 || !fits(element)) return false;
    if (!mesh.triangles_in_place.empty() || !mesh.triangles.empty()) return false;
    const PlyProperty& list = element.properties[0];
    if (!list.corners || usual_record_bytes(element) != kPlyTriangleBytes ||
        (list.type != PlyType::int32 && list.type != PlyType::uint32))
      return false;
    std::atomic<bool> sound = true;
    in_parallel((element.count + kShare - 1) / kShare, [&](std::size_t share) {
      const char* end =
          bytes_.data() + at_ + std::min(element.count, (share + 1) * kShare) * kPlyTriangleBytes;
      std::uint32_t highest = 0;
      int not_three = 0;
      for (const char* face = bytes_.data() + at_ + share * kShare * kPlyTriangleBytes; face < end;
           face += kPlyTriangleBytes) {
        not_three |= face[0] ^ 3;
        highest = std::max(
            highest, std::max({load_number<std::uint32_t>(face + 1), load_number<std::uint32_t>(face + 5),
                               load_number<std::uint32_t>(face + 9)}));
      }
      if (not_three != 0 || highest >= mesh.vertices) sound = false;
    });
    if (!sound) return false;
    mesh.triangles_in_place = bytes_.substr(at_, element.count * kPlyTriangleBytes);
    at_ += element.count * kPlyTriangleBytes;
    return true;
  }

 private:
  template <typename Number>
  double take() {
    return load_number<Number>(bytes_.data() + std::exchange(at_, at_ + sizeof(Number)), big_endian_);
  }

  [[nodiscard]] bool fits(const PlyElement& element) const {
    return !big_endian_ && element.count * usual_record_bytes(element) <= bytes_.size() - at_;
  }

  std::string_view bytes_;
  std::size_t at_;
  bool big_endian_;
};

template <typename Values>
void read_ply_records(Values& values, const PlyElement& element, PlyMesh& mesh, const Progress& progress) {
  if (element.properties.empty()) return;
  if (element.is_vertex()) mesh.points.reserve(mesh.vertices);
  for (std::size_t record = 0; record < element.count; ++record) {
    Vec3 point = Vec3::Zero();
    for (const PlyProperty& property : element.properties) {
      const double value = values.next(property.length_type.value_or(property.type), element, record);
      if (property.axis >= 0) {
        if (is_out_of_range(value)) refuse_coordinate(values.place());
        point[property.axis] = value;
      }
      if (!property.length_type) continue;
      if (!(value >= 0 && value <= UINT32_MAX) || value != std::floor(value)) {
        throw InputError(kPlyListLengthImpossible(values.place(), value));
      }
      const auto length = static_cast<std::size_t>(value);
      CornerNumbers fan{};
      for (std::size_t i = 0; i < length; ++i) {
        const double item = values.next(property.type, element, record);
        if (!property.corners) continue;
        if (!(item >= 0 && item < mesh.vertices)) {
          throw InputError(kPlyCornerOutOfRange(record + 1, item, mesh.vertices));
        }
        fan = {i == 1 ? fan[2] : fan[0], fan[2], static_cast<std::uint32_t>(item)};
        if (i >= 2) mesh.triangles.push_back(fan);
      }
    }
    values.end_record();
    if (element.is_vertex()) mesh.points.push_back(point);
    if (progress && (record + 1) % PointCloud::kLongestRun == 0) progress(kReadingStage, values.share_read());
  }
}

/// Refuses counts that the file cannot hold, before any time is spent on them.
void check_ply_size(const PlyHeader& header, std::size_t bytes) {
  std::size_t least = header.first_data_byte;
  std::size_t usual = header.first_data_byte;
  for (const PlyElement& element : header.elements) {
    for (const PlyProperty& property : element.properties) {
      least += element.count * (header.binary ? size_of(property.length_type.value_or(property.type)) : 1);
    }
    usual += element.count * usual_record_bytes(element);
  }
  if (least <= bytes) return;
  Diagnostics counts;
  for (const PlyElement& element : header.elements) {
    if (counts.size() < 4) counts.push_back(counted_records(element));
  }
  if (header.binary) refuse_cut_short(listed(counts, " and "), usual, bytes);
  throw InputError(kPlyCountsPastSize(bytes, listed(counts, " and ")));
}

}  // namespace

void read_ply(std::string_view bytes, Scan& scan, const Progress& progress) {
  const PlyHeader header = read_ply_header(bytes);
  scan.format = ScanFormat::ply;
  scan.binary = header.binary;
  check_ply_size(header, bytes.size());
  check_point_count(header.vertices);
  PlyMesh mesh{.vertices = header.vertices};
  if (header.binary) {
    PlyBinaryValues values(bytes, header);
    for (const PlyElement& element : header.elements) {
      if (!values.take_vertices_whole(element, mesh) && !values.take_triangles_whole(element, mesh))
        read_ply_records(values, element, mesh, progress);
    }
    values.end_file();
  } else {
    PlyTextValues values(bytes, header);
    for (const PlyElement& element : header.elements) read_ply_records(values, element, mesh, progress);
    values.end_file();
  }

  scan.points.add(mesh.points_in_place);
  const PointRun points =
      mesh.points.empty() ? mesh.points_in_place : add_as_one_run(std::move(mesh.points), scan.points);
  IndexedFaces faces;
  if (!mesh.triangles_in_place.empty()) {
    faces.add(points, mesh.triangles_in_place.data() + 1, mesh.triangles_in_place.size() / kPlyTriangleBytes,
              kPlyTriangleBytes);
  }
  faces.add(points, std::move(mesh.triangles));
  std::move(faces).give_to(scan);
}

}  // namespace cradle
