#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "scans/parallel.h"
#include "scans/point_cloud.h"

namespace cradle {

inline constexpr std::size_t kMostScanPoints = 200'000'000;
inline constexpr std::size_t kMostScanBytes = std::size_t{32} << 30U;
/// Past this a coordinate is damage, or a scanner's mark for "no reading".
inline constexpr double kLargestCoordinate = 1e10;

/// `asc` stands for any list of points: ASC, XYZ or CSV.
enum class ScanFormat { stl, ply, asc, g3d };
std::string_view name_of(ScanFormat format);

/// A scanner's file, in its own pose and unit. Triangles are checked and counted, but only the points are
/// measured. The corners that an STL file repeats count once.
struct Scan {
  /// The file, as messages name it.
  std::string name;
  ScanFormat format = ScanFormat::ply;
  bool binary = true;
  PointCloud points;
  std::size_t triangles = 0;
  Vec3 min = Vec3::Zero();
  Vec3 max = Vec3::Zero();
};

/// Tells the file's format from its content. Throws InputError with the file, the place and the
/// cause if it is empty, cut short, damaged or past a limit.
/// Messages call it `name`, if one is given.
Scan read_scan(const std::string& path, const Progress& progress = {}, const std::string& name = {});

/// The same for a file in memory. The bytes must outlive the scan.
Scan read_scan_bytes(std::string_view bytes, const std::string& name, const Progress& progress = {});

}  // namespace cradle
