#pragma once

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
  /// For messages: "@12/3, serial 17".
  std::string name;
  /// The machine that cut it. Its identity is empty where there is no database, or it is none of the shop's.
  std::string machine;
  std::string machine_id;
  /// A stored moment, as nearly as it is known.
  std::string cut_at;
  /// The marks of its inspections. A mean has several.
  std::vector<std::string> inspections;
};

/// A part that has been inspected. In its offsets a node with no data is not a number, and so is a thickness
/// that was not measured from a datum.
struct MeasuredPart : PartHistory {
  Member member = Member::pinion;
  std::optional<Stage> stage;
  /// Of the revision that it was cut to, with the dials as they were really set.
  std::shared_ptr<const Summary> summary;
  /// From that revision's design, and from the target that it was judged against.
  FlankOffset from_design;
  FlankOffset from_target;
  /// It was aligned on its own flanks, which hides some of their error.
  bool on_own_flanks = false;
  /// So was one slot alone, which then does not even show the way in which a dial should go.
  bool is_one_slot_on_own_flanks = false;
  /// The root's height at mid-face above the design's, where that was measured.
  std::optional<Length> root;
  /// The uncertainty of each node that has data, in millimetres.
  BySide<std::vector<double>> uncertainties;
  /// The RMS that the scanner may have added. Zero for probed points and deviations.
  Length scanner_uncertainty;
  /// Its mounting face, bore or journal is out of place, so it was not measured as it would run.
  bool has_misplaced_datum = false;
  /// Where its face cone placed it: as much of its flanks and its root as an error of the blank could have
  /// made. That is not put down to the machine.
  FlankOffset of_blank;
  Length root_of_blank;

  [[nodiscard]] bool is_hardened() const { return stage.value_or(Stage::soft) != Stage::soft; }
  [[nodiscard]] bool was_cut_on(const Machine& other) const;
  /// Whether it was cut on that machine in its present period.
  [[nodiscard]] bool speaks_for(const Machine& other, const MachineState& state) const;
  /// Throws InputError if it was laid on its own flanks, or too little of it was measured.
  void require_whole() const;
  /// From another summary's design. Empty if that is of another blank.
  [[nodiscard]] std::optional<FlankOffset> from_design_of(const Summary& other) const;
  /// What the machine, as it is `described` today, and the cutter added. `heat` is taken off a part that is
  /// not soft.
  [[nodiscard]] FlankOffset added_by_machine(const Machine& described, const FlankOffset& heat) const;
  /// What it shows of one of its set-ups.
  [[nodiscard]] Observation observation(const SetupSheet& sheet) const;
};

/// The RMS over the nodes that have data.
Length offset_rms(const FlankOffset& offset);
/// These flanks of it, one after the other.
CutForm form_of(const FlankOffset& offset, const std::vector<Side>& sides);
/// With nodes that lack data filled in from the rest, and rounded as a job file keeps it.
FlankOffset completed_offset(FlankOffset offset, const std::string& source);
/// What the printed dials cut on a true machine of this description, from the design. Throws InputError if
/// they cut no tooth.
FlankOffset cut_by_printed_dials(const Summary& summary, Member member, const Machine& described);

/// The part that an inspection measured, just as it reads back from the inspection's record.
MeasuredPart measured_part(const Inspection& inspection, const PartHistory& history);

/// Of several offsets, without those that lie far from the rest.
struct MeanOffset {
  explicit MeanOffset(const std::vector<FlankOffset>& offsets);

  FlankOffset mean;
  /// One standard deviation, RMS over the nodes; and that of the thickness.
  Length scatter;
  std::optional<Length> thickness_scatter;
  /// For each offset.
  std::vector<Length> distances;
  std::vector<bool> odd;
  int used = 0;
};

}  // namespace cradle
