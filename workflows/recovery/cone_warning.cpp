#include "workflows/recovery/cone_warning.h"

#include <algorithm>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Text, Text, Count> kConesSuitNoMate{
    "cones-suit-no-mate", "The {}'s cones do not suit a {} of {} teeth at this offset and shaft angle.",
    "Check the count of teeth, the offset and the shaft angle."};
const Message<Text, Text, Count, Diagnostic> kConesSuitOtherMate{
    "cones-suit-other-mate",
    "The {}'s cones do not suit a {} of {} teeth at this offset and shaft angle: they suit one of about {}.",
    "Check the count of teeth, the offset and the shaft angle."};

/// How far the pitch angle lies outside the face and root angles, in degrees. Empty if there is no such
/// blank.
std::optional<double> pitch_cone_outside(const Housing& housing, Member member, const ToothShape& shape) {
  BlankFitRequest request{.housing = housing};
  request.parts[member] = PlacedShape{shape};
  try {
    const double pitch = in_radians(fit_blank(request).blank[member].pitch_angle);
    const auto [least, most] = std::minmax({shape.outline.cone_angle(0), shape.outline.cone_angle(1)});
    return std::abs(pitch - std::clamp(pitch, least, most)) / kDegree;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

Diagnostic cone_warning(const Housing& housing, Member member, const ToothShape& shape) {
  // A hypoid's pitch cones move with the cutter, which is known only roughly here.
  const double allowed = housing.offset > mm(0) ? 4 : 2;
  const std::optional<double> outside = pitch_cone_outside(housing, member, shape);
  if (outside && *outside < allowed) return {};

  const Member mate = mate_of(member);
  std::vector<int> suited;
  Housing trial = housing;
  const int most = member == Member::gear ? shape.teeth : std::min(15 * shape.teeth, 150);
  for (int teeth = member == Member::gear ? 5 : shape.teeth; teeth <= most; ++teeth) {
    trial.teeth[mate] = teeth;
    if (pitch_cone_outside(trial, member, shape).value_or(HUGE_VAL) < 0.4 * allowed) suited.push_back(teeth);
  }
  if (!outside && suited.empty()) return {};  // the blank's own refusal says more
  if (suited.empty()) return kConesSuitNoMate(name_of(member), name_of(mate), housing.teeth[mate]);
  std::vector<Argument> range{Count{suited.front()}};
  if (suited.size() > 1) range.emplace_back(Count{suited.back()});
  return kConesSuitOtherMate(name_of(member), name_of(mate), housing.teeth[mate], listed(range, " to "));
}

}  // namespace cradle
