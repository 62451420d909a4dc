#pragma once

#include <map>
#include <string>

#include "scans/measurement/comparison.h"
#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// How the shop likes things shown, and how far it trusts its scanner. None of it changes a stored job.
struct Preferences {
  /// As certificates carry it. Empty until it is given.
  std::string name;
  /// Of lists and filters, and what a new job, cutter or machine starts with.
  Units units = Units::mm;
  FineUnit deviations = FineUnit::micrometres;
  /// By which the shop's tablets reach the service, as "https://cradle.shop.example:8116". Or empty.
  std::string address;
  /// Empty for the default.
  std::optional<ScannerUncertainty> scanner;

  /// By key: name, units, deviations, address and uncertainty.
  [[nodiscard]] std::map<std::string, std::string> in_words() const;
  [[nodiscard]] Json json() const;
  /// The report as the shop prints it.
  [[nodiscard]] Report applied_to(Report report) const;
};

/// It makes no database.
Preferences preferences_of(Shop& shop);

/// Takes the values that `typed` has a key for, all or none. Throws InputError with the key.
Preferences set_preferences(Shop& shop, const std::map<std::string, std::string>& typed);

/// Takes an uncertainty for each check too, as repeated scans have shown them.
void set_scanner_uncertainty(Shop& shop, const ScannerUncertainty& scanner);

}  // namespace cradle
