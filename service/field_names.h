#pragma once

#include <string>

namespace cradle {

/// Of a fold of the job's form. A table that has none is given back as it is.
std::string title_of_table(const std::string& table);

/// A message that names keys and tables of a job or vehicle file, naming the form's fields instead. What
/// stands in quotes is a user's, and stays.
std::string with_field_names(const std::string& text);

}  // namespace cradle
