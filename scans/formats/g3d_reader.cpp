// Reads the triangle meshes of GOM's G3D files. Each mesh is one of a linked list of views.

#include <set>

#include "core/error.h"
#include "scans/formats/formats.h"
#include "scans/formats/triangles.h"

namespace cradle {
namespace {

const Message<> kG3dPartHeader{"g3d-part-header", "its header"};
const Message<> kG3dPartViewHeader{"g3d-part-view-header", "a view's header"};
const Message<> kG3dPartAllRecords{"g3d-part-all-records", "the records of its views"};
const Message<Count, Text> kG3dPartRecords{"g3d-part-records", "{} {}"};
const Message<> kG3dHeaderDamaged{"g3d-header-damaged",
                                  "the G3D header is damaged: bytes 8 and 9 give no byte order."};
const Message<Count> kG3dViewHeaderTooShort{"g3d-view-header-too-short",
                                            "the view at byte {} is damaged: its header is too short."};
const Message<Count, Text, Count, Count> kG3dViewDamaged{
    "g3d-view-damaged",
    "the view is damaged at byte {}: its {} cannot have {} bytes each and start at byte {}."};
const Message<Count, Count> kG3dCornerOutOfRange{"g3d-corner-out-of-range",
                                                 "triangle {} uses a point past the {} in its view."};
const Message<> kG3dViewsInOtherFiles{"g3d-views-in-other-files",
                                      "this G3D file keeps its views in other files.",
                                      "Export the scan as one file, or as STL."};
const Message<Count, Count> kG3dTooManyViews{
    "g3d-too-many-views", "the file gives a count of {} views, which is past the limit of {}."};
const Message<Count> kG3dViewsNeverEnd{"g3d-views-never-end",
                                       "the file is damaged: its list of views has no end, at byte {}."};
const Message<Count, Count> kG3dViewsMissing{"g3d-views-missing",
                                             "the file is cut short: it has {} of its {} views."};
const Message<> kG3dLacksMesh{"g3d-lacks-mesh", "this G3D file holds no triangle mesh.",
                              "Export the polygonised scan."};

constexpr std::size_t kG3dHeaderBytes = 32;
constexpr std::size_t kViewStartBytes = 16;
constexpr std::size_t kMeshHeaderBytes = 168;
constexpr std::size_t kMostViews = 100'000;

struct G3dRecords {
  const char* first = nullptr;
  std::size_t count = 0;
  std::size_t size = 0;
};

class G3dFile {
 public:
  explicit G3dFile(std::string_view bytes) : bytes_(bytes) {
    need(kG3dPartHeader, kG3dHeaderBytes);
    big_endian_ = bytes[8] == 0;
    if (bytes[big_endian_ ? 9 : 8] != 1 || bytes[big_endian_ ? 8 : 9] != 0) {
      throw InputError(kG3dHeaderDamaged());
    }
  }

  /// Refuses a file that stops before byte `end`, where `part` ends.
  void need(const Message<>& part, std::size_t end) const {
    if (end > bytes_.size()) refuse_cut_short(part(), end, bytes_.size());
  }

  [[nodiscard]] std::size_t whole(std::size_t at) const {
    return load_number<std::uint32_t>(bytes_.data() + at, big_endian_);
  }

  void read_mesh(std::size_t view, Scan& scan, IndexedFaces& faces) {
    need(kG3dPartViewHeader, view + kMeshHeaderBytes);
    if (whole(view + 4) < kMeshHeaderBytes) {
      throw InputError(kG3dViewHeaderTooShort(view));
    }
    const G3dRecords points = records(view + 144, "points", 3 * sizeof(double));
    const G3dRecords triangles = records(view + 156, "triangles", 3 * sizeof(std::uint32_t));
    check_point_count(scan.points.size() + points.count);
    check_corners(triangles, points.count);
    if (!big_endian_) {
      const PointRun run{points.first, points.count, points.size, true};
      scan.points.add(run);
      return faces.add(run, triangles.first, triangles.count, triangles.size);
    }

    std::vector<Vec3> swapped(points.count);
    for (std::size_t i = 0; i < points.count; ++i) {
      for (int axis = 0; axis < 3; ++axis) {
        swapped[i][axis] = load_number<double>(points.first + i * points.size + axis * sizeof(double), true);
      }
    }
    std::vector<CornerNumbers> corners(triangles.count);
    for (std::size_t i = 0; i < triangles.count; ++i) {
      for (std::size_t corner = 0; corner < 3; ++corner)
        corners[i][corner] =
            load_number<std::uint32_t>(triangles.first + i * triangles.size + 4 * corner, true);
    }
    faces.add(add_as_one_run(std::move(swapped), scan.points), std::move(corners));
  }

 private:
  G3dRecords records(std::size_t at, std::string_view what, std::size_t least_size) {
    const std::size_t count = whole(at);
    const std::size_t offset = whole(at + 4);
    const std::size_t size = whole(at + 8);
    if (count == 0) return {};
    if (size < least_size || offset < kG3dHeaderBytes) {
      throw InputError(kG3dViewDamaged(at, what, size, offset));
    }
    const std::size_t end = offset + count * size;
    if (end > bytes_.size()) refuse_cut_short(kG3dPartRecords(count, what), end, bytes_.size());
    // Views that all claimed the same bytes would make a small file take any time to read.
    claimed_ += count * size;
    need(kG3dPartAllRecords, claimed_);
    return {bytes_.data() + offset, count, size};
  }

  void check_corners(const G3dRecords& triangles, std::size_t points) const {
    constexpr std::size_t kShare = 65536;
    in_parallel((triangles.count + kShare - 1) / kShare, [&](std::size_t share) {
      for (std::size_t i = share * kShare; i < std::min(triangles.count, (share + 1) * kShare); ++i) {
        for (std::size_t corner = 0; corner < 3; ++corner) {
          if (load_number<std::uint32_t>(triangles.first + i * triangles.size + 4 * corner, big_endian_) >=
              points) {
            throw InputError(kG3dCornerOutOfRange(i + 1, points));
          }
        }
      }
    });
  }

  std::string_view bytes_;
  bool big_endian_ = false;
  std::size_t claimed_ = 0;
};

}  // namespace

void read_g3d(std::string_view bytes, Scan& scan) {
  scan.format = ScanFormat::g3d;
  G3dFile file(bytes);
  const std::size_t views = file.whole(24);
  if (file.whole(20) == 0 && views > 1) {
    throw InputError(kG3dViewsInOtherFiles());
  }
  if (views > kMostViews) {
    throw InputError(kG3dTooManyViews(views, kMostViews));
  }
  std::set<std::size_t> seen;
  IndexedFaces faces;
  for (std::size_t view = file.whole(28); view != 0; view = file.whole(view)) {
    if (!seen.insert(view).second || seen.size() > kMostViews) {
      throw InputError(kG3dViewsNeverEnd(view));
    }
    file.need(kG3dPartViewHeader, view + kViewStartBytes);
    if (file.whole(view + 12) == 0) file.read_mesh(view, scan, faces);
  }
  if (seen.size() < views) {
    throw InputError(kG3dViewsMissing(seen.size(), views));
  }
  if (scan.points.size() == 0) throw InputError(kG3dLacksMesh());
  std::move(faces).give_to(scan);
}

}  // namespace cradle
