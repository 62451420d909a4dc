#pragma once

#include <map>
#include <string>

#include "records/shop_records.h"
#include "shop/opening/open_job.h"

namespace cradle {

/// A set-up as a setter types it. All but the cut and the author may be empty.
struct SetUpEntry {
  /// "pinion.concave", "gear", "pinion roughing".
  std::string cut;
  std::string machine;
  /// By a setting's key, its reading where that was not the sheet's: "WITH 20.25".
  std::map<std::string, std::string> as_set;
  /// Of the first part.
  std::string thickness;
  std::string depth;
  std::string note;
  std::string author;
  /// Every dial that is not given was set as the sheet has it, whatever an earlier record of the cut says.
  bool as_sheet = false;
};

/// From "sliding_base=WITH 20.25; tilt_angle=60D 21M". Throws InputError.
std::map<std::string, std::string> read_readings(const std::string& typed);

/// It amends the cut's last record, if that is of the same revision and machine: a reading stays until
/// another is given. Throws InputError, keyed to the entry's part or the setting, for a value that must be a
/// slip.
SetUpRecord record_set_up(Shop& shop, const OpenJob& open, const SetUpEntry& entry);

}  // namespace cradle
