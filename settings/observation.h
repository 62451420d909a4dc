#pragma once

// The records from which a job's printed dials are calculated. See compensation.h for the calculation.

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blanks/design.h"
#include "flanks/surface/deviation_grid.h"
#include "machines/machine.h"

namespace cradle {

/// Which settings a correction may change. The cutter and the change gears stay unless they are freed.
struct DialChoice {
  std::vector<Setting> freed;
  std::vector<Setting> locked;
};

/// What one set-up of a job cut on one machine. It is absolute: it says nothing of the corrections that were
/// in force, so it holds whatever the target or the machine's description becomes.
struct Observation {
  /// `part` is a measured part, or the mean of several. `tester` and `by_hand` are dials that somebody found
  /// to give the flank that was wanted. `proven` states that an old summary cut good parts. `not_known` is a
  /// correction from an earlier release, which did not say where it came from.
  enum class Kind { part, tester, by_hand, proven, not_known };
  static constexpr std::array<std::string_view, 5> kKindNames{"part", "tester", "by hand", "proven",
                                                              "not known"};

  Kind kind = Kind::part;
  /// Where the observation came from, as it is shown to people: "@12/3, serial 17".
  std::string source;
  /// The marks of the inspections that it rests on.
  std::vector<std::string> inspections;
  /// The machine's name, and its identity if there was a database to give one.
  std::string machine;
  std::string machine_id;
  /// The stored moments at which the part was cut, as nearly as is known, and at which this was entered in
  /// the job. Either is empty where it is not known.
  std::string cut_at;
  std::string entered_at;
  /// The `flank_design_mark` of the job's design. Empty where it is not known.
  std::string design;

  /// Every dial and the cutter, as they were read on the machine.
  Setup dials;
  /// The design's set-up of that day, in basic settings.
  Setup counts_from;
  /// The measured flanks less those of `counts_from`.
  CutForm form;
  /// The thickness and the root's height at mid-face, also less those of `counts_from`. Empty where they were
  /// not measured.
  std::optional<Length> thickness;
  std::optional<Length> root;
  /// The RMS that a perfect part might have shown. Dials that leave no more than this stay as they are.
  Length noise = mm(kMicron);
  /// Whether the part had been through heat treatment.
  bool is_hard = false;
  /// What the user let the correction change.
  DialChoice choice;
  /// Set for a correction that an earlier release had set aside for another machine. Then `counts_from` is in
  /// that machine's dials and `form` is only what the machine added, or empty for dials found by hand.
  bool is_relative = false;
};

inline std::string_view name_of(Observation::Kind kind) {
  return Observation::kKindNames.at(static_cast<std::size_t>(kind));
}

/// What a machine adds to whatever is set on it. Only the flank that the sum gives is known, and not which
/// dial is out.
struct StandingError {
  Setup dials;
  /// The error of the Formate machine that goes with it, which has slides of its own.
  Setup formate;
  /// The machine's description when the error was learned. The error counts from that.
  std::optional<Machine> described_as;

  [[nodiscard]] bool is_given() const { return dials != Setup() || formate != Setup(); }
  [[nodiscard]] const Setup& of(const Setup& printed) const {
    return printed.is_by_slides() ? formate : dials;
  }
};

/// What the shop knows of a machine today, beyond its description.
struct MachineState {
  /// The state is not known where there is no database to ask.
  bool is_known = false;
  /// The stored moment at which its present period began, or empty. Earlier observations no longer count.
  std::string period_start;
  StandingError error;
};

/// What a set-up's printed dials are expected to cut. They are meant to be wrong on a true machine, so
/// without this a slipped digit could not be told from a correction.
struct MachineRecord {
  /// What the machine and its cutter are expected to add to the flanks.
  CutForm adds;
  /// The RMS that the dials leave on that machine.
  Length left;
  /// What the dials are meant to do to the root at mid-face, and to a gear's thickness.
  Length depth;
  Length thickness;

  /// The noise of an observation that is made from this record alone, since its measurement was not kept.
  [[nodiscard]] Length noise() const { return mm(std::hypot(in_mm(left), 0.7 * kMicron)); }
};

/// How a set-up's printed dials depart from the design's. It is the result of `compensate`, kept with the job
/// so that a stored revision regenerates exactly and nothing is fitted twice.
struct Compensation {
  /// Changes of the dials: to cut the target on a true machine, and to cancel the machine's standing error.
  Setup for_target;
  Setup for_machine;
  /// The values that the job's own observation then calls for, in place of any others.
  Setup corrected;
  /// The kind of that observation, and its `source`.
  std::optional<Observation::Kind> corrected_by;
  std::string source;
  /// What the dials are expected to cut. Empty for dials that were corrected by hand.
  std::optional<MachineRecord> record;
  /// The error of thickness that no dial takes up. A fixed-setting pinion reaches it by a turn of the work
  /// from the measured part, and any other member by another point width.
  std::optional<Length> thickness_left;
  /// The name of the machine that the compensation is for. Empty where the job does not say.
  std::string machine;
  /// A digest of all that the compensation was calculated from. Empty for values that were typed, or that an
  /// earlier release wrote.
  std::string basis;

  [[nodiscard]] bool is_corrected() const { return corrected != Setup(); }
  /// The sum of `for_target` and `for_machine`.
  [[nodiscard]] Setup moved() const {
    Setup sum = for_target;
    for (const Setting setting : for_machine.settings())
      sum.set(setting, sum.value_or(setting, 0) + for_machine.value(setting));
    return sum;
  }
};

}  // namespace cradle
