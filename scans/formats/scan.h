#pragma once

// Reads a scanner's or probe's file, in any format that Cradle knows, into a cloud of points.

#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"
#include "scans/formats/file_bytes.h"
#include "scans/parallel.h"
#include "scans/point_cloud.h"

namespace cradle {

inline constexpr std::size_t kMostScanPoints = 200'000'000;
inline constexpr std::size_t kMostScanBytes = std::size_t{32} << 30U;
/// Past this a coordinate is damage, or a scanner's mark for "no reading".
inline constexpr double kLargestCoordinate = 1e10;

/// `asc` stands for any list of points: ASC, XYZ or CSV. `msr` is Autodesk's probing results.
enum class ScanFormat { stl, ply, asc, g3d, obj, msr };
std::string_view name_of(ScanFormat format);

/// A scanner's file, in its own pose and unit. The corners that an STL file repeats count once.
struct Scan {
  /// The file, as messages name it.
  std::string name;
  ScanFormat format = ScanFormat::ply;
  bool binary = true;
  /// "gzip" or "zip" for a file that came compressed.
  std::string compression;
  PointCloud points;
  /// Points that the file gives as NaN or leaves empty. They are not among `points`.
  std::size_t unmeasured = 0;
  std::size_t triangles = 0;
  /// Goes through the file's faces again, on all cores, and gives in their order those with an edge longer
  /// than `longer_than`; 0 gives all. A triangle that touches an unmeasured point is left out. The function
  /// is empty if the file has no faces.
  std::function<std::vector<std::array<Vec3, 3>>(double longer_than)> long_triangles;
  Vec3 min = Vec3::Zero();
  Vec3 max = Vec3::Zero();
  /// A table's columns that were taken as x, y and z, to print after the word "Columns":
  /// "5, 6, 7 (Actual X, Actual Y, Actual Z)". Empty for a mesh.
  std::string columns;
  /// "mm", "inch", "cm", "um" or "m" where a table's heading states it. The points are not converted.
  std::string stated_unit;
  /// Where the file says that its points are the centres of a probe's ball: that ball's radius for each
  /// point, in the file's unit.
  std::vector<double> ball_radii;
  /// Each warning has the file as its place.
  Diagnostics warnings;
};

struct ReadOptions {
  /// What messages call the file. If it is empty, they use the path.
  std::string name;
  /// A table's columns of x, y and z, by number from 1 or by heading: "5,6,7" or "X act,Y act,Z act".
  /// If it is empty, Cradle finds the columns.
  std::string columns;
};

/// Tells the file's format from its content. Throws InputError with the file, the place and the
/// cause if it is empty, cut short, damaged or past a limit.
Scan read_scan(const std::string& path, const ReadOptions& options = {}, const Progress& progress = {});

/// Reads a file that is already open. `options` must give its name.
Scan read_scan(const FileBytes& file, const ReadOptions& options, const Progress& progress = {});

/// Reads a file that is in memory. The bytes must outlive the scan.
Scan read_scan_bytes(std::string_view bytes, const ReadOptions& options, const Progress& progress = {});
Scan read_scan_bytes(std::string_view bytes, const std::string& name, const Progress& progress = {});

}  // namespace cradle
