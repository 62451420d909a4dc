#pragma once

// A stored summary or inspection has its messages twice. They stand as plain text where public output shows
// them, and in their whole form under one further key, so that each front end can word them for itself.

#include "core/json.h"

namespace cradle {

inline constexpr const char* kWholeDiagnosticsKey = "whole_diagnostics";

/// A copy of a sheet's data with that key added. `whole` has each diagnostic under the key of its plain text.
inline Json with_whole_diagnostics(const Json& sheet_data, const Json& whole) {
  Json stored = Json::object();
  for (const std::string& key : sheet_data.keys()) stored.set(key, sheet_data[key]);
  return stored.set(kWholeDiagnosticsKey, whole);
}

/// The object to read a stored record's diagnostics from. For an older record that is the record itself.
inline Json diagnostics_stored_in(const Json& stored) {
  return stored[kWholeDiagnosticsKey].is_null() ? stored : stored[kWholeDiagnosticsKey];
}

}  // namespace cradle
