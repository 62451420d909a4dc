#pragma once

// Reads the filters of a list, as people type them, into a query.

#include <functional>
#include <string>
#include <vector>

#include "core/error.h"
#include "core/text.h"
#include "records/queries.h"

namespace cradle {

/// One part of a query as people type it. A list's options, the API's parameters and the search form all come
/// from a table of these.
template <typename Query>
struct FilterField {
  /// The key is "point_diameter" in a URL, and is "--point-diameter" on the command line.
  std::string key;
  std::string label;
  /// An example of a value, as help shows it. A flag has none.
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
      throw InputError(error.diagnostic().under(field.label), field.key);
    }
  }
  return query;
}

/// Reads a whole number from 1 to `most`. Throws InputError for anything else.
std::int64_t typed_count(std::string_view text, std::int64_t most);

using QueryField = FilterField<JobQuery>;
const std::vector<QueryField>& query_fields();
JobQuery read_query(const std::function<std::string(const std::string&)>& typed);

}  // namespace cradle
