#include <fmt/core.h>

#include <set>

#include "core/error.h"
#include "scans/formats/formats.h"
#include "scans/formats/triangles.h"

namespace cradle {
namespace {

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
    need("its header", kG3dHeaderBytes);
    big_endian_ = bytes[8] == 0;
    if (bytes[big_endian_ ? 9 : 8] != 1 || bytes[big_endian_ ? 8 : 9] != 0) {
      throw InputError("the G3D header is damaged: bytes 8 and 9 give no byte order.");
    }
  }

  void need(std::string_view what, std::size_t end) const {
    if (end > bytes_.size()) refuse_cut_short(what, end, bytes_.size());
  }

  [[nodiscard]] std::size_t whole(std::size_t at) const {
    return load_number<std::uint32_t>(bytes_.data() + at, big_endian_);
  }

  void read_mesh(std::size_t view, Scan& scan, IndexedFaces& faces) {
    need("a view's header", view + kMeshHeaderBytes);
    if (whole(view + 4) < kMeshHeaderBytes) {
      throw InputError(fmt::format("the view at byte {} is damaged: its header is too short.", view));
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
      throw InputError(fmt::format(
          "the view is damaged at byte {}: its {} cannot have {} bytes each and start at byte {}.", at, what,
          size, offset));
    }
    need(fmt::format("{} {}", count, what), offset + count * size);
    // Views that all claimed the same bytes would make a small file take any time to read.
    claimed_ += count * size;
    need("the records of its views", claimed_);
    return {bytes_.data() + offset, count, size};
  }

  void check_corners(const G3dRecords& triangles, std::size_t points) const {
    constexpr std::size_t kShare = 65536;
    in_parallel((triangles.count + kShare - 1) / kShare, [&](std::size_t share) {
      for (std::size_t i = share * kShare; i < std::min(triangles.count, (share + 1) * kShare); ++i) {
        for (std::size_t corner = 0; corner < 3; ++corner) {
          if (load_number<std::uint32_t>(triangles.first + i * triangles.size + 4 * corner, big_endian_) >=
              points) {
            throw InputError(fmt::format("triangle {} uses a point past the {} in its view.", i + 1, points));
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
    throw InputError("this G3D file keeps its views in other files. Export the scan as one file, or as STL.");
  }
  if (views > kMostViews) {
    throw InputError(fmt::format("its count of {} views is past the limit of {}.", views, kMostViews));
  }
  std::set<std::size_t> seen;
  IndexedFaces faces;
  for (std::size_t view = file.whole(28); view != 0; view = file.whole(view)) {
    if (!seen.insert(view).second || seen.size() > kMostViews) {
      throw InputError(fmt::format("the file is damaged: its list of views has no end, at byte {}.", view));
    }
    file.need("a view's header", view + kViewStartBytes);
    if (file.whole(view + 12) == 0) file.read_mesh(view, scan, faces);
  }
  if (seen.size() < views) {
    throw InputError(fmt::format("the file is cut short: it has {} of its {} views.", seen.size(), views));
  }
  if (scan.points.size() == 0)
    throw InputError("this G3D file holds no triangle mesh. Export the polygonised scan.");
  std::move(faces).give_to(scan);
}

}  // namespace cradle
