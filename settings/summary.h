#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "flanks/contact/rolling.h"
#include "flanks/surface/cut_member.h"
#include "settings/machine_context.h"
#include "settings/request.h"

namespace cradle {

/// The change gears and cradle travel of a generated cut.
struct Roll {
  /// False on a CNC machine, which has only the ends of the roll.
  bool by_gears = true;
  double decimal_ratio = 0;
  ChangeGears ratio_gears{};
  /// The gears' ratio less the decimal ratio. Not zero only where the job holds the ratio of roll.
  double gear_error = 0;
  std::optional<ChangeGears> index_gears;
  Angle cradle_test_roll;
  /// With the cradle turned counter-clockwise from its set angle and, where modified roll makes that differ,
  /// clockwise.
  Angle work_test_roll;
  std::optional<Angle> work_test_roll_back;
  /// Readings of the cradle's dial between which the whole tooth is cut.
  Angle cradle_at_toe;
  Angle cradle_at_heel;
  /// The same ends, as the cradle's turn from its set angle in radians. A stored sheet does not have them.
  std::pair<double, double> range;
};

/// One column of a summary.
struct SetupSheet {
  /// The job's table for it: "gear", "pinion.concave", "pinion.completing", "gear.roughing".
  std::string table;
  Member member = Member::pinion;
  /// The flanks that it cuts.
  std::vector<Side> sides;
  SetupRequest given;
  /// The settings of the design's flank, with held values in the form that the job gave them.
  Setup design;
  /// What the setter sets: the design in its printed form, with the two moves and any correction.
  Setup printed;
  /// The printed set-up in every form.
  Setup forms;
  std::optional<Roll> roll;
  /// What a part should be as it is cut, beyond the design.
  FlankOffset target;
  /// A sentence for each correction that the job had for this set-up, and that is no longer in force.
  std::vector<std::string> set_aside;

  /// Whether this printed value is not the design's.
  [[nodiscard]] bool departs_in(Setting setting) const {
    return given.compensation.corrected.has(setting) || given.compensation.moved().value_or(setting, 0) != 0;
  }
  [[nodiscard]] bool departs() const { return given.is_corrected() || given.compensation.moved() != Setup(); }
  /// Then the cutter sets the thickness, and there is no stock to divide.
  [[nodiscard]] bool cuts_both() const { return sides.size() == 2; }
  [[nodiscard]] bool is_roughing() const { return is_roughing_table(table); }
};

struct Check {
  std::string name;
  bool passed = false;
  std::string detail;
  /// Where it failed: the job's keys, or else its tables, that are the first to look at.
  std::vector<std::string> keys;
  /// False for a check that did not fail, but lacked a limit to judge by.
  bool is_known = true;
  /// Almost any value of the job can fail a check of the `set`. The other kinds name their cause themselves.
  enum class Kind { set, machine, own_cause } kind = Kind::set;
};

struct Warning {
  std::string text;
  /// The table of the cut that it concerns, or a member's name for all of its cuts. Empty for every cut.
  std::string cut;
};

struct MeshProof {
  /// Of the main edges. Toprem takes more from some of its points, on purpose.
  EaseOff ease_off;
  ContactTarget target;
  /// False where the job holds settings and asks for no contact: the ease-off is then only reported.
  bool judged = true;
  /// The pinion root's greatest distance from its cone, with its sign.
  Length pinion_root;
  /// Of the gear's flank as cut, at the pitch point.
  Angle pressure_angle;
};

struct MemberProof {
  ToothWidths widths;
  ChordalTooth chordal;
  /// At the heel.
  Length whole_depth;
};

/// What the flanks regenerated from the printed numbers show.
struct Verification {
  std::vector<Check> checks;
  /// By the pinion's flank.
  BySide<MeshProof> mesh;
  MemberProof pinion;
  MemberProof gear;
  Length gear_root;
  /// Outer normal. It is the design's unless the pinion is completed.
  Length backlash;
  /// With no load and no assembly error.
  SetContact contact;
  /// Of the mate's tips in each member's slots, while the pair rolls on each flank of that member.
  ByMember<BySide<TipGap>> tip_gaps;
  /// Whether the tip, which clears that flank's fillet with no load, presses on it under load.
  ByMember<BySide<bool>> is_pressed{};

  [[nodiscard]] bool passed() const;
  /// "name: detail" of each check that failed.
  [[nodiscard]] std::vector<std::string> failures() const;
};

/// What a roughing set-up leaves for the finishing cuts, with the stock divided evenly between the flanks.
struct Stock {
  BySide<Length> least;
  BySide<Length> most;
  /// The root's greatest distance from the root cone, or for a gear from its finished root, with its sign.
  Length root;
};

struct Roughing {
  SetupSheet sheet;
  Length allowance;
  Stock stock;
};

struct Summary {
  Machines machines;
  Units units = Units::mm;
  VerificationLimits limits;
  /// The design's flanks, from which a target counts. Its blank has the thickness that the cutters leave.
  GearSet set;
  SetupSheet gear;
  /// A completed pinion has the same sheet for both.
  BySide<SetupSheet> pinion;
  /// Empty where no one cutter leaves stock on both flanks, and for a completed pinion unless it is asked
  /// for.
  ByMember<std::optional<Roughing>> roughing;
  std::vector<MovedCut> moved;
  /// The job's, less any that belongs to another design, and with what a proven summary's machine adds.
  ByMember<Target> targets;
  Verification verification;
  std::vector<std::string> warnings;
  /// By a warning's text, the cut that it concerns. One that is not listed concerns every cut.
  std::map<std::string, std::string> warned_cuts;
  /// Those of the warnings which say that a correction or a target no longer holds.
  std::vector<std::string> set_aside;

  [[nodiscard]] const SetupSheet& sheet(Member member, Side side) const {
    return member == Member::gear ? gear : pinion[side];
  }
  /// The warnings that the setter of this cut must see.
  [[nodiscard]] std::vector<std::string> warnings_for(const std::string& table) const;
  /// Those that an earlier summary of the job did not have.
  [[nodiscard]] std::vector<std::string> warnings_since(const Summary& earlier) const;
  /// Puts a finishing sheet in the place of the one for its table.
  void replace(const SetupSheet& sheet);
  /// Each once: the member's finishing sheets; or all of them, and then the roughing sheets.
  [[nodiscard]] std::vector<const SetupSheet*> finishing(Member member) const;
  [[nodiscard]] std::vector<const SetupSheet*> sheets() const;
  /// It refers to this summary, and must not outlive it.
  [[nodiscard]] MachineContext context(Member member) const {
    return {machines[member], set.blank, member, units, limits};
  }
};

/// `finishing` saves the time of the roughing fit where only the flanks are wanted.
enum class Cuts { all, finishing };

/// What to ask of a new pinion flank: the job's contact or, where an old summary asked for none, the one that
/// it has.
ContactRequest contact_kept(const Summary& summary, Side side);

/// The request with every calculated value held, so that it gives the same flanks in any later release.
Request pinned(Request request, const Summary& summary);

}  // namespace cradle
