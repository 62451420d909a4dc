#pragma once

// What is kept of an inspected part, in the form that corrections, masters and means are calculated from.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "settings/correcting/cut_difference.h"
#include "settings/summary.h"
#include "workflows/inspection/inspection.h"

namespace cradle {

/// Where and when a part was cut, and how it is known in the shop's records.
struct PartHistory {
  /// The part's name in messages, such as "@12/3, serial 17".
  std::string name;
  /// The machine that cut the part. `machine_id` is empty if there is no database, or the machine is not one
  /// of the shop's.
  std::string machine;
  std::string machine_id;
  /// When the part was cut, as nearly as that is known, in the form of `stored_moment`.
  std::string cut_at;
  /// The marks of the part's inspections. A mean of parts has several.
  std::vector<std::string> inspections;
  /// The name of its recorded inspection alone, such as "@12/3". It is empty if there is none.
  std::string inspection_name;
};

/// A part that has been inspected. In its offsets, a node with no data is NaN, and so is a thickness that was
/// not measured from a datum.
struct MeasuredPart : PartHistory {
  Member member = Member::pinion;
  std::optional<Stage> stage;
  /// The summary of the revision that the part was cut to, with the dials as they were really set.
  std::shared_ptr<const Summary> summary;
  /// The part's deviations from that revision's design, and from the target that it was judged against.
  FlankOffset from_design;
  FlankOffset from_target;
  /// Whether the part was aligned on its own flanks, which hides some of their error.
  bool on_own_flanks = false;
  /// Whether a single slot was aligned in that way. Such a measurement does not even show which way a dial
  /// should go.
  bool is_one_slot_on_own_flanks = false;
  /// The root's height at mid-face above the design's, where that was measured.
  std::optional<Length> root;
  /// The uncertainty of each node that has data.
  BySide<DeviationGrid> uncertainties;
  /// The RMS error that the scanner may have added. It is zero for probed points and for a table of
  /// deviations.
  Length scanner_uncertainty;
  /// Whether the mounting face, bore or journal is out of place, so that the part was not measured as it
  /// would run.
  bool has_misplaced_datum = false;
  /// For a part that was placed by its face cone, these hold as much of the flanks' and the root's deviations
  /// as an error of the blank could explain. The machine is not blamed for that much.
  FlankOffset of_blank;
  Length root_of_blank;

  [[nodiscard]] bool is_hardened() const { return stage.value_or(Stage::soft) != Stage::soft; }
  [[nodiscard]] bool was_cut_on(const Machine& other) const;
  /// Whether the part was cut on that machine in its present period.
  [[nodiscard]] bool speaks_for(const Machine& other, const MachineState& state) const;
  /// Throws InputError if a datum is out of place, the part was aligned on its own flanks, or too little of
  /// it was measured.
  void require_whole() const;
  /// Returns the part's deviations from another summary's design, or nothing if that design has another
  /// blank.
  [[nodiscard]] std::optional<FlankOffset> from_design_of(const Summary& other) const;
  /// Returns the deviations that the cutter and the machine added, with the machine as it is `described`
  /// today. `heat` is subtracted from a part that is not soft.
  [[nodiscard]] FlankOffset added_by_machine(const Machine& described, const FlankOffset& heat) const;
  /// Returns what the part shows of one of its set-ups.
  [[nodiscard]] Observation observation(const SetupSheet& sheet) const;
};

/// The RMS over the nodes that have data.
Length offset_rms(const FlankOffset& offset);
/// Fills in the nodes that lack data from a quadratic fitted to the rest, and rounds the offset as a job file
/// does.
FlankOffset completed_offset(FlankOffset offset, const std::string& source);
/// Returns the deviations from the design that the printed dials cut on a faultless machine of this
/// description. Throws InputError if they cut no tooth.
FlankOffset cut_by_printed_dials(const Summary& summary, Member member, const Machine& described);

/// The part that an inspection measured, just as it reads back from the inspection's record.
MeasuredPart measured_part(const Inspection& inspection, const PartHistory& history);

/// The mean of several offsets. Outliers are found by their distance from the median, and left out.
struct MeanOffset {
  explicit MeanOffset(const std::vector<FlankOffset>& offsets);

  FlankOffset mean;
  /// One standard deviation of the form, as an RMS over the nodes, and one of the thickness.
  Length scatter;
  std::optional<Length> thickness_scatter;
  /// Each offset's RMS distance from the mean, and whether it was left out.
  std::vector<Length> distances;
  std::vector<bool> odd;
  int used = 0;
};

}  // namespace cradle
