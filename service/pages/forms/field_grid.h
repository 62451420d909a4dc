#pragma once

// Lays out the fields of a form in grids and folds.

#include <optional>
#include <string>
#include <vector>

#include "service/pages/forms/form.h"

namespace cradle {

/// Fields in rows and columns, as a paper has its values.
struct FieldGrid {
  struct Column {
    std::string title;
    /// An error with this key concerns the whole column.
    std::string key;
    /// The style class that hides the column unless the form's other choices call for it. The class is
    /// dropped once a field of the column has a value or an error. A line's `when` works in the same way.
    std::string when;
  };
  struct Line {
    std::string group;
    /// Only the heading's label and unit are used.
    Field heading;
    /// There is one cell for each column.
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
  /// Puts the section in a fold, which is open if the section has an error.
  [[nodiscard]] FormSection folded(const std::string& title, bool open = false) const;
};

FormSection section_of(Form& form, const std::vector<Field>& fields);
FormSection section_of(Form& form, const FieldGrid& grid);

}  // namespace cradle
