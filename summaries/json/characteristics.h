#pragma once

#include <optional>
#include <string>
#include <vector>

#include "blanks/design.h"
#include "records/inspections.h"
#include "scans/measurement/part_check.h"

namespace cradle {

/// One measured line of an inspection, in millimetres from its nominal. Trends, exports and the certificate
/// all come from these.
struct Characteristic {
  /// The key is as in "concave_form", and the label as in "Form of the concave flank".
  std::string key;
  std::string label;
  PartCheckKind check = PartCheckKind::form;
  /// The check of form gives a characteristic for each flank. No other has a side.
  std::optional<Side> side;
  /// The limits are empty where the release that made the inspection did not judge this.
  std::optional<double> least;
  std::optional<double> most;
  /// A size cannot be negative, so its `least` of zero is no limit.
  bool is_size = false;
  bool is_default_limit = false;
  /// The limit was given for that one inspection.
  bool is_typed_limit = false;
  /// The value is empty if it was not measured, or if only part of it was seen and that part was within its
  /// limit.
  std::optional<double> found;
  /// The verdict is empty where there is no value or no limit.
  std::optional<bool> passed;
  /// The value is nearer to its limit than the scanner's uncertainty.
  bool is_near_limit = false;
};

/// Every characteristic that an inspection may have, in order and with no values.
const std::vector<Characteristic>& all_characteristics();

/// The inspection's characteristics, as they were judged when it was recorded.
std::vector<Characteristic> characteristics_of(const InspectionRecord& inspection);

/// The record's measures, less those whose check was not measured.
Measures measures_shown(const InspectionRecord& inspection);

/// The labels of the characteristics that were not measured, in lower case.
std::vector<std::string> not_measured_in(const std::vector<Characteristic>& lines);

/// The characteristic with this key, or one with no values if the list lacks it.
Characteristic characteristic_keyed(const std::vector<Characteristic>& lines, const std::string& key);

}  // namespace cradle
