#pragma once

// What a job asks for: its design, the settings that it holds, and the contact that it wants.

#include <optional>

#include "flanks/contact/ease_off.h"
#include "flanks/solids/body.h"
#include "flanks/surface/measured_flanks.h"
#include "machines/setting.h"
#include "settings/cut_kind.h"
#include "settings/limits.h"
#include "settings/observation.h"

namespace cradle {

/// A line of the shop's own on a cut's sheet, such as its arbor or its feed gears.
struct ShopLine {
  std::string label;
  std::string value;
};

/// What a job says of a cutter beyond the blades that cut.
struct CutterDetails {
  /// The cutter's name in the crib.
  std::string name;
  /// The width of one blade's point.
  std::optional<Length> blade_point;
  /// Where a spread-blade cutter finishes only one flank, these are its point width and the angle of its idle
  /// blades.
  std::optional<Length> spread;
  std::optional<Angle> idle_blade_angle;
};

/// What a job says of one set-up of the machine.
struct SetupRequest {
  /// The values that are kept exactly. Everything else is calculated.
  Setup held;
  /// The held values by origin: typed by a person, of unknown origin, or recovered from a part. Cradle
  /// calculated the rest.
  Setup typed;
  Setup of_unknown_origin;
  Setup recovered;
  std::vector<ShopLine> lines;
  CutterDetails cutter;
  /// What the set-up has cut, on every machine that has run it. No task edits the printed dials: it adds one
  /// of these, or changes the design, the target, the cutter or the machine.
  std::vector<Observation> observations;
  Compensation compensation;

  [[nodiscard]] bool is_corrected() const { return compensation.is_corrected(); }
  [[nodiscard]] bool was_calculated(Setting setting) const {
    return !was_given(setting) && !recovered.has(setting);
  }
  /// Whether the job holds this value, and Cradle is not known to have found it.
  [[nodiscard]] bool was_given(Setting setting) const {
    const Setup given = Setup(typed).set(of_unknown_origin);
    return held.has(setting) &&
           (given.has(setting) ||
            (setting == Setting::ratio_of_roll && given.typed_ratio != Setup::TypedRatio()) ||
            (given.has(Setting::cutter_number) && info_of(setting).is_cutter() &&
             info_of(setting).is_angle()));
  }
};

struct RoughingRequest : SetupRequest {
  /// The least metal that roughing leaves on each flank.
  std::optional<Length> stock_allowance;

  [[nodiscard]] bool is_given() const { return stock_allowance || held != Setup() || !lines.empty(); }
};

/// How nearly a set-up that was moved from another machine cuts the flanks that it cut there.
struct MovedCut {
  CutKind cut = CutKind::gear;
  /// The name of the machine that it came from.
  std::string from;
  /// The change of the flanks, over the standard grid of each.
  Length rms;
  Length worst;
  /// The greatest change of the root, and that of the teeth where the cutter sets their thickness.
  Length root;
  Length thickness;
  bool same_cutter = true;
  /// Whether the set-up had corrections or lines, which were for the old machine.
  bool leaves_some_behind = false;

  [[nodiscard]] const CutInfo& info() const { return info_of(cut); }
};

/// The contact that a job asks for on one side. Terms that are left out take their customary values.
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
  /// The job's units, which also decide the steps of the slides.
  Units units = Units::mm;
  SetupRequest gear;
  BySide<SetupRequest> pinion;
  /// A completed pinion has this set-up in place of the two in `pinion`.
  SetupRequest completing;
  BySide<ContactRequest> contact;
  ByMember<RoughingRequest> roughing;
  ByMember<Target> targets;
  /// The measured flanks of an old part that stays in use. Its mate is fitted to it, and all contact is with
  /// it.
  ByMember<MeasuredFlanks> measured;
  /// Whether a summary that is typed with all its dials cut good parts on the member's machine.
  ByMember<bool> is_proven{true, true};
  /// The members' bodies, as far as the job describes them.
  ByMember<Body> bodies;
  VerificationLimits limits;

  // A job file does not keep the fields below.

  ByMember<MachineState> machine_states;
  /// The standing error, in its day, of the machine on which an old summary was proven. Empty where it is not
  /// known.
  ByMember<std::optional<StandingError>> error_when_proven;
  /// A stored revision prints its compensation as it stands, whatever has been learned since.
  bool is_stored = false;
  /// Set where a stored job's dials have come out otherwise than its latest sheet has them.
  ByMember<bool> is_unprinted{};
  /// Set where a master came from the revision before. If it no longer suits it is set aside, and not
  /// refused.
  ByMember<bool> inherits_master{};
  /// The cuts that have just been moved from another machine.
  std::vector<MovedCut> moved;
  /// The design's blank as a stored revision has it. Its cones are kept, and not solved again.
  std::optional<Blank> kept;

  /// What the job says of this cut.
  SetupRequest& setup(CutKind cut);
  [[nodiscard]] const SetupRequest& setup(CutKind cut) const;
  /// What the job says of the cut that finishes this flank.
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

/// The least and the most that this setting could be. The bounds are wide: they catch a wrong unit or a
/// slipped digit and leave the rest to the verification.
std::pair<double, double> sane_range(Setting setting, const Design& design);

/// Throws InputError, keyed to `key`, if the value lies outside the setting's `sane_range`.
void check_sane(Setting setting, double value, const Design& design, const std::string& key);

/// Throws InputError, keyed to the cut's setting, for a held value that no cutter or machine could have.
void check_held(const Setup& held, const Design& design, CutKind cut);

/// The key under which a job gives this setting, such as "pinion.concave.settings.sliding_base".
std::string key_of(CutKind cut, Setting setting);
/// A key of the member's own table, such as "pinion.journal_diameter".
std::string key_of(Member member, std::string_view word);

}  // namespace cradle
