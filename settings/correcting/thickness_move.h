#pragma once

// The ways to change a tooth's thickness: a turn of the work, a feed, or another point width.

#include <optional>

#include "settings/correcting/faulty_machine.h"

namespace cradle {

/// A turn of the pinion on its axis, with the cutter standing, in one flank's set-up.
struct WorkTurn {
  /// Positive is counter-clockwise, seen from behind the work.
  Angle angle;
  /// The radius of the grid's centre, which travels through `arc`.
  Length radius;
  Length arc;
};

/// For each set-up, the turn that takes half of the thickness error off its flank.
BySide<WorkTurn> turns_to_thickness(const CutMember& pinion, Length thickness_error);

/// A gear's one cutter leaves no stock to divide, so its thickness follows from the depth or the point width.
struct GearFeed {
  /// The sliding base, or on a Formate machine the center to back.
  Setting slide = Setting::sliding_base;
  /// The change of that slide, in whole steps.
  Length change;
  /// Positive is shallower.
  Length depth_change;
  /// The worse flank's RMS after the feed, which turns the flanks' spiral angles opposite ways.
  Length form_left;
  /// False where the root would move by more than half the clearance, and end that far from the design's.
  bool within_clearance = true;
  /// The change of point width that would give the same thickness with no feed.
  Length point_width_change;
};

/// The feed that mends a gear which `setup` cuts with this form and thickness error, and with its root too
/// shallow by `root`. Empty if the error is less than a step of the slide makes, or more than any feed mends.
std::optional<GearFeed> feed_to_thickness(const DesignCut& design, const Setup& setup, const CutForm& form,
                                          Length thickness_error, Length root);

}  // namespace cradle
