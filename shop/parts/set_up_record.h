#pragma once

// Records how a setter really set a cut up, so that its parts are judged by those dials.

#include <map>
#include <string>

#include "records/set_ups.h"
#include "shop/opening/open_job.h"

namespace cradle {

/// A set-up as a setter types it. All but the cut and the author may be empty.
struct SetUpEntry {
  /// The cut as it was typed, such as "pinion.concave", "gear" or "pinion roughing".
  std::string cut;
  std::string machine;
  /// Each reading that was not the sheet's, such as "WITH 20.25", under its setting's key.
  std::map<std::string, std::string> as_set;
  /// The thickness and the depth that were measured on the first part.
  std::string thickness;
  std::string depth;
  std::string note;
  std::string author;
  /// Every dial that is not given was set as the sheet has it, whatever an earlier record of the cut says.
  bool as_sheet = false;
};

/// Reads a list such as "sliding_base=WITH 20.25; tilt_angle=60D 21M". Throws InputError if it cannot.
std::map<std::string, std::string> read_readings(const std::string& typed);

/// Records the set-up. If the cut's last record is of the same revision and machine, its readings stay until
/// others are given. Throws InputError for a value that must be a slip, with the entry's field or the setting
/// as its key.
SetUpRecord record_set_up(Shop& shop, const OpenJob& open, const SetUpEntry& entry);

}  // namespace cradle
