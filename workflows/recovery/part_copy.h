#pragma once

// Compares an old part with the copy that a job's settings would cut.

#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "scans/measurement/flank_errors.h"
#include "workflows/recovery/old_part.h"

namespace cradle {

/// An old part, and how far it is from what a job's settings cut.
struct PartCopy {
  OldFlanks part;
  /// The deviations that the copy leaves, of which only the map and the grid are used. Plus is metal that the
  /// part has and the copy lacks. Each flank is turned to make them least, and the grid uses only the kept
  /// patches.
  BySide<FlankErrors> left;
  /// The part's flank angles at the job's pitch point.
  BySide<FlankAngles> angles;
  Length real_thickness;
  /// The part's normal thickness at the pitch point, less the copy's.
  Length thickness;
  /// How far the copy's root lies above the part's, at worst. Empty where the root was not measured.
  std::optional<Length> root;
  /// The most that a node of the grid may deviate.
  Length tolerance;
  /// False for a flank whose settings are not meant to copy it.
  BySide<bool> is_copied{true, true};
  bool looks_face_hobbed = false;

  /// The next two functions return the RMS and the worst node of the copied flanks' grids, each from the
  /// worse flank.
  [[nodiscard]] Length rms() const;
  [[nodiscard]] Length worst() const;
  /// Returns the share of the squared deviations that is the same from root to tip.
  [[nodiscard]] double lengthwise_share() const;
  [[nodiscard]] bool is_within_tolerance() const { return std::abs(in_mm(worst())) <= in_mm(tolerance); }
};

/// A scan's file name as a job can hold it.
std::string scan_label(const std::string& path);

PartCopy left_by(const OldFlanks& part, const Blank& blank, const CutMember& cut, Length tolerance);

/// Returns one sentence for each kind of damage or gap that was left out of the part. A sound and whole part
/// has none.
Diagnostics left_out_of(const OldFlanks& part, Units units);

/// Returns what a job keeps of the part. If one flank is `unworn`, the other keeps only its thickness.
MeasuredFlanks kept_flanks(const OldFlanks& part, const Blank& blank, const CutMember& cut,
                           std::optional<Side> unworn);

}  // namespace cradle
