#pragma once

// Finds a member in a scan, and works out the motion that takes the scan into the part's frame.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "core/diagnostic.h"
#include "scans/alignment/datums.h"
#include "scans/alignment/tooth_search.h"
#include "scans/formats/scan.h"

namespace cradle {

/// `datum` shows the flanks as they lie on the part's turned surfaces. `best_fit` lays the scan on the
/// flanks, which hides part of a setting error. `none` trusts the scan's own axis and origin.
enum class AlignMode { datum, best_fit, none };
enum class ScanUnits { mm, inch, m, cm, um };
inline constexpr std::array kScanUnits{ScanUnits::mm, ScanUnits::inch, ScanUnits::m, ScanUnits::cm,
                                       ScanUnits::um};

/// The names are "datum", "best-fit" and "none", and "mm", "inch", "m", "cm" and "um". The two functions that
/// read a name throw InputError for any other word.
std::string_view name_of(AlignMode mode);
std::string_view name_of(ScanUnits units);
AlignMode align_mode_named(std::string_view name);
ScanUnits scan_units_named(std::string_view name);
double millimetres_in(ScanUnits units);
/// The units that are given, or else those that a table's heading states, or else millimetres.
ScanUnits units_of_scan(const Scan& scan, const std::optional<ScanUnits>& given);

struct AlignOptions {
  AlignMode mode = AlignMode::datum;
  ScanUnits units = ScanUnits::mm;
  std::optional<Length> mounting_distance;
  /// The thickness of the matting spray, which lies on the datums as well as on the flanks.
  Length spray;
  /// The units in which messages and reports give lengths.
  Units job_units = Units::mm;
  /// The part's size at 20 °C, for each unit of its size as it was measured.
  double to_standard_size = 1;

  /// The millimetres, at 20 °C, in one unit of the file.
  [[nodiscard]] double millimetres_in_unit() const { return millimetres_in(units) * to_standard_size; }
};

struct Alignment {
  /// `Axis` is what gave the part's axis, and `Place` is what placed the part along that axis.
  enum class Axis { turned_surfaces, teeth, flanks, scan };
  enum class Place { mounting_face, face_cone, flanks, scan };

  AlignMode mode = AlignMode::datum;
  ScanUnits units = ScanUnits::mm;
  /// This moves points that are already in millimetres. The turn about the axis gives both flanks the same
  /// excess.
  Pose part_from_scan = Pose::Identity();
  Axis axis = Axis::flanks;
  Place place = Place::flanks;
  /// The turned surfaces that gave the axis, in the part frame. With no cylinder among them, they give only
  /// the axis's direction.
  std::vector<TurnedSurface> surfaces;
  /// How far the top lands lie outside the face cone, where the mounting face is the datum.
  std::optional<Length> face_cone_excess;
  /// Why the mounting face does not place the part, as a clause with no full stop. Empty if it does place the
  /// part, or was not sought.
  Diagnostic no_mounting_face;
  /// The scan is of one slot or tooth.
  bool one_slot = false;
  Diagnostics warnings;
  std::optional<MisplacedDatum> misplaced;
  /// The scale of the file's points, as AlignOptions gives it.
  double millimetres_in_unit = 1;

  /// Whether the scan is one slot that was aligned on its own flanks. Such a scan has been turned until its
  /// errors are least, so they say little of the part.
  [[nodiscard]] bool is_slot_on_own_flanks() const { return one_slot && axis == Axis::flanks; }

  /// The motion and the scale together, for the points as the file has them.
  [[nodiscard]] Eigen::Affine3d part_from_file() const {
    return part_from_scan * Eigen::Scaling(millimetres_in_unit);
  }
};

/// Up to `most` of a scan's points in millimetres, shuffled so that any run of them is a fair sample.
std::vector<Vec3> shuffled_sample(const Scan& scan, ScanUnits units, std::size_t most = 100'000);

/// Joins two lists of points into one shuffled sample.
std::vector<Vec3> shuffled_together(std::vector<Vec3> sample, const std::vector<Vec3>& more);

struct FoundMember : FoundTeeth {
  /// The scan is taken as it lies, but for a turn about z.
  bool in_own_frame = false;
};

/// Finds the member that `map` tables in a scan's shuffled sample. Throws InputError, naming what the scan
/// shows instead, for the wrong member, hand, tooth count or unit.
FoundMember find_member(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                        const FlankMap& map, const AlignOptions& options);

/// Aligns the found member on its datums or its flanks, or leaves it as it lies, as the options ask.
Alignment align_scan(const Scan& scan, const std::vector<Vec3>& sample, const GearSet& set,
                     const FlankMap& map, const AlignOptions& options, FoundMember found);

}  // namespace cradle
