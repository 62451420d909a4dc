#include "settings/verifying/design_warnings.h"

#include <numeric>

#include "blanks/rating/virtual_gears.h"

namespace cradle {
namespace {

const Message<Angle, Angle> kFormatePitchAngleSmall{
    "formate-pitch-angle-small",
    "The gear is Formate, and its pitch angle is {}. Under about {} a gear is usually generated."};
const Message<Text, Angle, Diagnostic, Angle> kPressureAngleCutLow{
    "pressure-angle-cut-low", "The {} side is cut with a pressure angle of only {}, and {} is {}."};
const Message<double, Diagnostic, double> kFaceWideForCone{
    "face-wide-for-cone",
    "The face width is {:.2f} of the outer cone distance, and {} is {:.2f}. The teeth are small and weak at "
    "the toe."};
const Message<double, Diagnostic, double> kContactRatioLow{
    "contact-ratio-low", "The modified contact ratio is {:.2f}, and {} is {:g}. The set may be noisy."};
const Message<Count> kTeethShareFactor{
    "teeth-share-factor",
    "The teeth have a common factor of {}, so each tooth meets only some of the others.",
    "If the set is lapped, mark the teeth that were lapped together."};

/// The root of the sum of the squares of the transverse and the face contact ratios, over the whole face.
double modified_contact_ratio(const Blank& blank) {
  double least = HUGE_VAL;
  for (const Side side : kSides) {
    const VirtualGears gears = virtual_gears(rated_mesh(blank, side, {}), 1, 3);
    least = std::fmin(least, std::hypot(gears.transverse_ratio, gears.face_ratio));
  }
  return least;
}

}  // namespace

void warn_of_proportions(const Summary& summary, const GearSet& set, const BySide<MeshProof>& mesh,
                         std::vector<Warning>& warnings) {
  const Blank& blank = set.blank;
  const Design& design = blank.design;
  const VerificationLimits& limits = summary.limits;
  if (design.gear_cut == GearCut::formate && gear_cut_for(blank.gear.pitch_angle) != GearCut::formate) {
    warnings.push_back({kFormatePitchAngleSmall(blank.gear.pitch_angle, kLeastFormatePitchAngle),
                        cuts_to_warn(Member::gear)});
  }
  const Angle least_pressure = limits.least_pressure_angle.value_or(degrees(10));
  for (const Side side : kSides) {
    if (mesh[side].pressure_angle >= least_pressure) continue;
    warnings.push_back(
        {kPressureAngleCutLow(mesh_name(side), mesh[side].pressure_angle,
                              whose_limit(limits.least_pressure_angle.has_value()), least_pressure)});
  }
  const double face_share = in_mm(blank.gear.face_width) / in_mm(blank.gear.outer_cone_distance);
  if (const double most = limits.most_face_share.value_or(1.0 / 3); face_share > most + 1e-9) {
    warnings.push_back({kFaceWideForCone(face_share, whose_limit(limits.most_face_share.has_value()), most)});
  }
  const double contact_ratio = modified_contact_ratio(blank);
  if (const double least = limits.least_contact_ratio.value_or(1.5); contact_ratio < least) {
    warnings.push_back({kContactRatioLow(std::floor(100 * contact_ratio) / 100,
                                         whose_limit(limits.least_contact_ratio.has_value()), least)});
  }
  if (const int factor = std::gcd(design.pinion_teeth, design.gear_teeth);
      factor > 1 && limits.may_be_lapped) {
    warnings.push_back({kTeethShareFactor(factor)});
  }
}

}  // namespace cradle
