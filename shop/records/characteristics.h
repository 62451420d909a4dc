#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/records.h"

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
  bool is_default_limit = false;
  /// Empty where it was not measured.
  std::optional<double> found;
  /// Empty where too little was seen to say.
  std::optional<bool> passed;
};

/// Every key and label that an inspection may have, in order.
const std::vector<Characteristic>& all_characteristics();

/// Those that this one has, as they were judged then.
std::vector<Characteristic> characteristics_of(const InspectionRecord& inspection);

/// One with no values if it is not among them.
Characteristic characteristic_keyed(const std::vector<Characteristic>& lines, const std::string& key);

}  // namespace cradle
