#pragma once

#include <string>

#include "service/pages/forms/form.h"

namespace cradle {

// The machine file as a form. Both directions keep values as they were typed.

Fields fields_of_machine(const std::string& text);

/// Throws InputError, with the field's key, for a range that has only one end.
std::string machine_text_of(const Fields& typed, const std::string& name);

Html machine_fields(Form& form);

}  // namespace cradle
