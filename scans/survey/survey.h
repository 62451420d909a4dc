#pragma once

// The first look at a scan of an old part whose design is unknown. It finds the axis, the teeth and their
// shape.

#include <optional>
#include <string>
#include <vector>

#include "scans/alignment/alignment.h"
#include "scans/survey/tooth_shape.h"

namespace cradle {

/// A plane square to the axis, which may be the mounting face.
struct SurveyedPlane {
  double z = 0;
  /// The plane is wider than the part, so it belongs to a fixture.
  bool is_plate = false;
};

struct Survey {
  /// This moves points that are in millimetres.
  Pose part_from_scan = Pose::Identity();
  ToothShape shape;
  /// The planes behind the crown, nearest first.
  std::vector<SurveyedPlane> planes;
  /// The scan is of one slot, and its own z is taken for the axis.
  bool one_slot = false;
  /// A shuffled sample of the points, in millimetres and in the scan's frame. They lie about `reach` apart.
  std::vector<Vec3> sample;
  double reach = 0;
  /// Some of the sample's points lie within a thinned mesh's flat triangles, and so a little off the part.
  bool is_filled = false;
};

struct SurveyOptions {
  Member member = Member::gear;
  ScanUnits units = ScanUnits::mm;
  /// The number of teeth is needed only for a scan of one slot. For any other scan, the count must agree with
  /// it.
  std::optional<int> teeth;
};

/// Finds a bevel or hypoid gear in a scan, with no model of it. The flanks are good to some hundredths of a
/// millimetre, which is enough to start a fit from. Throws InputError, naming what the scan shows, for
/// anything else.
Survey survey_part(const Scan& scan, const SurveyOptions& options);

}  // namespace cradle
