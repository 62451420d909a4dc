#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/text.h"
#include "records/job_records.h"

namespace cradle {

/// One part of a query as people type it. A list's options, the API's parameters and the search form all come
/// from a table of these.
template <typename Query>
struct FilterField {
  /// "point_diameter" in a URL, "--point-diameter" on the command line.
  std::string key;
  std::string label;
  /// A value, as help shows it. Empty for a flag.
  std::string example;
  std::string help;
  std::function<void(Query&, const std::string&)> read;
  std::vector<std::string> choices;
  bool is_length = false;
};

/// `typed` gives the text for a key; an empty text is no filter. Throws InputError with the field's key.
template <typename Query>
Query read_filters(const std::vector<FilterField<Query>>& fields,
                   const std::function<std::string(const std::string&)>& typed, Query query = {}) {
  for (const FilterField<Query>& field : fields) {
    const std::string text(trimmed(typed(field.key)));
    try {
      if (!text.empty()) field.read(query, text);
    } catch (const InputError& error) {
      throw InputError(field.label + ": " + error.what(), field.key);
    }
  }
  return query;
}

/// A whole number from 1 to `most`. Throws InputError.
std::int64_t typed_count(std::string_view text, std::int64_t most);

using QueryField = FilterField<JobQuery>;
const std::vector<QueryField>& query_fields();
JobQuery read_query(const std::function<std::string(const std::string&)>& typed);

}  // namespace cradle
