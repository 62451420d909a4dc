#pragma once

// Turns a job file into a form and back. In both directions, values stay as they were typed.

#include <string>

#include "service/pages/forms/form.h"

namespace cradle {

Fields fields_of_job(const std::string& job_text);

/// Puts an error beside every field that is missing or cannot be read, and returns whether there was none.
bool check_job_fields(Form& form);

std::string job_text_of(const Fields& typed);

/// Empties the machine settings and corrections, so that they are found afresh for the design.
void clear_held_settings(Fields& typed);

Html job_fields(Form& form);

}  // namespace cradle
