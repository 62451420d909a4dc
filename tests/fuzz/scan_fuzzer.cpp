#include <cstdint>
#include <cstdlib>

#include "core/error.h"
#include "scans/scan.h"

/// Any bytes are either refused with an InputError or give points that are finite and within their bounds.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const cradle::Scan scan = cradle::read_scan_bytes({reinterpret_cast<const char*>(data), size}, "scan");
    const Eigen::AlignedBox3d bounds(scan.min, scan.max);
    for (const cradle::Vec3& point : scan.points.sample(scan.points.size())) {
      if (!point.allFinite() || !bounds.contains(point)) std::abort();
    }
  } catch (const cradle::InputError&) {
    return 0;
  }
  return 0;
}
