#pragma once

#include <map>
#include <string>

#include "scans/measurement/comparison.h"
#include "shop/shop.h"
#include "shop/wording.h"
#include "summaries/render/report.h"

namespace cradle {

/// How the shop likes things shown, and how far it trusts its scanner. None of it changes a stored job.
struct Preferences {
  /// The shop's name, as certificates carry it. It is empty until it is given.
  std::string name;
  /// The units of lists and filters. A new job, cutter or machine starts with them too.
  Units units = Units::mm;
  FineUnit deviations = FineUnit::micrometres;
  /// The address at which the shop's tablets reach the service, if one is given:
  /// "https://cradle.shop.example:8116".
  std::string address;
  /// The scanner's uncertainty. Left empty, the default is used.
  std::optional<ScannerUncertainty> scanner;

  /// Each preference as a user would type it, under the keys name, units, deviations, address and
  /// uncertainty.
  [[nodiscard]] std::map<std::string, std::string> in_words() const;
  [[nodiscard]] Json json() const;
  /// The front end's wording, with the shop's units.
  [[nodiscard]] Wording wording(FrontEnd front_end) const;
  /// The report as the shop prints it, with the service's address and with this wording in the shop's units.
  [[nodiscard]] Report applied_to(Report report, Wording of_front_end) const;
};

/// Returns the defaults if there is no database yet, and does not make one.
Preferences preferences_of(Shop& shop);

/// The preferences for wording an error. This neither makes, upgrades nor changes the database, and gives the
/// defaults if it cannot be read.
Preferences preferences_if_readable(const std::string& database_path);

/// Stores each preference that `typed` has a key for. If one is wrong it stores none, and throws InputError
/// with that key.
Preferences set_preferences(Shop& shop, const std::map<std::string, std::string>& typed);

/// Stores the scanner's uncertainty, with one for each check, as repeated scans have shown them.
void set_scanner_uncertainty(Shop& shop, const ScannerUncertainty& scanner);

}  // namespace cradle
