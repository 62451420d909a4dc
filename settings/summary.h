#pragma once

// The result of calculating a job: each cut's settings, the flanks that they cut, and their verification.

#include <optional>
#include <string>
#include <vector>

#include "flanks/contact/rolling.h"
#include "flanks/surface/cut_member.h"
#include "settings/check.h"
#include "settings/machine_context.h"
#include "settings/request.h"

namespace cradle {

/// The change gears and cradle travel of a generated cut.
struct Roll {
  /// False on a CNC machine, which has only the ends of the roll.
  bool by_gears = true;
  double decimal_ratio = 0;
  ChangeGears ratio_gears{};
  /// The gears' ratio less the decimal ratio. It is zero unless the job holds the ratio of roll.
  double gear_error = 0;
  std::optional<ChangeGears> index_gears;
  Angle cradle_test_roll;
  /// The work's test roll with the cradle turned counter-clockwise from its set angle. Where modified roll
  /// makes the clockwise one differ, that is given too.
  Angle work_test_roll;
  std::optional<Angle> work_test_roll_back;
  /// Readings of the cradle's dial between which the whole tooth is cut.
  Angle cradle_at_toe;
  Angle cradle_at_heel;
  /// The ends of the roll again, as the cradle's turn from its set angle in radians. A stored sheet does not
  /// have them.
  std::pair<double, double> range;
};

/// One column of a summary.
struct SetupSheet {
  CutKind cut = CutKind::gear;
  SetupRequest given;
  /// The settings of the design's flank, with held values in the form that the job gave them.
  Setup design;
  /// What the setter sets: the design in its printed form, with the moves for the target and the machine, and
  /// any correction.
  Setup printed;
  /// The printed set-up in every form.
  Setup forms;
  std::optional<Roll> roll;
  /// What a part should be as it is cut, beyond the design.
  FlankOffset target;
  /// A warning for each correction that the job had for this set-up, and that is no longer in force.
  Diagnostics set_aside;

  [[nodiscard]] const CutInfo& info() const { return info_of(cut); }
  [[nodiscard]] Member member() const { return info().member; }
  [[nodiscard]] const std::vector<Side>& sides() const { return info().sides; }
  /// Whether this printed value is not the design's.
  [[nodiscard]] bool departs_in(Setting setting) const {
    return given.compensation.corrected.has(setting) || given.compensation.moved().value_or(setting, 0) != 0;
  }
  [[nodiscard]] bool departs() const { return given.is_corrected() || given.compensation.moved() != Setup(); }

  [[nodiscard]] bool cuts_both() const { return info().cuts_both(); }
  [[nodiscard]] bool is_roughing() const { return info().is_roughing; }
};

struct Warning {
  Diagnostic diagnostic;
  /// The cuts whose setters must see the warning. If there are none, it concerns every cut.
  std::vector<CutKind> cuts;
};

/// The cuts that a warning about this member concerns.
std::vector<CutKind> cuts_to_warn(Member member);
/// The cuts that a warning about this cut concerns. A gear is roughed at its finishing settings, so its
/// roughing cut shares the warnings of its finishing cut.
std::vector<CutKind> cuts_to_warn(CutKind cut);

struct MeshProof {
  /// The ease-off that the blades' main edges cut. Toprem takes more from some of its points, on purpose.
  EaseOff ease_off;
  ContactTarget target;
  /// False where the job holds settings and asks for no contact: the ease-off is then only reported.
  bool judged = true;
  /// The pinion root's greatest distance from its cone, with its sign.
  Length pinion_root;
  /// The pressure angle of the gear's flank as cut, at the pitch point.
  Angle pressure_angle;
};

struct MemberProof {
  ToothWidths widths;
  ChordalTooth chordal;
  /// The whole depth is taken at the heel.
  Length whole_depth;
};

/// What the flanks regenerated from the printed numbers show.
struct Verification {
  std::vector<Check> checks;
  /// Each mesh is filed under the pinion's flank.
  BySide<MeshProof> mesh;
  MemberProof pinion;
  MemberProof gear;
  Length gear_root;
  /// The outer normal backlash. It is the design's unless the pinion is completed.
  Length backlash;
  /// The contact with no load and no assembly error.
  SetContact contact;
  /// The least gaps of the mate's tips in each member's slots, while the pair rolls on each flank of that
  /// member.
  ByMember<BySide<TipGap>> tip_gaps;
  /// Whether the tip, which clears that flank's fillet with no load, presses on it under load.
  ByMember<BySide<bool>> is_pressed{};

  [[nodiscard]] bool passed() const;
  /// The `named_detail` of each check that failed.
  [[nodiscard]] Diagnostics failures() const;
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
  /// A member has no roughing cut where no one cutter leaves stock on both flanks, and a completed pinion has
  /// none unless the job asks for one.
  ByMember<std::optional<Roughing>> roughing;
  std::vector<MovedCut> moved;
  /// The job's targets, less any that belongs to another design, and with what a proven summary's machine
  /// adds.
  ByMember<Target> targets;
  Verification verification;
  std::vector<Warning> warnings;
  /// The warnings which say that a correction or a target no longer holds. `warnings` has them too.
  Diagnostics set_aside;

  [[nodiscard]] const SetupSheet& sheet(Member member, Side side) const {
    return member == Member::gear ? gear : pinion[side];
  }
  /// The sheet of this cut, or null if the summary has no such cut.
  [[nodiscard]] const SetupSheet* sheet(CutKind cut) const;
  /// Puts a finishing sheet in the place of the one for its cut.
  void replace(const SetupSheet& sheet);
  /// The member's finishing sheets, each once.
  [[nodiscard]] std::vector<const SetupSheet*> finishing(Member member) const;
  /// Every sheet once, in the order in which a summary lists them: the finishing sheets with the gear's
  /// first, and then the roughing sheets.
  [[nodiscard]] std::vector<const SetupSheet*> sheets() const;

  [[nodiscard]] Diagnostics all_warnings() const;
  /// The warnings that the setter of this cut must see.
  [[nodiscard]] Diagnostics warnings_for(CutKind cut) const;
  /// The warnings that an earlier summary of the job did not have.
  [[nodiscard]] Diagnostics warnings_since(const Summary& earlier) const;
  /// Puts these warnings before the others, for every cut and in the job's units.
  void warn_first(const Diagnostics& more);

  /// The context refers to this summary, and must not outlive it.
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
