#pragma once

#include <optional>
#include <string>
#include <vector>

#include "records/job_records.h"

namespace cradle {

/// One measured line of an inspection, in millimetres from its nominal. Trends, exports and the certificate
/// all come from these.
struct Characteristic {
  /// "concave_form", and "Form of the concave flank".
  std::string key;
  std::string label;
  /// Empty where the release that made the inspection did not judge this.
  std::optional<double> least;
  std::optional<double> most;
  /// It cannot be negative, so a `least` of zero is no limit.
  bool is_size = false;
  bool is_default_limit = false;
  /// The limit was given for that one inspection.
  bool is_typed_limit = false;
  /// Empty where it was not measured, or not whole and within its limit as far as it was seen.
  std::optional<double> found;
  /// Empty there too, and where it has no limit.
  std::optional<bool> passed;
  /// It is nearer to its limit than the scanner's uncertainty.
  bool is_near_limit = false;
};

/// Every key and label that an inspection may have, in order.
const std::vector<Characteristic>& all_characteristics();

/// Those that this one has, as they were judged then.
std::vector<Characteristic> characteristics_of(const InspectionRecord& inspection);

/// The record's measures, less those whose check was not measured.
Measures measures_shown(const InspectionRecord& inspection);

/// The labels of those that were not measured, in lower case.
std::vector<std::string> not_measured_in(const std::vector<Characteristic>& lines);

/// One with no values if it is not among them.
Characteristic characteristic_keyed(const std::vector<Characteristic>& lines, const std::string& key);

}  // namespace cradle
