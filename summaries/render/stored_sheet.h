#pragma once

// The form in which the database keeps a sheet, so that it can be printed again exactly as it was.

#include <string>

#include "summaries/render/report.h"

namespace cradle {

/// Writes a report as JSON text, with every word, number and line as it was printed. Later releases must go
/// on reading this form.
std::string sheet_text(const Report& report);

/// Throws InputError for text that `sheet_text` did not make.
Report sheet_from(const std::string& text);

}  // namespace cradle
