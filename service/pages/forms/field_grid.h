#pragma once

#include <optional>
#include <string>
#include <vector>

#include "service/pages/forms/form.h"

namespace cradle {

/// Fields in rows and columns, as a paper has its values.
struct FieldGrid {
  struct Column {
    std::string title;
    /// An error under this key is of the whole column.
    std::string key;
    /// The class that hides it unless the form's other choices call for it. It is dropped once a field of
    /// the column has a value or an error. So is a line's.
    std::string when;
  };
  struct Line {
    std::string group;
    /// Only its label and unit count.
    Field heading;
    /// One for each column.
    std::vector<std::optional<Field>> cells;
    std::string when;
  };

  std::string title;
  std::vector<Column> columns;
  std::vector<Line> lines;
};

struct FormSection {
  Html markup;
  int given = 0;
  bool at_fault = false;

  FormSection& operator+=(const FormSection& more);
  /// Open if it has an error.
  [[nodiscard]] FormSection folded(const std::string& title, bool open = false) const;
};

FormSection section_of(Form& form, const std::vector<Field>& fields);
FormSection section_of(Form& form, const FieldGrid& grid);

}  // namespace cradle
