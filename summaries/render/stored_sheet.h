#pragma once

#include <string>

#include "summaries/render/report.h"

namespace cradle {

/// A report as JSON text, with every word, number and line as it was printed. Later releases must go on
/// reading this form.
std::string sheet_text(const Report& report);

/// Throws InputError for text that `sheet_text` did not make.
Report sheet_from(const std::string& text);

}  // namespace cradle
