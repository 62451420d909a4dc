#pragma once

#include <string>
#include <vector>

#include "scans/measurement/flank_errors.h"
#include "workflows/recovery/old_part.h"

namespace cradle {

/// An old part against what a job's settings cut.
struct PartCopy {
  OldFlanks part;
  /// Only the map and the grid. Plus is metal that the part has and the settings do not leave. Each flank is
  /// turned to make them least, and the grid is of the kept patches alone.
  BySide<FlankErrors> left;
  /// Of the part, at the job's pitch point.
  BySide<FlankAngles> angles;
  Length real_thickness;
  /// The part's less the copy's, normal at the pitch point.
  Length thickness;
  /// How far the copy's root lies above the part's, at worst. Empty where the root was not measured.
  std::optional<Length> root;
  /// For a node of the grid.
  Length tolerance;
  /// False for a flank whose settings are not meant to copy it.
  BySide<bool> is_copied{true, true};
  bool looks_face_hobbed = false;

  /// Of the copied flanks' grids.
  [[nodiscard]] Length rms() const;
  [[nodiscard]] Length worst() const;
  /// The share of their squares that is the same from root to tip.
  [[nodiscard]] double lengthwise_share() const;
  [[nodiscard]] bool is_within_tolerance() const { return std::abs(in_mm(worst())) <= in_mm(tolerance); }
};

/// A scan's file name as a job can hold it.
std::string scan_label(const std::string& path);

PartCopy left_by(const OldFlanks& part, const Blank& blank, const CutMember& cut, Length tolerance);

/// What was left out of the part, a sentence for each kind. Empty for a sound and whole one.
std::vector<std::string> left_out_of(const OldFlanks& part, Units units);

/// What a job keeps of the part. The flank that is not `unworn` keeps only its thickness.
MeasuredFlanks kept_flanks(const OldFlanks& part, const Blank& blank, const CutMember& cut,
                           std::optional<Side> unworn);

}  // namespace cradle
