#include "scans/measurement/place_uncertainty.h"

#include "core/fitting/least_squares.h"

namespace cradle {
namespace {

const Message<> kOnOutsideDiameter{"on-outside-diameter", "on the outside diameter"};
const Message<> kOnFaceConeHeight{"on-face-cone-height", "on the height of the face cone"};
const Message<Length, Diagnostic, FineLength, FineLength, FineLength> kBlankErrorChangesReadings{
    "blank-error-changes-readings",
    "If the blank is out by {} {}, the flanks would seem out by up to {} ({} RMS), and the thickness by {}."};
const Message<Length, Text, Diagnostic, FineLength, FineLength> kFlanksReadAsBlankError{
    "flanks-read-as-blank-error",
    "These flanks read as if the blank were {} too {} {}. Allowing for that would bring their error from {} "
    "RMS down to {}.",
    "Measure the blank before you move a dial."};

/// This is about the error that a drawing allows on a turned blank.
constexpr Length kUsualBlankError = mm(0.1);
/// No blank is out by more than this many times the usual error.
constexpr double kMostBlankErrors = 4;

}  // namespace

bool PlaceUncertainty::may_explain_the_flanks() const {
  return in_um(measured_rms) > 1.5 && rms_without < 0.5 * measured_rms &&
         std::abs(in_mm(likeliest_error)) < kMostBlankErrors * in_mm(blank_error);
}

PlaceUncertainty place_uncertainty(const CutMember& member, const BySide<FlankErrors>& flanks,
                                   const Depths& depths, const std::optional<Length>& thickness) {
  PlaceUncertainty found{.on_diameter = member.blank.face_angle < degrees(45),
                         .blank_error = kUsualBlankError};
  // A face cone that is too large is laid on the design's by moving the part toward its back.
  found.shift =
      found.on_diameter ? found.blank_error / (2 * tan(member.blank.face_angle)) : found.blank_error;
  std::vector<double> pattern;
  std::vector<double> measured;
  FlankOffset usual;
  for (const Side side : kSides) {
    const FlankPoint& centre = member.flanks[side].middle();
    const auto points = member.flanks[side].at(member.face.grid(), kNodeColumns);
    found.thickness += found.shift * centre.normal.z();
    DeviationGrid& shifted = usual.form[side].emplace();
    for (int node = 0; node < kNodes; ++node) {
      const std::optional<FlankPoint>& point = points[node];
      const std::optional<Length>& deviation = flanks[side].grid[node].deviation;
      shifted[node] = point ? in_mm(found.shift) *
                                  (point->normal.z() - centre.normal.z() * point->lever() / centre.lever())
                            : 0;
      if (!point || !deviation) continue;
      pattern.push_back(shifted[node]);
      measured.push_back(in_mm(*deviation));
      found.worst_node = std::max(found.worst_node, mm(std::abs(pattern.back())));
    }
  }
  if (pattern.empty()) return found;
  found.rms = mm(root_mean_square(pattern));
  found.measured_rms = mm(root_mean_square(measured));
  double along = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i) along += pattern[i] * measured[i];
  const double times = along / (pattern.size() * square(in_mm(found.rms)) + 1e-18);
  for (std::size_t i = 0; i < pattern.size(); ++i) measured[i] -= times * pattern[i];
  found.likeliest_error = times * found.blank_error;
  found.rms_without = mm(root_mean_square(measured));

  // The thickness counts as one more flank would. On a flat gear it is nearly all that the blank changes.
  usual.thickness = found.thickness;
  const double weight = thickness ? kNodes * in_mm(found.thickness) : 0;
  const double likeliest =
      (along + weight * in_mm(thickness.value_or(mm(0)))) /
      (pattern.size() * square(in_mm(found.rms)) + weight * in_mm(found.thickness) + 1e-18);
  // A face cone that is too large also makes the slots read too deep, and by a known amount.
  const Length deeper = found.shift * sin(member.blank.root_angle);
  double by_depth = likeliest;
  if (const std::optional<AlongFace>& depth = depths.whole_depth_error) {
    // Where the machine is plainly out too, a depth that differs from toe to heel is put down to the machine.
    const bool is_machine_out =
        found.rms_without > std::max<Length>(mm(3 * kMicron), found.measured_rms / 4.0);
    const double middle = in_mm(depth->middle());
    const bool is_even = std::abs(in_mm(depth->heel - depth->toe)) < 0.15 * std::abs(middle) + 10 * kMicron;
    by_depth = is_machine_out && !is_even ? 0 : middle / in_mm(deeper);
  }
  const double most = depths.whole_depth_error || found.may_explain_the_flanks() ? kMostBlankErrors : 1;
  const double set_aside =
      std::clamp(std::clamp(likeliest, std::min(0.0, by_depth), std::max(0.0, by_depth)), -most, most);
  found.of_blank = FlankOffset().plus(set_aside, usual);
  found.root_of_blank = -set_aside * deeper;
  found.error_set_aside = set_aside * found.blank_error;
  return found;
}

Diagnostic effect_of_blank_error(const PlaceUncertainty& uncertainty) {
  const Diagnostic where = uncertainty.on_diameter ? kOnOutsideDiameter() : kOnFaceConeHeight();
  Diagnostic effect = kBlankErrorChangesReadings(uncertainty.blank_error, where, uncertainty.worst_node,
                                                 uncertainty.rms, mm(std::abs(in_mm(uncertainty.thickness))));
  if (!uncertainty.may_explain_the_flanks()) return effect;
  const Length error = uncertainty.likeliest_error;
  return effect.then(kFlanksReadAsBlankError(mm(std::abs(in_mm(error))), error > mm(0) ? "large" : "small",
                                             where, uncertainty.measured_rms, uncertainty.rms_without));
}

}  // namespace cradle
