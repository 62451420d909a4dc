#pragma once

// How the readers give Scan::long_triangles. A dense mesh has millions of triangles and few long ones, so
// they stay in the file until they are asked for.

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "scans/formats/scan.h"

namespace cradle {

using Facet = std::array<Vec3, 3>;
using CornerNumbers = std::array<std::uint32_t, 3>;

/// Whether an edge is longer than `longer_than`. It is false for a facet with an unmeasured corner.
inline bool is_long_facet(const Facet& facet, double longer_than) {
  const Vec3 squares((facet[0] - facet[1]).squaredNorm(), (facet[1] - facet[2]).squaredNorm(),
                     (facet[2] - facet[0]).squaredNorm());
  return !std::isnan(squares.sum()) && (longer_than <= 0 || squares.maxCoeff() > longer_than * longer_than);
}

/// Calls `find` for each share, on all cores, and joins what it finds in the order of the shares.
std::vector<Facet> gathered_facets(std::size_t shares,
                                   const std::function<void(std::size_t, std::vector<Facet>&)>& find);

/// Triangles that name their corners by number, in files such as PLY.
class IndexedFaces {
 public:
  /// Each record starts with CornerNumbers, which must have been checked against `points`.
  void add(const PointRun& points, const char* first, std::size_t count, std::size_t stride);
  void add(const PointRun& points, std::vector<CornerNumbers> triangles);

  /// Sets the scan's triangles. The scan's points must already keep alive the memory that `add` was given.
  void give_to(Scan& scan) &&;

 private:
  struct Share {
    PointRun points;
    const char* first = nullptr;
    std::size_t count = 0;
    std::size_t stride = 0;
  };

  template <typename Number>
  static void find_long(const Share& share, double longer_than, std::vector<Facet>& found);

  std::vector<Share> shares_;
  std::vector<std::vector<CornerNumbers>> owned_;
  PointCloud memory_;
};

/// Gives the points to the cloud, and says where they lie.
PointRun add_as_one_run(std::vector<Vec3> points, PointCloud& cloud);

}  // namespace cradle
