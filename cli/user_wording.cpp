#include "cli/user_wording.h"

#include <optional>

namespace cradle {
namespace {

struct WordingSources {
  std::string database_path;
  std::optional<Preferences> preferences;
  std::optional<Units> job_units;
};

WordingSources& wording_sources() {
  static WordingSources sources;
  return sources;
}

}  // namespace

void use_preferences_in(std::string database_path) {
  wording_sources().database_path = std::move(database_path);
}

void use_job_units(Units units) { wording_sources().job_units = units; }

const Preferences& shop_preferences() {
  WordingSources& sources = wording_sources();
  if (!sources.preferences) sources.preferences = preferences_if_readable(sources.database_path);
  return *sources.preferences;
}

Wording user_wording() {
  Wording wording = shop_preferences().wording(FrontEnd::command_line);
  wording.units = wording_sources().job_units.value_or(wording.units);
  return wording;
}

}  // namespace cradle
