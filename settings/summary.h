#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flanks/surface/cut_member.h"
#include "machines/change_gears.h"
#include "settings/finding/roughing_setup.h"
#include "settings/request.h"

namespace cradle {

/// The change gears and cradle travel of a generated cut.
struct Roll {
  double decimal_ratio = 0;
  ChangeGears ratio_gears{};
  /// The gears' ratio less the decimal ratio. Not zero only where the job holds the ratio of roll.
  double gear_error = 0;
  std::optional<ChangeGears> index_gears;
  Angle cradle_test_roll;
  Angle work_test_roll;
  /// Readings of the cradle's dial between which the whole tooth is cut.
  Angle cradle_at_toe;
  Angle cradle_at_heel;
};

/// One column of a summary.
struct SetupSheet {
  /// The job's table for it: "gear", "pinion.concave", "pinion.convex" or "pinion.roughing".
  std::string table;
  Member member = Member::pinion;
  /// The flanks that it cuts.
  std::vector<Side> sides;
  SetupRequest given;
  /// The settings of the design's flank, with held values in the form that the job gave them.
  Setup design;
  /// What the setter sets: the design in its printed form, with any corrections.
  Setup printed;
  /// The printed set-up in every form.
  Setup forms;
  std::optional<Roll> roll;
};

struct Check {
  std::string name;
  bool passed = false;
  std::string detail;
};

struct MeshProof {
  EaseOff ease_off;
  ContactTarget target;
  /// False where the job holds settings and asks for no contact: the ease-off is then only reported.
  bool judged = true;
  /// The pinion root's greatest distance from its cone, with its sign.
  Length pinion_root;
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

  [[nodiscard]] bool passed() const;
};

struct Roughing {
  SetupSheet sheet;
  Length allowance;
  Stock stock;
};

struct Summary {
  Machine machine;
  Units units = Units::mm;
  /// The design's flanks, which parts are judged against. Its blank has the thickness that the cutters leave.
  GearSet set;
  SetupSheet gear;
  BySide<SetupSheet> pinion;
  /// Empty, with a warning, where no one cutter leaves stock on both flanks.
  std::optional<Roughing> roughing;
  Verification verification;
  std::vector<std::string> warnings;

  [[nodiscard]] const SetupSheet& sheet(Member member, Side side) const {
    return member == Member::gear ? gear : pinion[side];
  }
  [[nodiscard]] std::vector<const SetupSheet*> sheets() const;
  /// It refers to this summary, and must not outlive it.
  [[nodiscard]] Station station(Member member) const { return {machine, set.blank, member, units}; }
};

/// `finishing` saves the time of the roughing fit where only the flanks are wanted.
enum class Cuts { all, finishing };

/// Finds what the request leaves out, and verifies the result. Throws InputError for a design that cannot
/// exist or cannot be cut; settings that cut the wrong flank come back with the verification failed.
Summary summarize(const Request& request, const Machine& machine, Cuts cuts = Cuts::all);

/// The request with every calculated value held, so that it gives the same flanks in any later release.
Request pinned(Request request, const Summary& summary);

}  // namespace cradle
