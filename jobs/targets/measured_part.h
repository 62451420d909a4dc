#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "jobs/targets/recorrect.h"
#include "settings/correcting/faulty_machine.h"

namespace cradle {

/// A part that was inspected earlier. In its offsets a node with no data is not a number, and so is a
/// thickness that was not measured from a datum.
struct MeasuredPart {
  /// For messages: "@12/3, serial 17".
  std::string name;

  /// That cut it.
  std::string machine;
  Member member = Member::pinion;
  std::optional<Stage> stage;
  /// Of the revision that it was cut to, with the dials as they were really set.
  std::shared_ptr<const Summary> summary;
  /// From that revision's design, and from the target that it was judged against.
  FlankOffset from_design;
  FlankOffset from_target;
  /// It was aligned on its own flanks, which hides some of their error.
  bool on_own_flanks = false;

  [[nodiscard]] bool is_hardened() const { return stage.value_or(Stage::soft) != Stage::soft; }
  [[nodiscard]] bool was_cut_on(const Machine& other) const;
  /// Throws InputError if it was laid on its own flanks, or too little of it was measured.
  void require_whole() const;
  /// From another summary's design. Empty if that is of another blank.
  [[nodiscard]] std::optional<FlankOffset> from_design_of(const Summary& other) const;
  /// What the machine and cutter added. `heat` is taken off a part that is not soft.
  [[nodiscard]] FlankOffset added_by_machine(const FlankOffset& heat) const;
};

/// The RMS over the nodes that have data.
Length offset_rms(const FlankOffset& offset);
/// These flanks of it, one after the other.
CutForm form_of(const FlankOffset& offset, const std::vector<Side>& sides);
/// With nodes that lack data filled in from the rest, and rounded as a job file keeps it.
FlankOffset completed_offset(FlankOffset offset, const std::string& source);
/// What these dials cut on a true machine, from the design. Throws InputError if they cut no tooth.
FlankOffset cut_by_printed_dials(const Summary& summary, Member member);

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

/// The member's set-ups as these dials and a machine that adds this have shown them.
KnownCuts known_cuts(const Summary& with_dials, Member member, const FlankOffset& adds);

}  // namespace cradle
