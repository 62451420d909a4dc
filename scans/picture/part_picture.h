#pragma once

// The smoothed deviations that colour the three-dimensional view of an inspected part.

#include <vector>

#include "flanks/solids/pitch_model.h"
#include "scans/measurement/comparison.h"
#include "scans/picture/smooth_field.h"
#include "scans/picture/tooth_surface.h"

namespace cradle {

/// A scanned part's deviation all over its teeth, with the scanner's noise smoothed away.
///
/// On a flank the deviation is measured as in the report's maps: from the target, with the mean flank turned
/// to read zero at its centre. So a tooth's own pitch error is in it, and the thickness is not. Fillets,
/// roots and top lands are measured from the design, less the spray, as in the report's table of depths.
///
/// What all teeth share is found from all of them, finely. What one tooth adds is the plane through its 100
/// or so nearest points, so a nick that has fewer reads wider and shallower than it is.
class PartPicture {
 public:
  /// Throws InputError if the blades leave no tooth or no slot.
  PartPicture(const Scan& scan, const FlankMap& map, const Comparison& comparison);

  /// The deviation in millimetres for each tooth, at each of the model's vertices on the teeth. It is NaN
  /// where the scan shows nothing.
  [[nodiscard]] std::vector<std::vector<double>> at(const PitchModel& model) const;

 private:
  struct Stretch {
    SmoothField shared;
    std::vector<SmoothField> teeth;
  };

  ToothSurface surface_;
  double reach_;
  std::vector<std::optional<Stretch>> stretches_;
};

}  // namespace cradle
