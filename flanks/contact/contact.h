#pragma once

#include <optional>
#include <vector>

#include "flanks/contact/ease_off.h"
#include "flanks/contact/pattern.h"
#include "flanks/contact/sliding.h"

namespace cradle {

/// The pinion's angle is zero where the motion curve peaks. The gear's error is zero there and negative, for
/// lagging, elsewhere.
struct MotionPoint {
  Angle pinion_angle;
  Angle gear_error;
};

struct PathPoint : MotionPoint {
  Touch touch;
  std::optional<ContactPatch> patch;
  /// Of each member about its own axis, in radians, with the pinion's tooth 0 in the gear's slot 0.
  ByMember<double> turns{};
};

/// The unloaded contact of one side of the teeth.
struct SideContact {
  /// With both flanks extended past their edges. Where extended flanks do not stay tangent through a pitch,
  /// `extended_curve` is empty and this is the error with edges.
  Angle motion_error;
  Angle motion_error_with_edges;
  /// One pair of teeth. Its neighbours are the same a pitch either way.
  std::vector<MotionPoint> curve;
  std::vector<MotionPoint> extended_curve;
  /// Wherever the real flanks are tangent, whether or not this pair then carries the gear. If they never are,
  /// the same as `cycle`.
  std::vector<PathPoint> path;
  /// The contact of the real flanks, edges included, from taking over to handing on.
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
  /// At the heel: square to the tooth, as a job gives it, and round the pitch circle.
  Length normal;
  Length transverse;
  /// With the gear turned by φ, the pinion is in the middle of its play when turned by this less φ × ratio.
  Angle pinion_phase;
};

struct SetContact {
  /// By the pinion's flank. Empty where the teeth do not touch.
  BySide<std::optional<SideContact>> sides;
  BySide<EaseOff> ease_off;
  /// Empty unless both sides touch.
  std::optional<Backlash> backlash;
};

/// Throws InputError for an assembly error over the gear's face width or 10°.
SetContact analyse_contact(const GearSet& set, const Mounting& mounting = {});

void check_assembly_errors(const Blank& blank, const AssemblyErrors& errors);

}  // namespace cradle
