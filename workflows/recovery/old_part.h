#pragma once

// Measures an old part from its scan, with no job to compare it with.

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.h"
#include "scans/survey/mean_flanks.h"
#include "scans/survey/survey.h"
#include "settings/copying/flank_objectives.h"
#include "workflows/recovery/blank_fit.h"

namespace cradle {

/// At most this many points of a scan are read for the flanks, which then have far less noise than any dial.
inline constexpr std::size_t kOldPartSample = 700'000;

/// The flanks of a part that exists, in a frame with z along its axis toward the back.
struct OldFlanks {
  Member member = Member::gear;
  /// The scan's name.
  std::string name;
  MeanFlanks mean;
  /// Cuts whose flanks lie near the part's. They need not suit any real machine.
  BySide<Cut> near;

  /// Returns the approximate nominal diameter of the cutter.
  [[nodiscard]] Length cutter_diameter() const {
    return near.concave.blade.point_radius + near.convex.blade.point_radius;
  }
  /// Adds `shift` to every z.
  void shift_by(double shift);
  /// Marks the wear anew, against these flanks.
  void mark_wear_by(const BySide<Flank>& flanks);
  /// Returns the RMS distance of the worse flank's patches from these flanks, whether the patches are worn or
  /// not.
  [[nodiscard]] Length furthest_from(const BySide<Flank>& flanks) const;
  /// The share of the grid's nodes at which the flank has been read.
  [[nodiscard]] double coverage(Side side) const;
  /// Throws InputError if too little of a flank was seen.
  void require_coverage() const;
  /// Returns the means of the kept patches, taken in square blocks.
  [[nodiscard]] std::vector<FlankSample> samples(const Flank& near_flank) const;
  /// Returns a model of the part itself. These cuts are made on the blank, turned onto the part's flanks, and
  /// given its measured deviations. Throws InputError if too little of a flank was kept.
  [[nodiscard]] CutMember as_it_is(const Blank& blank, const BySide<Cut>& cuts) const;
};

/// All that a scan tells of one member.
struct OldPart : OldFlanks {
  ToothShape shape;
  /// Empty where the fillets were not seen.
  BySide<std::optional<Length>> edge_radii;
  /// The scan's points in the roots and fillets about the middle of the face, shuffled.
  std::vector<Vec3> root_points;
  /// A few points of a pinion's fillets, where the gear's tip passes, for each of a few places along it.
  BySide<std::vector<std::vector<Vec3>>> by_mates_tip;
  /// The z of its mounting face, if that was found.
  std::optional<double> mounting_face;
  /// The mounting distance that a customary addendum would give that face.
  double customary_face = 0;
  std::optional<Length> bore_diameter;
  std::optional<Length> journal_diameter;
  bool is_one_slot = false;
  /// The worse flank's RMS distance from the nearest copy that a machine with no limits can cut.
  Length least_misfit;
  /// Whether the teeth look like a CAD model's: they have no scatter and no fillet, and no face mill leaves
  /// quite their shape.
  bool looks_drawn = false;
  /// Whether the part was probably not face milled, because it looks drawn or its least misfit is large.
  bool is_foreign = false;
  /// For a scan of one slot, the z of its file's origin, if that may well be the crossing point.
  std::optional<double> own_origin;
  Diagnostics warnings;

  /// Returns a copy with `shift` added to every z.
  [[nodiscard]] OldPart shifted(double shift) const;
  /// The edge radius with which this cut would leave the part's fillet. The roll shapes a fillet as much as
  /// the blade does, so each cut of the same flank has its own. Empty where the fillet was not seen.
  [[nodiscard]] std::optional<Length> edge_radius_for(const Blank& blank, const Cut& cut) const;
  /// Returns samples of both flanks and of the bottom of the slot. A gear's flank that is not `unworn` gets
  /// little weight: it still shows its blade angle and the slot's width, and no more.
  [[nodiscard]] SlotSamples slot_samples(const Blank& blank, std::optional<Side> unworn = {}) const;
};

/// Explains why no face-milled job could be made of a foreign part. The result names the scan, and includes
/// `cause`.
Diagnostic why_not_face_milled(const OldPart& part, const Diagnostic& cause);

struct PartReading {
  Member member = Member::gear;
  ScanUnits units = ScanUnits::mm;
  Length spray;
  /// The mounting distance serves only to pick the mounting face from among the planes.
  std::optional<Length> mounting_distance;
};

/// Fits a first copy to the surveyed teeth, and measures the part against that copy on its own datums. The
/// result is in the frame of a blank with a customary addendum.
OldPart read_old_part(const Scan& scan, const Survey& survey, const Housing& housing,
                      const PartReading& reading);

}  // namespace cradle
