#include <cstdint>
#include <cstdlib>

#include "core/error.h"
#include "core/text.h"
#include "scans/formats/scan.h"
#include "scans/measurement/deviation_table.h"

namespace {

void check_scan(const cradle::Scan& scan) {
  const Eigen::AlignedBox3d bounds(scan.min, scan.max);
  for (const cradle::Vec3& point : scan.points.sample(scan.points.size())) {
    if (!point.allFinite() || !bounds.contains(point)) std::abort();
  }
  if (!cradle::is_utf8(scan.columns) || (scan.triangles > 0) != bool(scan.long_triangles)) std::abort();
  if (!scan.ball_radii.empty() && scan.ball_radii.size() != scan.points.size()) std::abort();
  if (scan.triangles == 0) return;

  const auto all = scan.long_triangles(0);
  if (scan.unmeasured == 0 && all.size() != scan.triangles) std::abort();
  std::size_t long_ones = 0;
  for (const auto& [a, b, c] : all) {
    if (!bounds.contains(a) || !bounds.contains(b) || !bounds.contains(c)) std::abort();
    long_ones += std::max({(a - b).squaredNorm(), (b - c).squaredNorm(), (c - a).squaredNorm()}) > 4 ? 1 : 0;
  }
  if (scan.long_triangles(2).size() != long_ones) std::abort();
}

void read_as_deviations(std::string_view bytes) {
  try {
    cradle::read_deviation_table(bytes, "deviations", 8);
  } catch (const cradle::InputError&) {
    return;
  }
}

}  // namespace

/// Any bytes are either refused with an InputError, or give points and triangles that are finite and within
/// their bounds.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  read_as_deviations({reinterpret_cast<const char*>(data), size});
  const cradle::ReadOptions options{.name = "scan", .columns = size % 8 == 0 ? "2,3,z" : ""};
  cradle::Scan scan;
  try {
    scan = cradle::read_scan_bytes({reinterpret_cast<const char*>(data), size}, options);
  } catch (const cradle::InputError&) {
    return 0;
  }
  check_scan(scan);
  return 0;
}
