#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "db/records.h"

namespace cradle {

/// One part of a query as people type it. The options of `job list`, the API's parameters and the search
/// form all come from this table.
struct QueryField {
  /// "point_diameter" in a URL, "--point-diameter" on the command line.
  std::string key;
  std::string label;
  /// A value, as help shows it. Empty for a flag.
  std::string example;
  std::string help;
  std::function<void(JobQuery&, const std::string&)> read;
  std::vector<std::string> choices;
};

const std::vector<QueryField>& query_fields();

/// `typed` gives the text for a key; an empty text is no filter. Throws InputError with the field's key.
JobQuery read_query(const std::function<std::string(const std::string&)>& typed);

}  // namespace cradle
