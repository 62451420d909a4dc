#pragma once

// Unloaded tooth contact analysis (TCA): the motion curve, the path of contact, the pattern and the backlash.

#include <optional>
#include <vector>

#include "flanks/contact/ease_off.h"
#include "flanks/contact/pattern.h"
#include "flanks/contact/sliding.h"

namespace cradle {

/// A point of the motion curve. The pinion's angle is zero where the curve peaks. The gear's error is zero
/// there too, and is negative elsewhere, where the gear lags.
struct MotionPoint {
  Angle pinion_angle;
  Angle gear_error;
};

struct PathPoint : MotionPoint {
  Touch touch;
  std::optional<ContactPatch> patch;
  /// Each member's turn about its own axis, in radians, with the pinion's tooth 0 in the gear's slot 0.
  ByMember<double> turns{};
};

/// The unloaded contact of one side of the teeth.
struct SideContact {
  /// The motion (transmission) error with both flanks extended past their edges. Where extended flanks do not
  /// stay tangent through a pitch, `extended_curve` is empty and this equals the error with edges.
  Angle motion_error;
  Angle motion_error_with_edges;
  /// The motion curve of one pair of teeth. The neighbouring pairs repeat it a pitch either way.
  std::vector<MotionPoint> curve;
  std::vector<MotionPoint> extended_curve;
  /// The path of contact: wherever the real flanks are tangent, whether or not this pair then carries the
  /// gear. If they never are, the path equals `cycle`.
  std::vector<PathPoint> path;
  /// The contact of the real flanks, edges included, from when this pair takes over the gear until it hands
  /// over to the next.
  std::vector<PathPoint> cycle;
  /// The edges that the cycle runs on, in order.
  std::vector<Edge> edges;
  /// The contact at the curve's peak.
  Touch peak;
  /// False if the teeth bear on an edge even at their best.
  bool is_on_tooth = true;
  /// False if one pair of teeth parts before the next one meets.
  bool hands_over = true;
  Pattern pattern;
};

struct Backlash {
  /// The gear's free turn at the tightest point of a pitch. Negative where the teeth bind.
  Angle gear_turn;
  /// The backlash at the heel: square to the tooth, as a job gives it, and round the pitch circle.
  Length normal;
  Length transverse;
  /// With the gear turned by φ, the pinion is in the middle of its play when turned by this less φ × ratio.
  Angle pinion_phase;
};

struct SetContact {
  /// The contact of each side, listed by the pinion's flank. Empty where the teeth do not touch.
  BySide<std::optional<SideContact>> sides;
  BySide<EaseOff> ease_off;
  /// Empty unless both sides touch.
  std::optional<Backlash> backlash;
};

/// Analyses both sides. Throws as `check_assembly_errors` does.
SetContact analyse_contact(const GearSet& set, const Mounting& mounting = {});

/// Throws InputError for an error of length over the gear's face width, or an error of shaft angle over 10°.
void check_assembly_errors(const Blank& blank, const AssemblyErrors& errors);

}  // namespace cradle
