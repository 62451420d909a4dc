#include "scans/measurement/place_uncertainty.h"

#include <fmt/core.h>

#include "core/least_squares.h"
#include "core/printing.h"
#include "scans/measurement/limits.h"

namespace cradle {
namespace {

/// About what a drawing allows a turned blank.
constexpr Length kUsualBlankError = mm(0.1);
/// No blank is out by more than this many times that.
constexpr double kMostBlankErrors = 4;

}  // namespace

bool PlaceUncertainty::may_explain_the_flanks() const {
  return in_um(measured_rms) > 1.5 && rms_without < 0.5 * measured_rms &&
         std::abs(in_mm(likeliest_error)) < kMostBlankErrors * in_mm(blank_error);
}

PlaceUncertainty place_uncertainty(const CutMember& member, const BySide<FlankErrors>& flanks,
                                   const Depths& depths, const std::optional<Length>& thickness) {
  PlaceUncertainty doubt{.on_diameter = member.blank.face_angle < degrees(45),
                         .blank_error = kUsualBlankError};
  // A face cone that is too large is laid on the design's by moving the part toward its back.
  doubt.shift =
      doubt.on_diameter ? doubt.blank_error / (2 * tan(member.blank.face_angle)) : doubt.blank_error;
  std::vector<double> pattern;
  std::vector<double> measured;
  FlankOffset usual;
  for (const Side side : kSides) {
    const FlankPoint& centre = member.flanks[side].middle();
    const auto points = member.flanks[side].at(member.face.grid(), kNodeColumns);
    doubt.thickness += doubt.shift * centre.normal.z();
    for (int node = 0; node < kNodes; ++node) {
      const std::optional<FlankPoint>& point = points[node];
      const std::optional<Length>& deviation = flanks[side].grid[node].deviation;
      usual.form[side].push_back(
          point
              ? in_mm(doubt.shift) * (point->normal.z() - centre.normal.z() * point->lever() / centre.lever())
              : 0);
      if (!point || !deviation) continue;
      pattern.push_back(usual.form[side].back());
      measured.push_back(in_mm(*deviation));
      doubt.worst_node = std::max(doubt.worst_node, mm(std::abs(pattern.back())));
    }
  }
  if (pattern.empty()) return doubt;
  doubt.rms = mm(root_mean_square(pattern));
  doubt.measured_rms = mm(root_mean_square(measured));
  double along = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i) along += pattern[i] * measured[i];
  const double times = along / (pattern.size() * square(in_mm(doubt.rms)) + 1e-18);
  for (std::size_t i = 0; i < pattern.size(); ++i) measured[i] -= times * pattern[i];
  doubt.likeliest_error = times * doubt.blank_error;
  doubt.rms_without = mm(root_mean_square(measured));

  // The thickness counts as one more flank would. On a flat gear it is nearly all that the blank changes.
  usual.thickness = doubt.thickness;
  const double weight = thickness ? kNodes * in_mm(doubt.thickness) : 0;
  const double likeliest =
      (along + weight * in_mm(thickness.value_or(mm(0)))) /
      (pattern.size() * square(in_mm(doubt.rms)) + weight * in_mm(doubt.thickness) + 1e-18);
  // A face cone that is too large also makes the slots read too deep, and by a known amount.
  const Length deeper = doubt.shift * sin(member.blank.root_angle);
  double by_depth = likeliest;
  if (const std::optional<AlongFace>& depth = depths.whole_depth_error) {
    // Where the machine is plainly out too, a depth that differs from toe to heel is taken for its doing.
    const bool is_machine_out =
        doubt.rms_without > std::max<Length>(mm(3 * kMicron), doubt.measured_rms / 4.0);
    const double middle = in_mm(depth->middle());
    const bool is_even = std::abs(in_mm(depth->heel - depth->toe)) < 0.15 * std::abs(middle) + 10 * kMicron;
    by_depth = is_machine_out && !is_even ? 0 : middle / in_mm(deeper);
  }
  const double most = depths.whole_depth_error || doubt.may_explain_the_flanks() ? kMostBlankErrors : 1;
  const double set_aside =
      std::clamp(std::clamp(likeliest, std::min(0.0, by_depth), std::max(0.0, by_depth)), -most, most);
  doubt.of_blank = FlankOffset().plus(set_aside, usual);
  doubt.root_of_blank = -set_aside * deeper;
  doubt.error_set_aside = set_aside * doubt.blank_error;
  return doubt;
}

std::string place_uncertainty_text(const PlaceUncertainty& doubt, Units units) {
  const char* where = doubt.on_diameter ? "on the outside diameter" : "in the height of the face cone";
  std::string text = fmt::format(
      "An error of {} {} reads as up to {:.1f} µm on the flank, {:.1f} µm RMS, and {} of thickness.",
      print_with_unit(doubt.blank_error, units), where, in_um(doubt.worst_node), in_um(doubt.rms),
      print_small(mm(std::abs(in_mm(doubt.thickness))), units));
  if (!doubt.may_explain_the_flanks()) return text;
  return text + fmt::format(
                    " These flanks read as if the blank were {} too {} {}: that alone would bring {:.1f} µm "
                    "RMS down to {:.1f} µm. Measure the blank before you move a dial.",
                    print_with_unit(mm(std::abs(in_mm(doubt.likeliest_error))), units),
                    doubt.likeliest_error > mm(0) ? "large" : "small", where, in_um(doubt.measured_rms),
                    in_um(doubt.rms_without));
}

}  // namespace cradle
