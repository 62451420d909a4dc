#pragma once

#include <optional>
#include <string>

#include "scans/random.h"
#include "settings/summary.h"
#include "tests/support/simulated_shop.h"

// The part of the simulated shop that Cradle cannot see: its machines, cutters and furnace as they really
// are, and the parts that they make.

namespace cradle {

struct TrueMachine {
  std::string name;
  /// It takes basic settings as numbers. Otherwise it is a No. 116.
  bool is_cnc = false;
  /// What it adds to each dial, and what the Formate machine beside it adds to each slide.
  Setup errors;
  Setup formate_errors;
  /// Counts the times that those errors have changed, by a repair or a crash.
  int state = 0;
  /// False from a crash until the shop has told Cradle of a repair.
  bool is_as_told = true;
  bool is_removed = false;
  /// What the shop has entered in the machine's file.
  bool has_true_zero = false;
  std::vector<int> lost_gears;

  /// Gives it other errors. One machine in four comes out true.
  void change(Random& random);
  /// The machine file that the shop keeps for it.
  [[nodiscard]] std::string file() const;
};

/// A member as it was really cut.
struct TruePart {
  CutMember member;
  bool is_hard = false;
};

/// Cuts a member to these dials. `cutter_fault` is added to its cutters.
CutMember cut_on(const TrueMachine& machine, const Blank& blank, Member member, const BySide<Setup>& dials,
                 const Setup& cutter_fault, Length pinion_thickness);

/// The part's deviation from these flanks, with the furnace's change if it is hard.
TrueForm form_from(const CutMember& design, const TruePart& part);

/// A measuring machine's points on both walls of one slot, in the part's frame.
std::string probed_slot_file(const TruePart& part, Random& random);
/// A scan of the whole part in its own frame, as a PLY file.
std::string scanned_part_file(const TruePart& part, Random& random);

TrueForm in_microns(const FlankOffset& offset);

}  // namespace cradle
