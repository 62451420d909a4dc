#pragma once

#include <optional>

#include "flanks/contact/ease_off.h"
#include "machines/setting.h"
#include "settings/correcting/machine_record.h"

namespace cradle {

/// What a job says of one set-up of the machine.
struct SetupRequest {
  /// Kept exactly. Everything else is calculated.
  Setup held;
  /// What to set in place of the design's values, to cancel a fault found in cut parts. The design's flank
  /// stays the one that parts are judged against.
  Setup corrected;
  /// Of the measurement that `corrected` answers. Empty for a correction made by hand.
  std::optional<MachineRecord> record;
};

/// Terms that are left out take their customary values.
struct ContactRequest {
  std::optional<double> center;
  std::optional<Length> length_crowning;
  std::optional<Length> profile_crowning;
  std::optional<Length> twist;

  [[nodiscard]] bool is_given() const { return center || length_crowning || profile_crowning || twist; }
  [[nodiscard]] ContactTarget target(const Blank& blank) const;
};

/// All that decides a summary, apart from the machine.
struct Request {
  Design design;
  /// Decides the steps of the slides.
  Units units = Units::mm;
  SetupRequest gear;
  BySide<SetupRequest> pinion;
  BySide<ContactRequest> contact;
  Setup roughing;
  /// The least metal that roughing leaves on each flank.
  std::optional<Length> stock_allowance;
  /// The design's blank as a stored revision has it. Its cones are kept, and not solved again.
  std::optional<Blank> kept;
};

/// The blank, with the thickness that the gear's held cutter leaves.
Blank requested_blank(const Request& request);

/// True if the set-up has any setting of the machine itself, beyond the cutter.
bool has_machine_settings(const Setup& setup);

/// Throws InputError, keyed under `table`, for a held value that no cutter or machine could have.
void check_held(const Setup& held, const Design& design, const std::string& table);

/// Where a job gives this setting: "pinion.concave.settings.sliding_base" for the table "pinion.concave".
std::string key_of(const std::string& table, Setting setting);

std::string pinion_table(Side side);

}  // namespace cradle
