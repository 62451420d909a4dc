#pragma once

// The record of how a cut was really set up.

#include <cstdint>
#include <string>

#include "core/json.h"

namespace cradle {

/// Who set one cut up, and how.
struct SetUpRecord {
  std::int64_t job = 0;
  /// Set-ups are numbered from 1 within their job.
  std::int64_t number = 0;
  std::int64_t revision = 0;
  std::string created_at;
  std::string author;
  /// The cut's table in the job file: "pinion.concave".
  std::string cut;
  std::string machine;
  /// The readings that were not the sheet's, each under its setting's key. They include the readings of the
  /// record that this one amends.
  Json as_set = Json::object();
  /// The first part's `thickness` and `depth`, null where they were not measured, and the sheet's, as
  /// `sheet_thickness` and `sheet_depth`.
  Json first_part = Json::object();
  std::string note;
  /// The machine's identity. It is empty if the machine is none of the shop's.
  std::string machine_id;
  /// The stored moment at which the cut was set up.
  std::string set_at;
};

}  // namespace cradle
