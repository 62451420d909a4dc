#pragma once

// Finds a part's datums in a scan: its bore or journal, its mounting face and its face cone.

#include <optional>
#include <vector>

#include "scans/alignment/flank_fit.h"
#include "scans/wave.h"

namespace cradle {

/// A cylinder about the part's axis, or a plane square to it, as found in the scan. Its lengths are in
/// millimetres.
struct TurnedSurface {
  /// `plate` is a fixture that the mounting face lies on.
  enum class Kind { bore, journal, cylinder, mounting_face, plate, face };

  Kind kind = Kind::face;
  /// A cylinder's radius, or a plane's z.
  double place = 0;
  /// The surface's extent the other way: in z for a cylinder, in radius for a plane.
  double from = 0;
  double to = 0;
  /// The number of the sample's points that lie on it. The whole scan has more.
  std::size_t points = 0;
  double scatter = 0;
  /// How a ring gear's surface is out of round or out of flat, where it was seen all the way round.
  std::optional<Wave> wave;

  [[nodiscard]] bool is_cylinder() const { return kind <= Kind::cylinder; }
  /// Whether this is a bore or a journal, which the part runs on.
  [[nodiscard]] bool is_seat() const { return kind < Kind::cylinder; }
};

/// Returns "bore", "mounting_face" and so on.
std::string_view name_of(TurnedSurface::Kind kind);

/// A mounting face, bore or journal that is clearly there, but further from its place than any good part's.
struct MisplacedDatum {
  TurnedSurface::Kind kind = TurnedSurface::Kind::mounting_face;
  /// For a mounting face, this is along the axis, and positive for further from the teeth. For a bore or a
  /// journal it is the eccentricity.
  Length off;
  Length limit;
};

struct Datums {
  Pose part_from_scan = Pose::Identity();
  /// The surfaces that the axis was fitted to.
  std::vector<TurnedSurface> surfaces;
  /// The z of the plane taken for the mounting face, in the frame of `part_from_scan`.
  std::optional<double> mounting_face;
  /// If no plane was taken, this is the z of the nearest plane that was passed over.
  std::optional<double> nearest_plane;
  /// That plane is no wider than the part, so it is not the plate of a fixture.
  bool nearest_is_own = false;
};

/// Moves the axis from that of the teeth to that of the turned surfaces, whose sizes need not be known.
///
/// With the axis nearly right, a cylinder is a peak in the points' radii and a plane is a peak in their z.
/// Each peak is fitted alone, and kept if it is thin and has breadth. The journal or bore and the mounting
/// face then give the axis. Any other surface joins them only if it agrees with them, which shuts out
/// fixtures and surfaces turned in another chucking. What they leave open stays as the teeth gave it.
Datums find_datums(const FlankMap& map, const std::vector<Vec3>& sample, const Pose& part_from_scan,
                   std::optional<double> mounting_distance);

/// Looks for a mounting face, bore or journal that is out of place. `on_teeth` is the pose that centres the
/// teeth, if enough of them were seen to give it. A bore or journal that is off that axis is taken out of
/// `datums`.
std::optional<MisplacedDatum> find_misplaced_datum(const FlankMap& map, const std::vector<Vec3>& sample,
                                                   const std::optional<Pose>& on_teeth,
                                                   std::optional<double> mounting_distance, Datums& datums);

struct TopLandPoint {
  double u = 0;
  double angle = 0;
  /// How far the point lies outside the face cone, measured square to it.
  double excess = 0;
};

/// The first `most` points of a shuffled sample that lie on the top lands, clear of their edges.
std::vector<TopLandPoint> top_land_points(const FlankMap& map, const std::vector<Vec3>& sample,
                                          const Pose& part_from_scan, std::size_t most);

/// How far the top lands lie outside the face cone. Empty if the scan shows too little of them.
std::optional<double> face_cone_excess(const FlankMap& map, const std::vector<Vec3>& sample,
                                       const Pose& part_from_scan);

}  // namespace cradle
