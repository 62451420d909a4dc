#pragma once

#include <optional>

#include "flanks/contact/ease_off.h"
#include "flanks/surface/measured_flanks.h"
#include "machines/setting.h"
#include "settings/correcting/machine_record.h"

namespace cradle {

/// A line of the shop's own on a cut's sheet, such as its arbor or its feed gears.
struct ShopLine {
  std::string label;
  std::string value;
};

/// What a job says of a cutter beyond the blades that cut.
struct ShelfCutter {
  /// As the crib has it.
  std::string name;
  /// The width of one blade's point.
  std::optional<Length> blade_point;
  /// Of a spread-blade cutter that finishes one flank: its point width, and its other blades' angle.
  std::optional<Length> spread;
  std::optional<Angle> idle_blade_angle;
};

/// What a machine adds to whatever is set on it. Only the flank that the sum gives is known, and not which
/// dial is out.
struct StandingError {
  Setup dials;
  /// Of the Formate machine that goes with it, which has slides of its own.
  Setup formate;
  /// The day on which the machine was last seen to change, or empty.
  std::string step_day;

  [[nodiscard]] const Setup& of(const Setup& printed) const {
    return printed.is_by_slides() ? formate : dials;
  }
};

/// What a job says of one set-up of the machine.
struct SetupRequest {
  /// Kept exactly. Everything else is calculated.
  Setup held;
  /// What to set in place of any other value, to cancel a fault found in cut parts. It does not change what
  /// parts are judged against.
  Setup corrected;
  /// Of the measurement that `corrected` answers. Empty for a correction made by hand.
  std::optional<MachineRecord> record;
  std::vector<ShopLine> lines;
  /// Added to the design's dials: to cut the target on a true machine, and to cancel the machine's standing
  /// error. Each is calculated if it is wanted and not given.
  std::optional<DialMove> for_target;
  std::optional<DialMove> for_machine;
  /// The machine that `corrected` and `for_machine` belong to. Empty where the job does not say.
  std::string corrected_on;
  std::vector<SetAside> set_aside;
  ShelfCutter cutter;

  [[nodiscard]] bool is_corrected() const { return corrected != Setup(); }
  /// The two moves together.
  [[nodiscard]] Setup moved() const;
  /// Takes what belongs to `machine` out of use, and keeps its correction for the job's return.
  void leave(const std::string& machine);
};

struct RoughingRequest : SetupRequest {
  /// The least metal that roughing leaves on each flank.
  std::optional<Length> stock_allowance;

  [[nodiscard]] bool is_given() const { return stock_allowance || held != Setup() || !lines.empty(); }
};

/// How nearly a set-up that was moved from another machine cuts the flanks that it cut there.
struct MovedCut {
  std::string table;
  std::string from;
  /// Over the standard grid of each flank.
  Length rms;
  Length worst;
  /// The greatest change of the root, and that of the teeth where the cutter sets their thickness.
  Length root;
  Length thickness;
  bool same_cutter = true;
  /// It had corrections or lines, which were for the old machine.
  bool leaves_some_behind = false;
};

/// Terms that are left out take their customary values.
struct ContactRequest {
  std::optional<double> center;
  std::optional<Length> length_crowning;
  std::optional<Length> profile_crowning;
  std::optional<Length> twist;
  std::optional<double> depth_center;

  [[nodiscard]] bool is_given() const {
    return center || length_crowning || profile_crowning || twist || depth_center;
  }
  [[nodiscard]] ContactTarget target(const Blank& blank) const;
};

/// All that decides a summary, apart from the machine.
struct Request {
  Design design;
  /// Decides the steps of the slides.
  Units units = Units::mm;
  SetupRequest gear;
  BySide<SetupRequest> pinion;
  /// In place of those two, for a completed pinion.
  SetupRequest completing;
  BySide<ContactRequest> contact;
  ByMember<RoughingRequest> roughing;
  ByMember<Target> targets;
  /// Of a part that stays in use. Its mate is fitted to it, and all contact is with it.
  ByMember<MeasuredFlanks> measured;
  /// Of the machines that it is on. A job file does not keep these.
  ByMember<StandingError> standing_errors;
  /// Where the job has just been moved. A job file does not keep these.
  std::vector<MovedCut> moved;
  /// The design's blank as a stored revision has it. Its cones are kept, and not solved again.
  std::optional<Blank> kept;

  /// Of the set-up that finishes this flank.
  SetupRequest& finishing(Member member, Side side);
  [[nodiscard]] const SetupRequest& finishing(Member member, Side side) const;
  [[nodiscard]] ByMember<FlankOffset> measured_offsets() const { return {measured.pinion, measured.gear}; }
  /// Whether any finishing set-up of the member holds a setting of the machine.
  [[nodiscard]] bool holds_settings(Member member) const;
  [[nodiscard]] bool holds_settings() const {
    return holds_settings(Member::gear) || holds_settings(Member::pinion);
  }
};

/// The blank, with the thickness that the gear's held cutter leaves.
Blank requested_blank(const Request& request);

/// True if the set-up has any setting of the machine itself, beyond the cutter.
bool has_machine_settings(const Setup& setup);

/// A whole set-up as a job holds it. The design gives the gear's cutter diameter, unless the cutter has
/// another.
Setup as_held(Setup setup, const Design& design, Member member);

/// Wide bounds, which catch a wrong unit or a slipped digit and leave the rest to the verification.
std::pair<double, double> sane_range(Setting setting, const Design& design);

/// Throws InputError, keyed under `table`, for a held value that no cutter or machine could have.
void check_held(const Setup& held, const Design& design, const std::string& table);

/// Where a job gives this setting: "pinion.concave.settings.sliding_base" for the table "pinion.concave".
std::string key_of(const std::string& table, Setting setting);

std::string pinion_table(Side side);
std::string roughing_table(Member member);
inline bool is_roughing_table(std::string_view table) { return table.ends_with(".roughing"); }

/// One finishing set-up: its table in the job, and the flanks that it cuts.
struct FinishingCut {
  std::string table;
  Member member = Member::pinion;
  std::vector<Side> sides;
};
/// The gear's first.
std::vector<FinishingCut> finishing_cuts(const Design& design);

}  // namespace cradle
