#pragma once

// Forms: their fields, what was typed in them, and the errors that are shown beside the fields.

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/text.h"
#include "service/http/http.h"
#include "service/pages/frame/html.h"
#include "service/parameters.h"
#include "shop/shop.h"

namespace cradle {

struct Field {
  std::string key;
  std::string label;
  std::string help;
  /// The empty field shows this: an example, or the value that holds if it is left empty.
  std::string placeholder;
  /// A field that has choices is a list. An empty choice shows the placeholder.
  std::vector<std::string> choices;
  bool required = false;
  /// "text", "password", "file", "checkbox", "date" or "textarea".
  std::string type = "text";
  /// The unit is shown after the label. kLengthUnit follows the form's choice of units.
  std::string unit;
};

/// A form being shown, with all that was typed in it, and each error beside its field.
class Form {
 public:
  /// `wording` is for the errors.
  explicit Form(Wording wording, Fields values = {})
      : typed(std::move(values)), wording_(std::move(wording)) {}

  /// Runs `work`, and keeps an error that it throws. Returns whether there was none.
  bool attempt(const std::function<void()>& work);

  /// Passes the field's text to `read`, and keeps any error. Returns whether the field was given and could be
  /// read.
  bool take(const std::string& key, bool required, const std::function<void(const std::string&)>& read);

  /// Shows a diagnostic beside a field as an error is shown, but leaves the form's status as it is.
  void mark(const std::string& key, const Diagnostic& fault);

  /// `cell` is a field's control without its label, for a grid, and `fault_line` is its error. `name` is for
  /// a screen reader.
  Html cell(const Field& field, const std::string& name);
  Html fault_line(const std::string& key, const std::string& name);

  Html field(const Field& field);
  Html fields(const std::vector<Field>& fields);
  [[nodiscard]] Html hidden(const std::string& key) const;

  /// The errors, for the head of the page. Call it after the fields have been laid out, since it links to
  /// those at fault.
  [[nodiscard]] Html problem() const;
  [[nodiscard]] int status() const { return status_; }
  [[nodiscard]] bool at_fault(const std::string& key) const { return faults_.contains(key); }
  [[nodiscard]] bool is_given(const std::string& key) const { return !trimmed(typed[key]).empty(); }
  [[nodiscard]] bool is_any_typed(const std::vector<TypedParameter>& parameters) const;

  Fields typed;

 private:
  Html attributes_of(const Field& field, const std::string& name);
  [[nodiscard]] Html control(const Field& field, const Html& attributes) const;

  Wording wording_;
  /// The errors, by the key at fault.
  std::map<std::string, Diagnostic> faults_;
  /// The labels of the fields that have shown their errors, by key.
  std::map<std::string, std::string> shown_;
  int status_ = 200;
};

/// A field's label with its unit.
Html label_of(const Field& field);

Html fold(const std::string& title, const Html& content, bool open, int given = 0);

/// A switch that shows the lines of its fold which the style sheet hides as rare.
Html all_lines_switch(const char* label);

/// A typed value as TOML. It is left bare only where TOML would read it as just this number.
std::string toml_number(const std::string& value);

std::vector<Field> fields_for(const std::vector<TypedParameter>& parameters, Units units,
                              const std::string& placeholder = "");

/// A query with the revision and these parameters alone, so that the API accepts it too.
std::string query_of_parameters(const Call& call, const Revision& revision,
                                const std::vector<TypedParameter>& parameters);

/// A choice of the stored and built-in machines, under the key "machine". `otherwise` names the empty choice.
Html machine_field(Form& form, Shop& shop, const std::string& label, const std::string& otherwise);

}  // namespace cradle
