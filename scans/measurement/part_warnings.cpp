#include "scans/measurement/part_warnings.h"

namespace cradle {
namespace {

const Message<FineLength, Text> kPointsHaveNoScatter{
    "points-have-no-scatter", "The points have almost no scatter ({}), and no {} is that good.",
    "Check that this is a measured part, and not a model or the nominal values."};
const Message<double, Text> kManyStrayPoints{
    "many-stray-points", "{:.0f} % of the points over the {} flank were left out as strays.",
    "Look for damage, dirt or glare."};
const Message<FineLength, FineLength> kPointsScatterWidely{
    "points-scatter-widely", "The points scatter by {}, which is a lot for a tolerance of ±{}.",
    "Look for a rough cut, glare, or two surfaces in the one file."};
const Message<FineLength, Text, FineLength> kRootOffDesign{
    "root-off-design", "The root is up to {} too {}, with a clearance of {}."};
const Message<Text, FineLength, Text, FineLength> kFilletOffDesign{
    "fillet-off-design", "The {} fillet is up to {} too {}, with a clearance of {}."};
const Message<FineLength, Text, FineLength> kFaceConeOffDesign{
    "face-cone-off-design", "The face cone is up to {} too {}, with a clearance of {}."};
const Message<FineLength, FineLength> kStepBetweenViews{
    "step-between-views",
    "The scan has a step of {}, such as two views leave where they do not agree, so its uncertainty is taken "
    "as {}.",
    "Join the views again, or scan again. If the step can be felt on the part, look at the blades."};
const Message<Text> kOnlyOneSlotMeasured{"only-one-slot-measured",
                                         "One {} was measured, and stands for them all."};
const Message<Count, Count> kSomeTeethNotMeasured{
    "some-teeth-not-measured", "{} of the {} teeth were measured, and the rest may be worse."};

/// No real scanner, and no real measuring machine, scatters less than this.
constexpr Length kLeastScanScatter = mm(0.5 * kMicron);
constexpr Length kLeastProbeScatter = mm(0.15 * kMicron);

void warn_of_points(const Comparison& comparison, Diagnostics& warnings) {
  for (const Side side : kSides) {
    const FlankErrors& flank = comparison.flanks[side];
    if (10 * flank.strays <= flank.points) continue;
    warnings.push_back(kManyStrayPoints(100.0 * flank.strays / (flank.strays + flank.points), name_of(side)));
  }
  const Length scatter = std::max(comparison.flanks.concave.scatter, comparison.flanks.convex.scatter);
  if (scatter > std::max(0.75 * comparison.limits.form.most, mm(0.012)))
    warnings.push_back(kPointsScatterWidely(scatter, comparison.limits.form.most));
  if (comparison.source == Comparison::Source::scan && scatter < kLeastScanScatter)
    warnings.push_back(kPointsHaveNoScatter(scatter, "scanner"));
  if (comparison.source == Comparison::Source::probed_points && scatter < kLeastProbeScatter)
    warnings.push_back(kPointsHaveNoScatter(scatter, "measuring machine"));
}

/// A depth that the job gives no limit for is warned of once its error reaches a quarter of the clearance.
void warn_of_depths(const Blank& blank, const Comparison& comparison, Diagnostics& warnings) {
  const auto size = [](Length error) { return mm(std::abs(in_mm(error))); };
  const auto large_error = [&](const std::optional<AlongFace>& line,
                               const std::optional<PartLimit>& limit) -> std::optional<Length> {
    if (limit || !line || size(line->worst()) < blank.clearance / 4.0) return std::nullopt;
    return line->worst();
  };
  const Depths& depths = comparison.depths;
  const PartLimits& limits = comparison.limits;
  if (const auto error = large_error(depths.root, limits.root))
    warnings.push_back(kRootOffDesign(size(*error), *error > mm(0) ? "shallow" : "deep", blank.clearance));
  for (const Side side : kSides) {
    if (const auto error = large_error(depths.fillets[side], limits.fillet)) {
      warnings.push_back(
          kFilletOffDesign(name_of(side), size(*error), *error > mm(0) ? "full" : "hollow", blank.clearance));
    }
  }
  if (const auto error = large_error(depths.face_cone, limits.face_cone))
    warnings.push_back(kFaceConeOffDesign(size(*error), *error > mm(0) ? "high" : "low", blank.clearance));
}

}  // namespace

Diagnostics part_warnings(const Blank& blank, const Comparison& comparison) {
  Diagnostics warnings;
  append(warnings, {warning_about_form_tolerance(comparison.limits, blank, comparison.options.job_units)});
  warn_of_points(comparison, warnings);
  warn_of_depths(blank, comparison, warnings);
  if (comparison.view_step > mm(0))
    warnings.push_back(kStepBetweenViews(comparison.view_step, comparison.uncertainty));
  const auto teeth = std::ssize(comparison.flanks.concave.teeth);
  if (comparison.alignment.one_slot && comparison.teeth_seen() <= 1) {
    warnings.push_back(kOnlyOneSlotMeasured(comparison.teeth_seen() == 0 ? "slot" : "tooth"));
  } else if (comparison.source != Comparison::Source::deviations && comparison.teeth_seen() < teeth) {
    warnings.push_back(kSomeTeethNotMeasured(comparison.teeth_seen(), teeth));
  }
  return warnings;
}

}  // namespace cradle
