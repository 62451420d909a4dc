#pragma once

// Turns a machine file into a form and back. In both directions, values stay as they were typed.

#include <string>

#include "service/pages/forms/form.h"

namespace cradle {

Fields fields_of_machine(const std::string& text);

/// Throws InputError, with the field's key, for a range that has only one end.
std::string machine_text_of(const Fields& typed, const std::string& name);

Html machine_fields(Form& form);

}  // namespace cradle
